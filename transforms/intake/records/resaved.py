"""Undo what a spreadsheet program did to cells, or point it out where it cannot be undone."""

from dataclasses import replace

import polars as pl

from transforms.intake.formats.number_formats import formatted
from transforms.intake.formats.sheet import ROW
from transforms.intake.formats.shown_ids import shown_column
from transforms.intake.records.draft import ABOVE_HEADER, ON_COVER, Draft
from transforms.intake.records.several_values import one_reading_per_cell
from transforms.intake.structure.fields import Field
from transforms.intake.text import STORED_POINT
from transforms.intake.values.dates import SERIALS, parse_day

DAYS_FROM_1900_TO_1904 = 1462
_TRUE_DATE = r"^[0-9]{4}-[0-9]{2}-[0-9]{2}(?:[ T][0-9:.]+)?$"
# Saved as CSV, the date that Excel made of 1-2 is 2-Jan, and that of 1-45 is Jan-45.
_MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)"
_SHORT_DATE = rf"^[0-9]{{1,2}}-{_MONTH}$|^{_MONTH}-[0-9]{{2}}$"


def as_shown(draft: Draft) -> Draft:
    """The draft with each cell as the person who typed it meant it."""
    mended = []
    for field in draft.layout.fields:
        if field.column is None or not field.is_used:
            continue
        is_typed = not draft.is_fact(field) or field.origin in (ABOVE_HEADER, ON_COVER)
        if field.is_name:
            mended.append(_shown_ids(draft, field))
        if field.column.kind == "id" and is_typed:
            _report_dates_as_ids(draft, field)
        if field.column.kind == "date" and draft.sheet.name is not None:
            _doubt_half_converted(draft, field)
            if draft.sheet.counts_from_1904 and is_typed:
                mended.append(_serials_from_1900(draft.text(field)))
    draft = replace(draft, cells=draft.cells.with_columns(mended))
    if draft.sheet.counts_from_1904:
        fields = [_headed_from_1900(field) for field in draft.layout.fields]
        draft = replace(draft, layout=replace(draft.layout, fields=fields))
    return one_reading_per_cell(draft)


def _shown_ids(draft: Draft, field: Field) -> pl.Series:
    text, sheet = draft.text(field), draft.sheet
    if sheet.number_formats.is_empty():
        return text
    if draft.is_fact(field):
        above = sheet.number_formats.filter(pl.col("row") < draft.found.header.first_named_row)
        codes = [code for row, column, code in above.rows() if sheet.cells[row, column + 1] == text[0]]
        is_formatted = bool(codes) and field.origin == ABOVE_HEADER
        return text.replace(text[0], formatted(text[0], codes[0])) if is_formatted else text
    return shown_column(sheet, draft.cells, field.position)


def _report_dates_as_ids(draft: Draft, field: Field) -> None:
    distinct = draft.text(field).unique()
    dates = distinct.filter(distinct.str.contains(f"{_TRUE_DATE}|{_SHORT_DATE}" if draft.sheet.name else _SHORT_DATE))
    if dates.is_empty():
        return
    message = (
        "This id is a date: Excel makes one of an id such as 1-2. It was taken as an id of its own, apart from "
        "any history. Format the column as text, and type the id again."
    )
    if draft.is_fact(field):
        draft.log.warn("assumed_value", message, field.title, dates[0])
        return
    rows = draft.cells.select(ROW, value=field.key).filter(pl.col("value").is_in(dates.implode()))
    draft.log.report(rows, "warning", "assumed_value", message, source_column=field.title, value=pl.col("value"))


def _doubt_half_converted(draft: Draft, field: Field) -> None:
    """Excel converts the dates that fit its own order of day and month, and leaves the others as text."""
    cells = draft.text(field).unique().drop_nulls()
    is_true = cells.str.contains(_TRUE_DATE)
    month, day = (cells.filter(is_true).str.slice(start, 2) for start in (5, 8))
    if (day > "12").any() or (day == month).all():
        return
    typed = [parsed for cell in cells.filter(~is_true) if (parsed := parse_day(cell))]
    if any(each.order_shown for each in typed) and not any(each.reads_both_ways for each in typed):
        message = (
            "Every true date in this column has a day up to 12, and every date left as text has a later one. Excel "
            "may have swapped the day and month of the true dates. Check them against the original."
        )
        draft.log.warn("assumed_value", message, field.title)


def _headed_from_1900(field: Field) -> Field:
    return replace(field, day=_serials_from_1900(pl.Series([field.day])).item()) if field.day else field


def _serials_from_1900(text: pl.Series) -> pl.Series:
    serials = text.str.extract(rf"^([0-9]{{5}})(?:[.,{STORED_POINT}][0-9]+)?$").cast(pl.Int64)
    is_serial = serials.is_between(SERIALS.start, SERIALS[-1]).fill_null(False)
    return (serials + DAYS_FROM_1900_TO_1904).cast(pl.String).zip_with(is_serial, text).alias(text.name)
