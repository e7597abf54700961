"""Write rows to sheets that are formatted and ready to print."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import Any

import polars as pl
from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from pipelines.documents.display_units import display_unit
from pipelines.documents.workpack.layouts import Kind, Layout, SheetColumn
from rbi_core.dates import EXCEL_EPOCH

# Excel holds 1,048,576 rows a sheet and 32,767 characters a cell.
SHEET_ROWS = 1_000_000
CELL_CHARACTERS = 32_767
# Day 0 of Excel's calendar, for dates from March 1900.
HEADER_ROW = 3
A4 = 9
# For 9-point Arial, with room for words that wrap early.
CHARACTER_PIXELS = 6
MARGIN_PIXELS = 14
LINE_POINTS = 12
TALLEST_ROW_POINTS = 409

BODY = {"font_name": "Arial", "font_size": 9, "valign": "top"}
TITLE = BODY | {"font_size": 14, "bold": True, "font_color": "#1F4E79"}
HELP = BODY | {"font_color": "#566372"}
HEADER = BODY | {"bold": True, "font_color": "#FFFFFF", "bg_color": "#1F4E79", "text_wrap": True}
HEADER |= {"valign": "vcenter"}
CELL = BODY | {"bottom": 1, "bottom_color": "#D9DEE4"}
ENTRY = {"bg_color": "#FFF9E5", "border": 1, "border_color": "#8A96A3", "bottom_color": "#8A96A3"}
ALERT = {"bold": True, "font_color": "#9C2A1C"}
ALERT_WORDS = {
    "timing": ("OVERDUE", "NO DATE"),
    "risk_level": ("High",),
    "attention": ("Repair", "Verify"),
    "severity": ("Error",),
    "code": ("Verify wall",),
}


def cell_style(kind: Kind, us_units: bool) -> dict[str, Any]:
    text = {"num_format": "@", "align": "left", "indent": 1}
    numbers = {
        "date": "yyyy-mm-dd",
        "wall": "0.000" if us_units else "0.00",
        "rate": "0.0" if us_units else "0.000",
        "years": "#,##0.0",
        "risk": "[<0.01]0.0E+00;[<100]0.00;#,##0",
        "whole": "0",
    }
    if kind in numbers:
        return {"num_format": numbers[kind], "align": "right"}
    # Excel shows a long cell in the Text format as ####, so prose keeps the general one.
    return text if kind == "text" else text | {"num_format": "General", "text_wrap": True}


@dataclass(frozen=True)
class SheetWriter:
    book: Workbook
    us_units: bool
    stamp: str

    def new_sheet(self, name: str, title: str, help_text: str) -> Worksheet:
        sheet = self.book.add_worksheet(name)
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        if not self.us_units:
            sheet.set_paper(A4)
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(left=0.4, right=0.4, top=0.5, bottom=0.7)
        sheet.set_footer(f"&L&8{self.stamp}&C&8&A&R&8Page &P of &N")
        sheet.set_row(0, 22)
        sheet.write_string(0, 0, title, self.book.add_format(TITLE))
        sheet.write_string(1, 0, help_text, self.book.add_format(HELP))
        return sheet

    def write(self, layout: Layout, rows: pl.DataFrame) -> None:
        """Rows that one sheet cannot hold go on to another."""
        cells = rows.select(self._cell_values(column).alias(column.name) for column in layout.columns)
        for number, start in enumerate(range(0, max(rows.height, 1), SHEET_ROWS), 1):
            sheet = self.new_sheet(layout.name + (f" {number}" if number > 1 else ""), layout.title, layout.help)
            part = cells.slice(start, SHEET_ROWS)
            self._write_header(sheet, layout.columns, part.height)
            self._write_rows(sheet, layout.columns, part)

    def _cell_values(self, column: SheetColumn) -> pl.Expr:
        values = pl.col(column.name)
        if column.is_entry:
            return pl.repeat(None, pl.len())
        if column.kind == "date":
            return (values - EXCEL_EPOCH).dt.total_days()
        if column.kind == "code":
            words = values.str.replace("medium_high", "medium-high").str.replace_all("_", " ")
            return words.str.head(1).str.to_uppercase() + words.str.slice(1)
        if column.kind in ("text", "prose"):
            is_too_long = values.str.len_chars() > CELL_CHARACTERS
            return pl.when(is_too_long).then(values.str.head(CELL_CHARACTERS - 1) + "…").otherwise(values)
        unit = display_unit(column.name)
        return values * unit.factor + unit.offset if unit and self.us_units else values

    def _write_header(self, sheet: Worksheet, columns: tuple[SheetColumn, ...], row_count: int) -> None:
        sheet.set_row(HEADER_ROW, 40)
        sheet.freeze_panes(HEADER_ROW + 1, 1)
        sheet.repeat_rows(HEADER_ROW)
        sheet.autofilter(HEADER_ROW, 0, HEADER_ROW + row_count, len(columns) - 1)
        for place, column in enumerate(columns):
            style = cell_style(column.kind, self.us_units)
            # Rows that an inspector adds take the column's format, so that an id such as 1.10 stays text.
            added = style | {"num_format": "@"} if column.name.endswith("_id") else style
            pixels = column.width * CHARACTER_PIXELS + MARGIN_PIXELS
            sheet.set_column_pixels(place, place, pixels, self.book.add_format(BODY | added))
            sheet.write_string(HEADER_ROW, place, column.header(self.us_units), self.book.add_format(style | HEADER))
            span = (HEADER_ROW + 1, place, HEADER_ROW + max(row_count, 1), place)
            if rule := _entry_rule(column):
                sheet.data_validation(*span, rule)
            for word in ALERT_WORDS.get(column.name, ()):
                rule = {"type": "cell", "criteria": "==", "value": f'"{word}"'}
                sheet.conditional_format(*span, rule | {"format": self.book.add_format(ALERT)})

    def _write_rows(self, sheet: Worksheet, columns: tuple[SheetColumn, ...], cells: pl.DataFrame) -> None:
        styles = [
            self.book.add_format(CELL | cell_style(column.kind, self.us_units) | (ENTRY if column.is_entry else {}))
            for column in columns
        ]
        writers = [_text_writer(sheet) if dtype == pl.String else sheet.write_number for dtype in cells.dtypes]
        heights = _row_heights(columns, cells)
        for row, (height, values) in enumerate(zip(heights, cells.iter_rows(), strict=True), HEADER_ROW + 1):
            sheet.set_row(row, height)
            for place, value in enumerate(values):
                write = sheet.write_blank if value is None else writers[place]
                write(row, place, value, styles[place])


def _row_heights(columns: tuple[SheetColumn, ...], cells: pl.DataFrame) -> pl.Series:
    """Not every spreadsheet program fits a row to its wrapped text. Rows to fill in leave room for a pen."""
    wrapped = [column for column in columns if column.kind in ("prose", "code")]
    lines = pl.max_horizontal(1, *((pl.col(column.name).str.len_chars() / column.width).ceil() for column in wrapped))
    padding = 9 if any(column.is_entry for column in columns) else 4
    return cells.select((lines * LINE_POINTS + padding).clip(upper_bound=TALLEST_ROW_POINTS)).to_series()


def _text_writer(sheet: Worksheet) -> Callable[[int, int, str, object], None]:
    """Text is never taken for a formula, a link or a number."""

    def write(row: int, place: int, text: str, style: object) -> None:
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would take it for its own rich-text XML, and not escape it.
            sheet.write_rich_string(row, place, text[0], text[1], text[2:], style)
        else:
            sheet.write_string(row, place, text, style)

    return write


def _entry_rule(column: SheetColumn) -> dict[str, Any] | None:
    """A warning as the cell is typed. It can be overruled, since marks such as N/A are read too."""
    if column.choices:
        return {"validate": "list", "source": list(column.choices)}
    if not column.is_entry or column.kind == "text":
        return None
    warning = {"error_type": "warning", "criteria": ">"}
    if column.kind == "date":
        return warning | {"validate": "date", "value": date(1950, 1, 1), "error_message": "Give a date."}
    return warning | {"validate": "decimal", "value": 0, "error_message": "Give a number above 0, or N/A."}
