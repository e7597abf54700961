"""Merged ranges, number formats and the date system of a workbook in the format of Excel 97."""

import io

import polars as pl

from transforms.intake.formats.number_formats import FORMAT_SCHEMA, adds_to_digits, is_percent
from transforms.intake.formats.sheet import Merge
from transforms.intake.formats.workbook_markup import Markup


def scan_xls(content: bytes) -> dict[str, Markup]:
    import xlrd

    try:
        book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    except Exception as error:  # xlrd meets damage with whichever error its parsing happens to raise.
        raise ValueError(str(error)) from None
    codes = [getattr(book.format_map.get(style.format_key), "format_str", None) or "" for style in book.xf_list]
    telling = {style: code for style, code in enumerate(codes) if is_percent(code) or adds_to_digits(code)}
    markups = {}
    for sheet in book.sheets():
        merges = [Merge(top, left, bottom - 1, right - 1) for top, bottom, left, right in sheet.merged_cells]
        formats = [
            (row, column, telling[cell.xf_index])
            for row in range(sheet.nrows if telling else 0)
            for column, cell in enumerate(sheet.row(row))
            if cell.ctype == xlrd.XL_CELL_NUMBER and cell.xf_index in telling
        ]
        markups[sheet.name] = Markup(
            merges, [pl.DataFrame(formats, FORMAT_SCHEMA, orient="row")], counts_from_1904=book.datemode == 1
        )
    return markups
