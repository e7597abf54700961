"""A .zip, read as a folder."""

import lzma
import shutil
import zlib
from pathlib import Path, PurePosixPath
from tempfile import mkdtemp
from zipfile import BadZipFile, ZipFile

from transforms.intake.folder import is_passed_over
from transforms.intake.formats.load import READ_SUFFIXES
from transforms.intake.formats.sheet import Unreadable, check_unpacked
from transforms.intake.text import quoted

MAX_MEMBERS = 10_000
_DAMAGE = (BadZipFile, zlib.error, lzma.LZMAError, EOFError, ValueError, NotImplementedError, OSError)


def unpack(archive: Path, scratch: Path) -> dict[Path, str]:
    """A copy of each member under `scratch`, and its name within the archive. No name decides where a copy goes."""
    target = Path(mkdtemp(dir=scratch))
    copies: dict[Path, str] = {}
    try:
        with ZipFile(archive) as packed:
            members = sorted(packed.infolist(), key=lambda member: member.filename)
            check_unpacked(sum(member.file_size for member in members))
            if len(members) > MAX_MEMBERS:
                raise Unreadable(f"it holds {len(members):,} files, and the limit is {MAX_MEMBERS:,}. Unpack it.")
            for at, member in enumerate(members):
                path = member.filename.replace("\\", "/")
                parts = [part for part in path.split("/") if part not in ("", ".", "..")]
                if not parts or path.endswith("/") or any(map(is_passed_over, parts)):
                    continue
                name = "/".join(parts)
                if name in copies.values():
                    raise Unreadable(f"it holds two files named {quoted(name)}. Unpack it, and keep the right one.")
                copy = target / f"{at}{PurePosixPath(name).suffix[:20]}"
                copies[copy] = name
                if copy.suffix.lower() in READ_SUFFIXES:
                    if member.flag_bits & 1:
                        raise Unreadable("it is encrypted. Unpack it, or pack it again with no password.")
                    with packed.open(member) as source, copy.open("wb") as file:
                        shutil.copyfileobj(source, file)
    except _DAMAGE as error:
        raise Unreadable(f"it is damaged, or cannot be unpacked ({error}). Get it again, or unpack it.") from None
    return copies
