"""The folder of parts and records. Nothing in it is trusted unchecked, so losing or damaging it costs only time."""

import hashlib
import json
import shutil
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import polars as pl

from pipelines.store.parts import Part, Tables, digest_of, from_parquet, to_parquet
from transforms.findings.refusal import Refusal


class Cache:
    """`parts/` holds Parquet files by their digests. Records are JSON, in a folder for each kind."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._sound: set[str] = set()

    def path(self, part: Part) -> Path:
        return self.folder / "parts" / f"{part.digest}.parquet"

    def has(self, part: Part) -> bool:
        if part.digest not in self._sound:
            with suppress(OSError), self.path(part).open("rb") as file:
                if hashlib.file_digest(file, "sha256").hexdigest() == part.digest:
                    self._sound.add(part.digest)
        return part.digest in self._sound

    def has_all(self, tables: Tables) -> bool:
        return all(self.has(part) for parts in tables.values() for part in parts)

    def put(self, content: bytes, rows: int) -> Part:
        part = Part(hashlib.sha256(content).hexdigest(), rows)
        if not self.has(part):
            self._write(self.path(part), content)
            self._sound.add(part.digest)
        return part

    def put_frame(self, frame: pl.DataFrame) -> Part:
        return self.put(to_parquet(frame), frame.height)

    def content(self, part: Part) -> bytes:
        with self._refusing("read"):
            return self.path(part).read_bytes()

    def stored_columns(self, part: Part) -> list[str]:
        """All but the blank ones."""
        with self._refusing("read"), self.path(part).open("rb") as file:
            return list(pl.read_parquet_schema(file))

    def read(self, parts: Iterable[Part], *columns: str) -> pl.DataFrame:
        """The parts as one frame. There must be at least one."""
        return pl.concat(from_parquet(self.content(part), columns or part.columns) for part in parts)

    def remember(self, kind: str, name: str, record: Any) -> None:
        sealed = {"record": record, "digest": digest_of([name, record])}
        self._write(self.folder / kind / f"{name}.json", json.dumps(sealed).encode())

    def recall(self, kind: str, name: str) -> Any:
        """None if the record is missing or damaged."""
        try:
            sealed = json.loads((self.folder / kind / f"{name}.json").read_bytes())
            return sealed["record"] if sealed["digest"] == digest_of([name, sealed["record"]]) else None
        except (OSError, ValueError, KeyError, TypeError):
            return None

    def names(self, kind: str) -> list[str]:
        with suppress(OSError):
            return [path.stem for path in (self.folder / kind).glob("*.json")]
        return []

    def keep_only(self, kind: str, names: Collection[str]) -> None:
        """What cannot be deleted now is left for the next run."""
        with suppress(OSError):
            for path in (self.folder / kind).iterdir():
                if path.stem not in names:
                    self._sound.discard(path.stem)
                    with suppress(OSError):
                        _remove(path)

    def _write(self, path: Path, content: bytes) -> None:
        """A write that is cut short needs no repair: its digest gives it away."""
        with self._refusing("written"):
            for folder in (self.folder, path.parent):
                if not folder.is_dir():
                    _remove(folder)
                    folder.mkdir(exist_ok=True)
            _remove(path)
            path.write_bytes(content)

    @contextmanager
    def _refusing(self, verb: str) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise Refusal(
                f"{self.folder} could not be {verb}: {error.strerror}. Nothing was published. A run needs free space "
                "there for its working tables. The folder may be deleted, though not during a run. Then run again."
            ) from None


def as_record(tables: Tables) -> dict[str, list[list[Any]]]:
    return {name: [[part.digest, part.rows] for part in parts] for name, parts in tables.items()}


def from_record(record: dict[str, list[list[Any]]]) -> Tables:
    return {name: [Part(*part) for part in parts] for name, parts in record.items()}


def _remove(path: Path) -> None:
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)
