"""A workbook to be filled in: headers with help, drop-downs for codes, and sheets that a run passes over."""

import textwrap
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from typing import IO, Any

import xlsxwriter
from xlsxwriter.utility import xl_range_abs

from rbi_core.constants import Constants
from transforms.intake.file import REFERENCE_SHEET
from transforms.registry.model import Column

LAST_ROW = 1_048_575
CHOICES_SHEET = "Choices"
LONGEST_INLINE_LIST = 255
DATE_FORMAT = "yyyy-mm-dd"
# As text, Excel leaves 007 and 1-2 as they are typed.
CELL_FORMATS = {"id": "@", "text": "@", "code": "@", "numbers": "@", "date": DATE_FORMAT}
DARK = {"bold": True, "bg_color": "#1F3A5F", "font_color": "#FFFFFF"}
LIGHT = {"bold": True, "bg_color": "#E3EAF2"}
WRAPPED = {"text_wrap": True, "valign": "top"}
PROSE_WIDTH = 100
LINE_HEIGHT_PT = 15

Cell = str | float | date | None


class Book:
    def __init__(self, workbook: Any, constants: Constants) -> None:
        self._workbook, self._constants = workbook, constants
        self._styles: dict[frozenset[tuple[str, object]], Any] = {}
        self._long_lists: list[Sequence[str]] = []

    def style(self, **properties: object) -> Any:
        key = frozenset(properties.items())
        if key not in self._styles:
            self._styles[key] = self._workbook.add_format(properties)
        return self._styles[key]

    def cell_style(self, column: Column, **properties: object) -> Any:
        return self.style(num_format=CELL_FORMATS.get(column.kind, "General"), **properties)

    def input_sheet(self, name: str) -> Any:
        sheet = self._workbook.add_worksheet(name)
        sheet.freeze_panes(1, 1)
        sheet.set_landscape()
        return sheet

    def reference_sheet(self, name: str, title: str) -> Any:
        """Its first cell tells the reader to pass it over, whatever it or its file is called."""
        sheet = self._workbook.add_worksheet(name)
        sheet.write_string(0, 0, f"{REFERENCE_SHEET}: {title}", self.style(bold=True))
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        return sheet

    def add_input_column(
        self, sheet: Any, position: int, column: Column, header: str, help_text: str, style: Any
    ) -> None:
        sheet.set_column(position, position, max(len(header) + 3, 12), self.cell_style(column))
        sheet.write_string(0, position, header, style)
        sheet.write_comment(0, position, help_text, {"x_scale": 2.8, "y_scale": 2.4, "author": "rbi"})
        if choices := self._choices(column):
            # Only a warning: other spellings, such as Propane, are read too. Any material may be typed.
            rule = {"validate": "list", "error_type": "warning", "show_error": column.kind != "text"}
            sheet.data_validation(1, position, LAST_ROW, position, rule | {"source": self._source(choices)})

    def write_prose(self, sheet: Any, row: int, position: int, text: str) -> None:
        """The row's height is set, as not every program fits it to wrapped text."""
        line = " ".join(text.split())
        sheet.set_column(position, position, PROSE_WIDTH)
        sheet.set_row(row, LINE_HEIGHT_PT * len(textwrap.wrap(line, PROSE_WIDTH)))
        sheet.write_string(row, position, line, self.style(**WRAPPED))

    def add_choices_sheet(self) -> None:
        if self._long_lists:
            sheet = self.reference_sheet(CHOICES_SHEET, "the choices of the longer drop-down lists")
            sheet.set_column(0, len(self._long_lists), 24)
            for position, choices in enumerate(self._long_lists):
                for row, choice in enumerate(choices, 1):
                    sheet.write_string(row, position, choice)

    def _choices(self, column: Column) -> Sequence[str]:
        if column.name == "material":
            return self._constants.table("steels")["material"].to_list()
        return ("yes", "no") if column.kind == "flag" else column.codes(self._constants)

    def _source(self, choices: Sequence[str]) -> str | list[str]:
        if len(",".join(choices)) <= LONGEST_INLINE_LIST and not any("," in choice for choice in choices):
            return list(choices)
        position = len(self._long_lists)
        self._long_lists.append(choices)
        return f"={CHOICES_SHEET}!{xl_range_abs(1, position, len(choices), position)}"


@contextmanager
def new_book(target: IO[bytes], constants: Constants) -> Iterator[Book]:
    # Text stays text: no cell becomes a formula or a link.
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(target, options) as workbook:
        book = Book(workbook, constants)
        yield book
        book.add_choices_sheet()


def write_cell(sheet: Any, row: int, position: int, value: Cell, style: Any = None) -> None:
    """xlsxwriter's own `write` takes {=...} for a formula whatever its options."""
    write = sheet.write_string if isinstance(value, str) else sheet.write
    write(row, position, value, style)
