"""Ids that a workbook stores as numbers, as their cells show them."""

import polars as pl

from transforms.intake.formats.number_formats import formatted
from transforms.intake.formats.sheet import ROW, Sheet


def shown_in_row(sheet: Sheet, top: int) -> dict[int, str]:
    """The cells of one row that have a format, by position. `top` counts from 0."""
    codes = sheet.number_formats.filter(row=top).select("column", "code").rows()
    return {at: formatted(cell, code) for at, code in codes if (cell := sheet.cells[top, at + 1])}


def shown_head(sheet: Sheet) -> dict[int, dict[int, str]]:
    """The cells of the first rows that have a format, by row number and position."""
    codes = sheet.number_formats.filter(pl.col("row") < len(sheet.head)).select("row", "column", "code").rows()
    shown: dict[int, dict[int, str]] = {}
    for top, at, code in codes:
        if cell := sheet.cells[top, at + 1]:
            shown.setdefault(top + 1, {})[at] = formatted(cell, code)
    return shown


def shown_column(sheet: Sheet, rows: pl.DataFrame, position: int) -> pl.Series:
    """One column of some of the sheet's rows."""
    key = str(position)
    if sheet.number_formats.is_empty():
        return rows[key]
    cells = rows.select(ROW, cell=key).join(_formats_by_row(sheet, position), on=ROW, how="left", maintain_order="left")
    distinct = cells.select("cell", "code").drop_nulls().unique()
    distinct = distinct.with_columns(shown=pl.Series([formatted(*pair) for pair in distinct.rows()], dtype=pl.String))
    cells = cells.join(distinct, on=["cell", "code"], how="left", maintain_order="left")
    return cells.select(pl.coalesce("shown", "cell").alias(key)).to_series()


def _formats_by_row(sheet: Sheet, position: int) -> pl.DataFrame:
    """A merged range has the format of its first cell."""
    ranges = [(merge.top, merge.bottom) for merge in sheet.merges if merge.left == position]
    merges = pl.DataFrame(ranges, {"row": pl.Int64, "bottom": pl.Int64}, orient="row")
    formats = sheet.number_formats.filter(column=position).join(merges, on="row", how="left")
    last = pl.coalesce("bottom", "row").clip(upper_bound=sheet.cells.height)
    rows = pl.int_ranges(pl.col("row") + 1, last + 2, dtype=pl.Int32)
    return formats.select("code", rows.alias(ROW)).explode(ROW).unique(ROW)
