"""Add rows to a table, from a frame or straight from the cache's files."""

import re
from collections.abc import Sequence
from pathlib import Path

import duckdb
import polars as pl

from pipelines.store.cache import Cache
from pipelines.store.parts import Part, row_count
from pipelines.warehouse.sql import literal
from transforms.findings.refusal import Refusal


def insert_frame(connection: duckdb.DuckDBPyConnection, table: str, frame: pl.DataFrame) -> None:
    if frame.is_empty():
        return
    filled = frame.select(column.name for column in frame if column.null_count() < frame.height)
    # At this level Arrow shares polars' buffers, text included, instead of copying them.
    connection.register("incoming_rows", filled.to_arrow(compat_level=pl.CompatLevel.newest()))
    connection.execute(f"INSERT INTO {table} BY NAME SELECT * FROM incoming_rows")
    connection.unregister("incoming_rows")


def insert_parts(
    connection: duckdb.DuckDBPyConnection, table: str, cache: Cache, parts: Sequence[Part], **stamps: Sequence[int]
) -> None:
    """In order, and in one statement so that both cores work. `stamps` are further columns, with a value per part."""
    if not row_count(parts):
        return
    columns = ", ".join(["*", *(f"{list(each)}[file_index::BIGINT + 1] AS {name}" for name, each in stamps.items())])
    files = ", ".join(literal(_pattern(cache.path(part))) for part in parts)
    # DuckDB would take a folder called `site=North` for a column.
    source = f"read_parquet([{files}], hive_partitioning = false, union_by_name = true)"
    insert = f"INSERT INTO {table} BY NAME SELECT {columns} FROM {source}"
    if not all(map(cache.has, parts)) or connection.execute(insert).fetchall() != [(row_count(parts),)]:
        raise Refusal(f"A file in {cache.folder} was lost or changed during the run. Nothing was published: run again.")


def _pattern(path: Path) -> str:
    """DuckDB reads a path as a glob, which must match this file alone."""
    return re.sub(r"[*?\[]", r"[\g<0>]", str(path.resolve()))
