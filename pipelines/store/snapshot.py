"""What a folder holds at one moment: the files, their hashes, and whether they are still changing."""

import hashlib
import json
import time
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from transforms.findings.refusal import Refusal
from transforms.intake.folder import input_files


class Stamp(NamedTuple):
    """Differs after any write to a file, even by a copy that keeps the size and the modification time."""

    size_bytes: int
    modified_ns: int
    changed_ns: int


@dataclass(frozen=True)
class InputFile:
    """A file as it was when it was hashed."""

    name: str
    path: Path
    sha256: str
    stamp: Stamp

    def content(self) -> bytes:
        try:
            return self.path.read_bytes()
        except OSError:
            raise _changed([self.name]) from None

    def confirm(self) -> None:
        if stamp_of(self.path) != self.stamp:
            raise _changed([self.name])


@dataclass(frozen=True)
class Snapshot:
    """Both mappings are keyed by the file's path within the folder."""

    folder: Path
    stamps: Mapping[str, Stamp]
    hashes: Mapping[str, str]

    @property
    def fingerprint(self) -> str:
        return digest(self.hashes)

    @property
    def files(self) -> list[InputFile]:
        return [InputFile(name, self.folder / name, sha256, self.stamps[name]) for name, sha256 in self.hashes.items()]

    def confirm(self) -> None:
        """Refuse unless the files are still those that were hashed."""
        now = stamp_files(self.folder)
        if changed := sorted(name for name in {*now, *self.stamps} if now.get(name) != self.stamps.get(name)):
            raise _changed(changed)


def _changed(names: list[str]) -> Refusal:
    return Refusal(
        f"{', '.join(names[:5])} changed while the folder was being read, so nothing was published. "
        "Run again when the copying has finished; --settle SECONDS waits for that."
    )


def take_snapshot(folder: Path, settle_seconds: float = 0) -> Snapshot:
    stamps = stamp_files(folder)
    while (wait_seconds := settle_seconds - _quiet_seconds(stamps)) > 0:
        time.sleep(wait_seconds)
        before, stamps = stamps, stamp_files(folder)
        if stamps == before:
            break
    return Snapshot(folder, stamps, {name: _sha256(folder / name) for name in stamps})


def stamp_files(folder: Path) -> dict[str, Stamp]:
    return {path.relative_to(folder).as_posix(): stamp for path in input_files(folder) if (stamp := stamp_of(path))}


def stamp_of(path: Path) -> Stamp | None:
    try:
        status = path.stat()
    except FileNotFoundError:
        return None
    return Stamp(status.st_size, status.st_mtime_ns, status.st_ctime_ns)


def digest(by_file: Mapping[str, object]) -> str:
    return hashlib.sha256(json.dumps(sorted(by_file.items())).encode()).hexdigest()


def _quiet_seconds(stamps: Mapping[str, Stamp]) -> float:
    """The time since the last write. A file server's clock may be ahead of ours."""
    newest_ns = max((max(stamp.modified_ns, stamp.changed_ns) for stamp in stamps.values()), default=0)
    return max(0.0, (time.time_ns() - newest_ns) / 1e9)


def _sha256(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise Refusal(f"{path}: it cannot be read: {error.strerror}. Close it, or mend its permissions.") from None
