"""Unfold any layout of thicknesses into one row per reading."""

import polars as pl

from transforms.intake.formats.sheet import ROW
from transforms.intake.records.cml_ids import with_cmls_filled
from transforms.intake.records.columns import Columns, all_notes, notes_of
from transforms.intake.records.draft import Draft
from transforms.intake.records.legible import legible_mm
from transforms.intake.records.pooling import refuse_pooled_rows
from transforms.intake.records.rows import Records, records_of, with_faults
from transforms.intake.records.several_values import place_in_cell
from transforms.intake.records.surroundings import Surroundings
from transforms.intake.structure.fields import SURVEY, Field
from transforms.intake.text import shown_cells
from transforms.intake.values.cells import Notation, parse_cells
from transforms.registry.inputs.thickness import THICKNESS

_NO_READING = "There is no reading here, so nothing was stored. Enter the thickness, if it was measured."


def reading_records(draft: Draft, columns: Columns, notation: Notation, around: Surroundings) -> Records:
    shared = columns.shared
    if "location" in shared.columns and "cml_id" not in shared.columns:
        shared = shared.rename({"location": "cml_id"})
    shared, fields = with_cmls_filled(draft, shared), draft.layout.readings
    parts, without_reading = [], 0
    has_nothing = pl.repeat(True, shared.height, eager=True)
    for field in fields:
        text, parsed = draft.text(field), columns.parsed[field.position]
        is_reading = (parsed.values != 0).fill_null(False)
        if not parsed.remarks.is_empty():
            is_reading = is_reading.scatter(parsed.remarks.filter("is_bad")["at"].unique().sort(), True)
        without_reading += _report_no_reading(draft, shared, text.is_not_null() & ~is_reading, field)
        has_nothing &= text.is_null()

        days, day_notes = _days(draft, field, columns, notation, around)
        rows = shared.with_columns(
            thickness_mm=parsed.values, date=days, **_point(draft, field, shared), **legible_mm(parsed)
        )
        own_notes = notes_of(parsed, "thickness_mm", "thickness_mm" if len(fields) == 1 else field.title)
        notes = all_notes([columns.notes, day_notes, own_notes])
        parts.append(with_faults(rows, notes, is_reading, THICKNESS, draft.log))
    cells_read = sum(draft.text(field).count() for field in fields) + int(has_nothing.sum())
    if any(field.is_reference for field in draft.layout.fields):
        is_unvisited = has_nothing & days.is_null()
        has_nothing &= ~is_unvisited
        without_reading += _report_unvisited(draft, int(is_unvisited.sum()))
    without_reading += _report_no_reading(draft, shared, has_nothing, None)
    rows = parts[0] if len(parts) == 1 else _in_file_order(parts)
    refuse_pooled_rows(draft, rows)
    return records_of(draft, THICKNESS, rows, cells_read, without_reading)


def _report_no_reading(draft: Draft, shared: pl.DataFrame, is_missing: pl.Series, field: Field | None) -> int:
    count = int(is_missing.sum())
    if count:
        value = shown_cells(pl.lit(draft.text(field).filter(is_missing))) if field else None
        column = "thickness_mm" if len(draft.layout.readings) == 1 else field.title if field else None
        rows = shared.filter(is_missing)
        draft.log.report(rows, "warning", "no_reading", _NO_READING, source_column=column, value=value)
    return count


def _report_unvisited(draft: Draft, count: int) -> int:
    """A work pack lists every CML, and most may not have been visited yet: one finding is enough."""
    if count:
        message = f"{count:,} rows of this survey sheet have no date and no thickness yet. Fill them in when measured."
        draft.log.warn("no_reading", message)
    return count


def _days(
    draft: Draft, field: Field, columns: Columns, notation: Notation, around: Surroundings
) -> tuple[pl.Series, pl.DataFrame | None]:
    if field.day is not None:
        text = pl.repeat(field.day, draft.cells.height, dtype=pl.String, eager=True)
        parsed = parse_cells(text, THICKNESS.column("date"), notation, around.basis.constants)
        return parsed.values, notes_of(parsed, "date", field.title, is_fact=True)
    source = draft.layout.dates[field.position]
    is_only = len({each.position for each in draft.layout.dates.values()}) == 1
    parsed = columns.parsed[source.position]
    return parsed.values, notes_of(parsed, "date", "date" if is_only else source.title, draft.is_fact(source))


def _point(draft: Draft, field: Field, shared: pl.DataFrame) -> dict[str, pl.Expr]:
    names = [pl.lit(field.point)] if draft.layout.name == "grid" and field.column is not SURVEY else []
    if place_in_cell(field) in draft.cells.columns:
        names.append(pl.format("({})", pl.lit(draft.cells[place_in_cell(field)])))
    if not names:
        return {}
    own = [pl.col("point")] if "point" in shared.columns else []
    return {"point": pl.concat_str(*own, *names, separator=" ", ignore_nulls=True).replace("", None)}


def _in_file_order(parts: list[pl.DataFrame]) -> pl.DataFrame:
    rows = pl.concat(parts, how="diagonal").sort(ROW, maintain_order=True)
    is_earlier = pl.col("date") < pl.col("date").max().over(ROW)
    of_latest_survey = {
        # Were every survey of a row a new baseline, the rate before the renewal would be lost.
        "status": is_earlier & (pl.col("status") == "renewed"),
        # Reducing the earlier readings too would lower the rate.
        "metal_temperature_when_read_c": is_earlier,
    }
    return rows.with_columns(
        pl.when(is_dropped).then(None).otherwise(name).alias(name)
        for name, is_dropped in of_latest_survey.items()
        if name in rows.columns
    )
