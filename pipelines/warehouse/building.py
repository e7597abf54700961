"""Bring a copy of the warehouse up to date. Nobody sees the copy, and it is thrown away if any step fails."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb

from pipelines.store.cache import Cache
from pipelines.store.code_version import code_version
from pipelines.store.parts import Part, Tables, row_count
from pipelines.warehouse.analysts_views import make_again, views_of_all_columns
from pipelines.warehouse.inserting import insert_parts
from pipelines.warehouse.latest import (
    STORED,
    blank_columns,
    create_own_objects,
    drop_own_objects,
    is_bulk,
    recreate_table,
)
from pipelines.warehouse.migrations import migrate
from pipelines.warehouse.opening import NO_DOWNLOADS
from pipelines.warehouse.sql import identifier, literal
from transforms.registry.model import Output

# The storage that DuckDB 1.0 and 1.1 clients, and so most BI drivers, can open.
STORAGE_VERSION = "v1.0.0"
# Each thread holds a group of rows of the widest table, so the two limits go together.
MEMORY_LIMIT, THREADS = "300MB", 2
# A warehouse with more rows than this is compacted only once in so many runs.
MANY_ROWS, RUNS_PER_COMPACTION = 500_000, 10


@contextmanager
def open_build(build: Path, limits_memory: bool) -> Iterator[duckdb.DuckDBPyConnection]:
    """What does not fit in memory spills to a folder whose name starts with the build's."""
    config: dict[str, str | bool | int | float | list[str]] = {
        "storage_compatibility_version": STORAGE_VERSION,
        "threads": THREADS,
        "temp_directory": f"{build}.spill",
        # Each part is read once.
        "enable_external_file_cache": False,
        # See `compact_if_due`.
        "max_vacuum_tasks": 0,
        "write_buffer_row_group_count": 1,
        # Trying these on every column takes a tenth of the time, and would save a tenth of the space.
        "disabled_compression_methods": "fsst,alprd",
    }
    if limits_memory:
        config["memory_limit"] = MEMORY_LIMIT
    with duckdb.connect(str(build), config=config) as connection:
        connection.execute(NO_DOWNLOADS)
        connection.execute("SET enable_progress_bar = false")
        connection.begin()
        yield connection
        connection.commit()
        # Closing would do this too, but would not report a full disk.
        connection.execute("CHECKPOINT")


def update_latest(
    connection: duckdb.DuckDBPyConnection, cache: Cache, tables: Tables, held: Tables | None
) -> list[str]:
    """`held` is what the copy holds, if that is known. Returns notices about analysts' objects that were renamed."""
    notices, blanks = [], {output.name: _blank_in(cache, output, tables[output.name]) for output in STORED}
    if held is None:
        migrate(connection)
        analysts_views = views_of_all_columns(connection)
        drop_own_objects(connection)
        _free_space(connection)
        notices = create_own_objects(connection, blanks)
        connection.execute(f"INSERT INTO latest.published_by VALUES ({literal(code_version())})")
        # A view that was moved aside would come back under our name.
        if analysts_views and not notices:
            make_again(connection, analysts_views)
        kept: dict[str, set[int]] = {output.name: set() for output in STORED}
    else:
        kept = {o.name: _clear_changed(connection, o, held[o.name], tables[o.name], blanks[o.name]) for o in STORED}
        _free_space(connection)
    for output in STORED:
        wanted = {place: part for place, part in enumerate(tables[output.name]) if place not in kept[output.name]}
        stamps = {"part": list(wanted)} if is_bulk(output) else {}
        insert_parts(connection, identifier("latest", output.name), cache, list(wanted.values()), **stamps)
    return notices


def compact_if_due(connection: duckdb.DuckDBPyConnection, tables: Tables, run_id: int) -> None:
    """Have the last checkpoint merge short row groups, which compresses most new rows a second time.

    Until then, the few rows that each run adds to the history take whole blocks, half a megabyte or so.
    """
    if run_id % RUNS_PER_COMPACTION == 0 or sum(map(row_count, tables.values())) <= MANY_ROWS:
        connection.execute("RESET max_vacuum_tasks")


def _blank_in(cache: Cache, output: Output, parts: list[Part]) -> set[str]:
    if not row_count(parts):
        return set()
    return set(output.schema).difference(*(cache.stored_columns(part) for part in parts))


def _clear_changed(
    connection: duckdb.DuckDBPyConnection, output: Output, old: list[Part], new: list[Part], blank: set[str]
) -> set[int]:
    """Gives the places of the parts that stay. A part is known by its place, since two may have one digest."""
    same = {place for place, (before, now) in enumerate(zip(old, new, strict=False)) if before.digest == now.digest}
    if len(same) == len(old) == len(new):
        return same
    if not is_bulk(output) or not row_count(old[place] for place in same) or blank != blank_columns(connection, output):
        recreate_table(connection, output, blank)
        return set()
    if gone := [str(place) for place in range(len(old)) if place not in same]:
        connection.execute(f"DELETE FROM {identifier('latest', output.name)} WHERE part IN ({', '.join(gone)})")
    return same


def _free_space(connection: duckdb.DuckDBPyConnection) -> None:
    """New rows then take the blocks of the old ones, so the file grows only by its history."""
    connection.commit()
    connection.execute("CHECKPOINT")
    connection.begin()
