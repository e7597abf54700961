"""Rows of a text file that have more cells than the header, as when an unquoted 13,9 becomes two."""

from dataclasses import replace
from itertools import pairwise

import polars as pl

from transforms.intake.formats.sheet import ROW
from transforms.intake.records.draft import Draft
from transforms.intake.structure.fields import Field
from transforms.intake.values.cells import REMARK_SCHEMA, Parsed

_REMEDY = "Write numbers with a decimal point, and put quotes round text that holds the separator."
_SHIFTED = f"The row has too many cells, so its values may be under the wrong headers, and were not used. {_REMEDY}"
_IN_PLACE = f"The row has too many cells. Its values fit their headers, so they were used. {_REMEDY}"


def shifted_rows(draft: Draft, component_ids: pl.Series | None) -> pl.Series:
    """Report each row that is too long, and give the positions of those whose cells cannot be trusted."""
    last = max((field.position for field in _sheet_fields(draft) if field.header), default=0)
    has_surplus = draft.sheet.cell_counts is not None or last + 1 < len(_sheet_fields(draft))
    if draft.sheet.separator is None or not has_surplus or not draft.log.header_rows:
        return pl.Series("at", dtype=pl.UInt32)
    rows = draft.cells.with_row_index("at").with_columns(component_id=pl.lit(component_ids))
    rows = rows.filter(_is_too_long(draft, last)).with_columns(in_place=_is_in_place(draft, last))
    draft.log.report(rows.filter("in_place"), "warning", "assumed_value", _IN_PLACE)
    shifted = rows.filter(~pl.col("in_place"))
    draft.log.report(shifted, "error", "bad_value", _SHIFTED)
    return shifted["at"]


def without_shifted(draft: Draft, field: Field, parsed: Parsed, shifted: pl.Series) -> Parsed:
    """The column, faulty in those rows. Each has its finding already, so the remarks have no message."""
    if shifted.is_empty() or draft.is_fact(field) or (field.column and field.column.kind in ("id", "text")):
        return parsed
    if field.is_reading:
        shifted = shifted.filter(draft.text(field).gather(shifted).is_not_null())
    faults = shifted.to_frame().with_columns(value=None, is_bad=True, message=None).cast(REMARK_SCHEMA)
    is_sound = ~pl.int_range(parsed.values.len(), dtype=pl.UInt32, eager=True).is_in(shifted.implode())
    values = pl.select(pl.when(is_sound).then(parsed.values)).to_series()
    return replace(parsed, values=values, remarks=pl.concat([parsed.remarks.join(faults, on="at", how="anti"), faults]))


def _sheet_fields(draft: Draft) -> list[Field]:
    """A joined column stands past the sheet's last, and is no cell of the row."""
    return draft.found.fields[: len(draft.found.header.stacks)]


def _is_too_long(draft: Draft, last: int) -> pl.Expr:
    # Excel pads the header of a file that it saves again, so only digits under no header show the split.
    beyond = [pl.col(field.key) for field in _sheet_fields(draft)[last + 1 :]]
    has_spilt = _has_split_number(draft, last) & (beyond[0].str.contains(r"^[\d.]+$") if beyond else False)
    if draft.sheet.cell_counts is None:
        return has_spilt
    lines = draft.sheet.cells.select(ROW, count=draft.sheet.cell_counts)
    width: int = lines.filter(pl.col(ROW).is_in(draft.log.header_rows)).select(pl.col("count").max()).item()
    count: pl.Expr = pl.lit(draft.cells.select(ROW).join(lines, on=ROW, how="left", maintain_order="left")["count"])
    is_filled = pl.any_horizontal(False, *(pl.col(field.key).is_not_null() for field in _sheet_fields(draft)[width:]))
    # Some exports end every record with a separator.
    is_odd = is_filled | (count > count.min()) | _has_split_number(draft, last, only_into_text=True)
    return has_spilt | ((count > width) & is_odd)


def _has_split_number(draft: Draft, last: int, only_into_text: bool = False) -> pl.Expr:
    """Whole digits in a column of numbers, and more digits in the next cell."""
    fields = draft.layout.fields[: min(last + 2, len(_sheet_fields(draft)))]
    tests = [
        pl.col(field.key).str.contains(r"^[<-]?\d+$") & pl.col(after.key).str.contains(r"^\d[\d.]*\D*$")
        for field, after in pairwise(fields)
        if draft.sheet.separator == "," and _is_number(field) and not (only_into_text and _is_number(after))
    ]
    return pl.any_horizontal(False, *tests).fill_null(False)


def _is_in_place(draft: Draft, last: int) -> pl.Expr:
    """Only the closing remarks were split, if the values end in a number and all numbers and dates look it."""
    used = [field for field in draft.layout.fields[: last + 1] if field.is_used and field.meaning != "note"]
    if not used or not _is_number(used[-1]):
        return pl.lit(False)
    fits = [
        pl.col(field.key).str.contains(r"^[<-]?\d*[.,]?\d+$" if _is_number(field) else r"\d\W\w+\W\d")
        for field in used
        if _is_number(field) or (field.column and field.column.kind == "date")
    ]
    # An empty cell too many moves numbers along, and pushes the last of them into the next column.
    after = _sheet_fields(draft)[used[-1].position + 1 :][:1]
    pushed = [pl.col(field.key).str.contains(r"^[\d.,]+$").fill_null(False) for field in after]
    return pl.all_horizontal(fits).fill_null(False) & ~pl.any_horizontal(_has_split_number(draft, last), *pushed)


def _is_number(field: Field) -> bool:
    return field.column is not None and field.column.kind in ("number", "numbers", "integer")
