"""Write extracted pages as sheets of text, which a run passes over until someone has compared them."""

import io
from pathlib import Path

import xlsxwriter

from pipelines.documents.extract.pages import FIRST_ROW, ExtractedPage
from pipelines.documents.output import replacing

# A run passes over any sheet whose cell A1 starts with "For reference".
UNCOMPARED = "For reference until it is compared with the print. Then clear this cell, and a run will read the sheet."
REPEATED = " Its header is repeated from the page before."
WIDEST_COLUMN_PIXELS = 260


def write_workbook(pages: list[ExtractedPage], source_name: str, path: Path) -> None:
    contents = io.BytesIO()
    with xlsxwriter.Workbook(contents, {"in_memory": True}) as book:
        text = book.add_format({"num_format": "@"})
        summary = book.add_worksheet("Summary")
        summary.write_string(0, 0, f"For reference: the pages of {source_name}")
        for page in pages:
            name = f"Page {page.number}"
            verdict = page.verdict + (REPEATED if page.repeats_header else "")
            summary.write_row(page.number, 0, [name, verdict])
            sheet = book.add_worksheet(name)
            for row_place, row in enumerate(page.rows, FIRST_ROW - 1):
                for column_place, cell in enumerate(row):
                    if cell:
                        sheet.write_string(row_place, column_place, cell, text)
            sheet.autofit(WIDEST_COLUMN_PIXELS)
            needs_care = bool(page.doubts) or not page.rows
            colour = "#C00000" if needs_care else "#595959"
            sheet.write_string(0, 0, f"{UNCOMPARED} {verdict}", book.add_format({"font_color": colour}))
            if needs_care:
                sheet.set_tab_color(colour)
    with replacing(path) as scratch:
        scratch.write_bytes(contents.getvalue())
