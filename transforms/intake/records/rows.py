"""Parsed columns as the rows of an input table, with a finding for each cell that is bad or assumed."""

from dataclasses import dataclass

import polars as pl

from transforms.intake.formats.sheet import ROW
from transforms.intake.log import SheetLog
from transforms.intake.records.columns import Columns
from transforms.intake.records.draft import IS_BUILT_DATE, IS_START_DOUBTED, Draft
from transforms.intake.structure.labels import ID_LABELS
from transforms.registry.ids import match_key
from transforms.registry.inputs.components import COMPONENTS
from transforms.registry.model import Table


@dataclass(frozen=True)
class Records:
    """What one sheet gives to one table. `rows` has only the columns that the sheet fills."""

    table: str
    file: str
    sheet: str | None
    rows: pl.DataFrame
    headers: dict[str, str]
    # Counted from the cells, not from `rows`, so that a record lost on the way would show.
    rows_read: int
    rows_without_reading: int = 0


def plain_records(draft: Draft, columns: Columns) -> Records:
    table = draft.found.table
    if table is not COMPONENTS:
        rows = with_faults(columns.shared, columns.notes, None, table, draft.log)
        return records_of(draft, table, rows, draft.cells.height)
    is_kept = _is_filled_in(draft)
    rows = with_faults(_with_carried(draft, columns.shared), columns.notes, is_kept, table, draft.log)
    return records_of(draft, table, rows, draft.cells.height if is_kept is None else int(is_kept.sum()))


def _is_filled_in(draft: Draft) -> pl.Series | None:
    """A gaps workbook lists every component that lacks something. A row that is still blank says nothing of it."""
    fields = draft.layout.fields
    asked = [field.key for field in fields if not field.is_reference and field.meaning not in ID_LABELS]
    if not asked or not any(field.is_reference for field in fields):
        return None
    return draft.cells.select(pl.any_horizontal(pl.col(asked).is_not_null())).to_series()


def _with_carried(draft: Draft, shared: pl.DataFrame) -> pl.DataFrame:
    is_tag_only = not draft.fields_for("component_id") and not draft.fields_for("part")
    return shared.with_columns(
        *draft.cells.select(pl.selectors.by_name(IS_BUILT_DATE, IS_START_DOUBTED, require_all=False)),
        is_tag_only=is_tag_only,
    )


def register_records(draft: Draft, columns: Columns) -> Records:
    """A thickness table that is also the register: each component's first row."""
    ids = pl.col("component_id")
    is_first = columns.shared.select(match_key(ids).is_first_distinct() & ids.is_not_null()).to_series()
    rows = with_faults(_with_carried(draft, columns.shared), columns.notes, is_first, COMPONENTS, draft.log)
    return records_of(draft, COMPONENTS, rows, int(is_first.sum()))


def with_faults(
    rows: pl.DataFrame, notes: pl.DataFrame, is_kept: pl.Series | None, table: Table, log: SheetLog
) -> pl.DataFrame:
    """The kept rows, with their bad cells listed in `faulty`. Only their notes become findings."""
    names = [column.name for column in table.columns]
    if not notes.is_empty():
        notes = notes.filter(pl.col("column").is_in(names))
        notes = notes if is_kept is None else notes.filter(is_kept.gather(notes["at"]))
        _report(rows, notes.drop_nulls("message"), table, log)
        faults = notes.filter("is_bad").group_by("at").agg(faulty=pl.col("column").unique(maintain_order=True))
        if not faults.is_empty():
            rows = rows.with_row_index("at").join(faults, on="at", how="left", maintain_order="left")
    rows = rows.select(name for name in rows.columns if name in (*names, *table.carried, "extra", "faulty", ROW))
    return rows if is_kept is None or is_kept.all() else rows.filter(is_kept)


def _report(rows: pl.DataFrame, notes: pl.DataFrame, table: Table, log: SheetLog) -> None:
    about = {ROW: ROW, "component_id": "component_id", "record_id": table.record_id}
    found = notes.with_columns(
        rows[column].gather(notes["at"]).alias(name) for name, column in about.items() if column in rows.columns
    )
    message = pl.format('{} is "{}". {}', "source_column", pl.col("value").str.head(80), "message")
    found = found.with_columns(message=message).sort("at", maintain_order=True)
    log.report(found.filter("is_bad"), "error", "bad_value", pl.col("message"))
    assumed = found.filter(~pl.col("is_bad"))
    log.report(assumed.filter(~pl.col("is_fact")), "warning", "assumed_value", pl.col("message"))
    once = assumed.filter("is_fact").select("source_column", "value", "message").unique(maintain_order=True)
    log.report(once, "warning", "assumed_value", pl.col("message"))


def records_of(
    draft: Draft, table: Table, rows: pl.DataFrame, rows_read: int, rows_without_reading: int = 0
) -> Records:
    log, schema = draft.log, table.schema
    rows = rows.select(
        *(pl.col(name).cast(schema[name]) for name in rows.columns),
        source_file=pl.lit(log.file, schema["source_file"]),
        source_sheet=pl.lit(log.sheet, schema["source_sheet"]),
    )
    return Records(table.name, log.file, log.sheet, rows, _headers(draft, table), rows_read, rows_without_reading)


def _headers(draft: Draft, table: Table) -> dict[str, str]:
    """The header of each of the table's columns that comes from just one."""
    stand_ins = {"location": "cml_id"} | ({} if draft.fields_for("component_id") else {"equipment_id": "component_id"})
    sources: dict[str, list[str]] = {}
    for field in draft.found.fields:
        settled = draft.layout.fields[field.position]
        meaning = "thickness_mm" if settled.is_reading else "date" if settled in draft.layout.dates.values() else None
        for name in {meaning or settled.meaning, stand_ins.get(settled.meaning or "")}:
            sources.setdefault(name or "", []).append(field.title)
    return {column.name: sources[column.name][0] for column in table.columns if len(sources.get(column.name, ())) == 1}
