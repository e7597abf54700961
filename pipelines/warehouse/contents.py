"""Which parts the warehouse holds, so that the next run changes only what differs."""

import hashlib
from contextlib import suppress
from pathlib import Path

from pipelines.store.cache import Cache, as_record, from_record
from pipelines.store.code_version import code_version
from pipelines.store.parts import Tables
from transforms.findings.refusal import Refusal

KIND, NAME = "published", "warehouse"
# DuckDB's three headers. They count its checkpoints, so they show a write even where a share keeps coarse times.
HEADER_BYTES = 3 * 4096


def seal_of(database: Path) -> str:
    """It survives a rename, but neither a write to the file nor a change of our code."""
    status = database.stat()
    with database.open("rb") as file:
        headers = hashlib.sha256(file.read(HEADER_BYTES)).hexdigest()
    return f"{code_version()} {status.st_size} {status.st_mtime_ns} {headers}"


def remember_contents(cache: Cache, seal: str, tables: Tables) -> None:
    """The run is published by now. Without this record, the next one merely rewrites everything."""
    with suppress(Refusal):
        cache.remember(KIND, NAME, {"seal": seal, "tables": as_record(tables)})


def recall_contents(cache: Cache, seal: str) -> Tables | None:
    """None unless the file is exactly as this code left it."""
    record = cache.recall(KIND, NAME)
    return from_record(record["tables"]) if record and record["seal"] == seal else None
