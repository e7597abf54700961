"""Add rows to a table, from a frame or straight from the cache's files."""

import os
import re
from pathlib import Path

import duckdb
import polars as pl

from pipelines.store.cache import Cache
from pipelines.store.parts import Part
from pipelines.warehouse.sql import identifier, literal
from transforms.findings.refusal import Refusal


def insert_frame(connection: duckdb.DuckDBPyConnection, table: str, frame: pl.DataFrame) -> None:
    if frame.is_empty():
        return
    filled = frame.select(column.name for column in frame if column.null_count() < frame.height)
    # At this level Arrow shares polars' buffers, text included, instead of copying them.
    connection.register("incoming_rows", filled.to_arrow(compat_level=pl.CompatLevel.newest()))
    connection.execute(f"INSERT INTO {table} BY NAME SELECT * FROM incoming_rows")
    connection.unregister("incoming_rows")


def insert_part(connection: duckdb.DuckDBPyConnection, table: str, cache: Cache, part: Part, /, **stamps: int) -> None:
    """`stamps` are further columns, each with one value for all the rows."""
    if not part.rows:
        return
    if cache.has(part):
        columns = ", ".join(["*", *(f"{value} AS {identifier(name)}" for name, value in stamps.items())])
        # DuckDB would take a folder called `site=North` for a column.
        source = f"read_parquet({literal(_pattern(cache.path(part)))}, hive_partitioning = false)"
        if connection.execute(f"INSERT INTO {table} BY NAME SELECT {columns} FROM {source}").fetchall() == [
            (part.rows,)
        ]:
            return
    raise Refusal(f"{cache.path(part)} was lost or changed during the run. Nothing was published: run again.")


def _pattern(path: Path) -> str:
    """DuckDB reads a path as a glob, which must match this file alone."""
    text = str(path.resolve())
    # No glob can match a backslash within a name. DuckDB then finds nothing, and tries the path as it stands.
    return text if os.sep == "/" and "\\" in text else re.sub(r"[*?\[]", r"[\g<0>]", text)
