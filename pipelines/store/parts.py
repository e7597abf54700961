"""A part is a piece of a table: a Parquet file, named by its SHA-256."""

import base64
import hashlib
import io
import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import polars as pl

_SCHEMA = "rbi_schema"


@dataclass(frozen=True)
class Part:
    digest: str
    rows: int
    # The only columns that its reader wants.
    columns: tuple[str, ...] | None = None

    def select(self, *columns: str) -> "Part":
        return replace(self, columns=columns)


# Each table's parts, in order. A table that is made shard by shard has one part for each shard.
Tables = dict[str, list[Part]]


def joined_up(pieces: Iterable[Tables]) -> Tables:
    tables: Tables = {}
    for piece in pieces:
        for name, parts in piece.items():
            tables.setdefault(name, []).extend(parts)
    return tables


def row_count(parts: Iterable[Part]) -> int:
    return sum(part.rows for part in parts)


def digest_of(value: object) -> str:
    """The SHA-256 of anything that JSON can hold."""
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()


def to_parquet(frame: pl.DataFrame) -> bytes:
    """Equal frames give equal bytes, so that an unchanged output stops the work downstream.

    Most of a register's columns are blank. Those are left out, and named only in the schema that the file carries.
    """
    filled = [name for name, nulls in frame.null_count().row(0, named=True).items() if nulls < frame.height]
    schema = base64.b64encode(frame.schema.to_frame().write_ipc_stream(None).getvalue()).decode()
    file = io.BytesIO()
    stored = frame[filled or frame.columns[:1]].rechunk()
    stored.write_parquet(file, compression="lz4", statistics=False, metadata={_SCHEMA: schema})
    return file.getvalue()


def schema_of(content: bytes) -> pl.Schema:
    return pl.read_ipc_stream(base64.b64decode(pl.read_parquet_metadata(content)[_SCHEMA])).schema


def from_parquet(content: bytes, columns: Sequence[str] | None = None) -> pl.DataFrame:
    """The blank columns are made as constants, which take no memory."""
    schema, stored = schema_of(content), list(pl.read_parquet_schema(content))
    wanted = list(columns or schema)
    frame = pl.read_parquet(content, columns=[name for name in wanted if name in stored] or stored[:1]).rechunk()
    if blank := [pl.lit(None, schema[name]).alias(name) for name in wanted if name not in stored]:
        frame = frame.with_columns(blank)
    return frame[wanted]
