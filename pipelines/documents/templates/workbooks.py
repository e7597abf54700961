"""Empty workbooks for the input tables, each with a guide to its columns."""

import io
from collections.abc import Sequence
from itertools import groupby

from pipelines.documents.templates.book import DARK, LIGHT, WRAPPED, Book, new_book, write_cell
from pipelines.documents.templates.examples import EXAMPLES
from pipelines.documents.templates.headings import UnitSystem, heading_of
from pipelines.documents.templates.subjects import NEEDED, SOMETIMES, Placed, template_columns
from rbi_core.constants import Constants
from transforms.registry.model import Table

GUIDE_SHEET = "Guide"
_LOOKS = {NEEDED: DARK, SOMETIMES: {"bold": True, "bg_color": "#9DC3E6"}}
# The other subjects take turns, so that the eye sees where one ends.
_PALE_LOOKS = ({"bold": True, "bg_color": "#EDEDED"}, {"bold": True, "bg_color": "#E2EFDA"})


def workbook_template(tables: Sequence[Table], constants: Constants, units: UnitSystem = "si") -> bytes:
    content = io.BytesIO()
    with new_book(content, constants) as book:
        for table in tables:
            sheet = book.input_sheet(table.name)
            for position, (placed, look) in enumerate(_with_looks(table)):
                heading = heading_of(placed.column, units)
                help_text = f"{placed.subject}: {heading.help(placed.need)}"
                book.add_input_column(sheet, position, placed.column, heading.name, help_text, book.style(**look))
        _write_guide(book, tables, units)
    return content.getvalue()


def _with_looks(table: Table) -> list[tuple[Placed, dict[str, object]]]:
    subjects = groupby(template_columns(table), lambda placed: placed.subject)
    return [
        (placed, dict(_LOOKS.get(subject, _PALE_LOOKS[turn % 2])))
        for turn, (subject, columns) in enumerate(subjects)
        for placed in columns
    ]


def _write_guide(book: Book, tables: Sequence[Table], units: UnitSystem) -> None:
    """The examples run down the sheet, not across it, so that no row of it is a header or a record."""
    sheet = book.reference_sheet(GUIDE_SHEET, "what each column means. Nothing on this sheet is read")
    sheet.write_string(1, 0, "Fill in the dark columns, then the blue ones that apply. The rest may stay empty.")
    example_count = max(len(EXAMPLES.get(table.name, ())) for table in tables)
    titles = ["Subject", "Column", *(f"Example {number + 1}" for number in range(example_count)), "Meaning"]
    for position, width in enumerate([24, 32, *[14] * example_count]):
        sheet.set_column(position, position, width)
    row = 3
    for table in tables:
        sheet.write_string(row, 0, f"Sheet {table.name}. {table.description}".replace("`", ""), book.style(bold=True))
        sheet.write_row(row + 1, 0, titles, book.style(**LIGHT))
        row += 2
        for placed, look in _with_looks(table):
            heading = heading_of(placed.column, units)
            sheet.write_row(row, 0, [placed.subject, heading.name], book.style(**look, **WRAPPED))
            for position, example in enumerate(EXAMPLES.get(table.name, ()), 2):
                value = example.get(placed.column.name)
                shown = heading.shown(value) if isinstance(value, int | float) else value
                write_cell(sheet, row, position, shown, book.cell_style(placed.column, align="left", **WRAPPED))
            book.write_prose(sheet, row, len(titles) - 1, heading.help(placed.need, with_other_units=False))
            row += 1
        row += 1
