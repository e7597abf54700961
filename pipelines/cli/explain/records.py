"""The stored records of one component, each with the file and row that it came from."""

from collections.abc import Iterator

import polars as pl

from pipelines.cli.explain.layout import labelled, source_of, wrapped
from pipelines.cli.terminal import table_lines
from rbi_core.workings import Row, shown
from transforms.findings.causes import CAUSE_RANK
from transforms.registry.inputs.components import COMPONENTS

# Here a blank says something: the record earns nothing.
ALWAYS_SHOWN = ("credited_grade",)
ORIGINS = {
    "sheet": "another sheet",
    "equipment": "its equipment's row",
    "defaults": "[[defaults]] in rbi.toml",
    "derived": "its other cells",
    "implied": "what the register implies",
    "site_key": "a setting in rbi.toml",
    "built_in": "a built-in value, ASSUMED",
}


def at_default(row: Row, filled: pl.DataFrame) -> list[str]:
    """The register's columns that hold their default, and took it from nowhere else."""
    origins = {cell["register_column"] for cell in filled.to_dicts()}
    return [
        column.name
        for column in COMPONENTS.columns
        if column.default is not None and row.get(column.name) == column.default and column.name not in origins
    ]


def register_lines(row: Row, filled: pl.DataFrame, with_defaults: bool) -> Iterator[str]:
    cells = {cell["register_column"]: cell for cell in filled.to_dicts()}
    defaults = at_default(row, filled)
    for name in (column.name for column in COMPONENTS.columns):
        if name in (row["faulty"] or []):
            yield from labelled(name, "MISSING OR FAULTY")
        elif cell := cells.get(name):
            origin = ", ".join(filter(None, (ORIGINS.get(cell["origin"], cell["origin"]), source_of(cell))))
            yield from labelled(
                name, f"{shown(cell['value'] if row.get(name) is None else row[name])}  (filled from {origin})"
            )
        elif row.get(name) is not None and name not in defaults:
            yield from labelled(name, shown(row[name]))
    if with_defaults:
        yield from wrapped("At their DEFAULT: " + ", ".join(f"{name}={shown(row[name])}" for name in defaults))


def finding_lines(findings: pl.DataFrame) -> Iterator[str]:
    for row in findings.cast({pl.Categorical: pl.String}).sort(CAUSE_RANK, "code", maintain_order=True).to_dicts():
        yield from wrapped(f"{row['severity']} {row['code']} ({source_of(row)}): {row['message']}")


def table(frame: pl.DataFrame, *columns: str) -> Iterator[str]:
    """A column that is blank throughout, or that an earlier release lacks, is left out."""
    if "source_file" in frame:
        frame = frame.with_columns(source=pl.Series([source_of(row) for row in frame.to_dicts()], dtype=pl.String))
    names = [name for name in (*columns, "source") if name in frame and frame[name].count() + (name in ALWAYS_SHOWN)]
    if not frame.is_empty():
        yield from (f"  {line}" for line in table_lines(names, frame.select(names).rows(), figures=5))


def screening_lines(screening: pl.DataFrame, show_all: bool) -> Iterator[str]:
    if names := screening.filter(result="applies")["mechanism"].to_list():
        yield from wrapped(f"Apply: {', '.join(names)}")
    groups = {"unknown": "UNKNOWN, so they add nothing below, which does not mean safe:"}
    for result, words in (groups | ({"does_not_apply": "Do not apply:"} if show_all else {})).items():
        if not (rows := screening.filter(result=result)).is_empty():
            yield f"  {words}"
            for reason, names in rows.group_by("reason", maintain_order=True).agg("mechanism").rows():
                yield from wrapped(f"{', '.join(names)}: {reason}", indent=4, hanging=6)
