"""Empty workbooks for the input tables: units in the headers, help in comments, drop-downs for codes."""

import io
from collections.abc import Sequence
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_range_abs

from rbi_core.constants import Constants
from transforms.intake.file import REFERENCE_SHEET
from transforms.registry.model import Column, Table
from transforms.registry.units import FRACTION, unit_of, units_of

LAST_ROW = 1_048_575
CHOICES_SHEET = "Choices"
LONGEST_INLINE_LIST = 255
# As text, Excel leaves 007 and 1-2 as they are typed.
_CELL_FORMATS = {"id": "@", "text": "@", "code": "@", "numbers": "@", "date": "yyyy-mm-dd"}


def workbook_template(tables: Sequence[Table], constants: Constants) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheets = [book.add_worksheet(table.name) for table in tables]
        long_lists: list[Sequence[str]] = []
        for sheet, table in zip(sheets, tables, strict=True):
            sheet.freeze_panes(1, 1)
            for position, column in enumerate(table.columns):
                _write_column(book, sheet, position, column)
                if choices := ("yes", "no") if column.kind == "flag" else column.codes(constants):
                    _add_drop_down(sheet, position, choices, long_lists)
        if long_lists:
            sheet = book.add_worksheet(CHOICES_SHEET)
            sheet.write_string(0, 0, f"{REFERENCE_SHEET}: the choices of the longer drop-down lists")
            sheet.set_column(0, len(long_lists), 24)
            for position, codes in enumerate(long_lists):
                for row, code in enumerate(codes, 1):
                    sheet.write_string(row, position, code)
    return content.getvalue()


def _write_column(book: Any, sheet: Any, position: int, column: Column) -> None:
    fill, ink = ("#1F3A5F", "#FFFFFF") if column.required else ("#E3EAF2", "#000000")
    cells = book.add_format({"num_format": _CELL_FORMATS.get(column.kind, "General")})
    sheet.set_column(position, position, max(len(column.name) + 3, 12), cells)
    sheet.write_string(0, position, column.name, book.add_format({"bold": True, "bg_color": fill, "font_color": ink}))
    sheet.write_comment(0, position, _help(column), {"x_scale": 2.6, "y_scale": 1.9, "author": "rbi"})


def _help(column: Column) -> str:
    lines = [f"{column.meaning}."]
    default = ("yes" if column.default else "no") if isinstance(column.default, bool) else column.default
    if column.required:
        lines.append("Required.")
    elif column.when_blank or default is not None:
        lines.append(f"If blank: {column.when_blank or default}.")
    if column.bounds_in_words:
        lines.append(f"It must be {column.bounds_in_words}.")
    unit = unit_of(column)
    if unit and unit is not FRACTION and len(units := units_of(unit.quantity)) > 1:
        lines.append(f"For another unit, change the end of the header: {', '.join(units[:8])}.")
    return "\n".join(lines).replace("`", "")


def _add_drop_down(sheet: Any, position: int, choices: Sequence[str], long_lists: list[Sequence[str]]) -> None:
    source: str | list[str] = list(choices)
    if len(",".join(choices)) > LONGEST_INLINE_LIST or any("," in choice for choice in choices):
        source = f"={CHOICES_SHEET}!{xl_range_abs(1, len(long_lists), len(choices), len(long_lists))}"
        long_lists.append(choices)
    # Only a warning: other spellings, such as Propane, are read too.
    sheet.data_validation(
        1, position, LAST_ROW, position, {"validate": "list", "source": source, "error_type": "warning"}
    )
