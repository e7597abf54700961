"""A part is a piece of a table: a Parquet file, named by its SHA-256."""

import hashlib
import io
import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import polars as pl

_FILLED = "rbi_filled_columns"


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
    """Equal frames give equal bytes, so that an unchanged output stops the work downstream."""
    filled = [name for name, nulls in frame.null_count().row(0, named=True).items() if nulls < frame.height]
    file = io.BytesIO()
    frame.rechunk().write_parquet(
        file, compression="zstd", compression_level=1, statistics=False, metadata={_FILLED: json.dumps(filled)}
    )
    return file.getvalue()


def from_parquet(content: bytes, columns: Sequence[str] | None = None) -> pl.DataFrame:
    """Most of a register's columns are blank. Made as constants, they take no memory."""
    schema = pl.read_parquet_schema(content)
    wanted = list(schema) if columns is None else columns
    filled = set(json.loads(pl.read_parquet_metadata(content)[_FILLED])).intersection(wanted)
    frame = pl.read_parquet(content, columns=[name for name in wanted if name in filled or not filled]).rechunk()
    if frame.width == len(wanted):
        return frame[list(wanted)]
    return frame.select(name if name in filled else pl.lit(None, schema[name]).alias(name) for name in wanted)
