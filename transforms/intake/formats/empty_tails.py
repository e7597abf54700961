"""Cut off the rows of a sheet that are only formatted: the cell reader would parse a million of them, three times."""

import io
import re
import shutil
from collections.abc import Mapping
from zipfile import ZipFile

from transforms.intake.formats.workbook_markup import CHUNK_BYTES, Markup

_ROW_END = re.compile(rb"</(\w+:)?row>")


def without_empty_tails(content: bytes, markups: Mapping[str, Markup]) -> bytes:
    """The workbook, or a copy of it in which each long empty tail is cut."""
    filled_bytes = {markup.member: markup.filled_bytes for markup in markups.values() if markup.member}
    if not filled_bytes:
        return content
    with ZipFile(io.BytesIO(content)) as archive:
        cut = {
            member: head
            for member, size in filled_bytes.items()
            if archive.getinfo(member).file_size > 2 * size + CHUNK_BYTES and (head := _head(archive, member, size))
        }
        if not cut:
            return content
        copy = io.BytesIO()
        with ZipFile(copy, "w") as trimmed:
            for member in dict.fromkeys(archive.namelist()):
                with archive.open(member) as source, trimmed.open(member, "w") as target:
                    shutil.copyfileobj(io.BytesIO(cut[member]) if member in cut else source, target)
    return copy.getvalue()


def _head(archive: ZipFile, member: str, filled_bytes: int) -> bytes | None:
    """The sheet up to the end of a row past its last filled cell."""
    with archive.open(member) as file:
        start = file.read(filled_bytes + CHUNK_BYTES)
    end = _ROW_END.search(start, max(filled_bytes - len(b"</row>"), 0))
    if end is None:
        return None
    prefix = end[1] or b""
    return start[: end.end()] + b"</%bsheetData></%bworksheet>" % (prefix, prefix)
