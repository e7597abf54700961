"""The tables of a web page, which is what many systems write when asked to export to Excel."""

import re
from html.parser import HTMLParser

import polars as pl

from transforms.intake.formats.delimited import as_utf8
from transforms.intake.formats.sheet import MAX_WORKBOOK_CELLS, Merge, Sheet, Unreadable, as_cells, check_size

_LINE_BREAKS = ("br", "p", "div", "li", "caption", "h1", "h2", "h3", "h4")
_UNSEEN = ("script", "style", "title", "xml")


def read_web_page(content: bytes) -> Sheet:
    """One sheet, laid out as Excel opens it: each table below the last, and each line of other text in a row."""
    text = as_utf8(content)[0].decode()
    if not re.search(r"(?i)<t[dh][\s>]", text):
        raise Unreadable("it is a web page or XML with no HTML table. Open it in Excel, and save it as .xlsx.")
    page = _Page()
    page.feed(text)
    page.close()
    page.end_cell()
    columns = {str(at): [page.cells.get((row, at)) for row in range(page.row + 1)] for at in range(page.width)}
    return Sheet(as_cells(pl.DataFrame(columns, dict.fromkeys(columns, pl.String))), merges=tuple(page.merges))


class _Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.cells: dict[tuple[int, int], str] = {}
        self.merges: list[Merge] = []
        self.row, self.width = -1, 0
        self._column = 0
        # For each column, the last row that a cell from above reaches.
        self._covered_to: dict[int, int] = {}
        self._open_cell: tuple[int, int] | None = None
        self._text: list[str] = []
        self._is_unseen = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._is_unseen = tag in _UNSEEN or (self._is_unseen and tag not in ("body", "table"))
        self._break_at(tag)
        if tag == "tr":
            self.row, self._column = self.row + 1, 0
        elif tag in ("td", "th"):
            spans = {name: int(value) for name, value in attrs if value and re.fullmatch("[1-9][0-9]{0,5}", value)}
            self._start_cell(spans.get("rowspan", 1), spans.get("colspan", 1))

    def handle_endtag(self, tag: str) -> None:
        self._is_unseen &= tag not in _UNSEEN
        self._break_at(tag)
        if tag == "table":
            self._covered_to.clear()

    def handle_data(self, data: str) -> None:
        if not self._is_unseen:
            self._text.append(re.sub(r"\s+", " ", data))

    def end_cell(self) -> None:
        lines = [line.strip() for line in "".join(self._text).split("\n") if line.strip()]
        if self._open_cell:
            self.cells[self._open_cell] = "\n".join(lines)
        else:
            for line in lines:
                self.row += 1
                self.cells[self.row, 0] = line
        self._open_cell, self._text = None, []

    def _break_at(self, tag: str) -> None:
        if tag in ("table", "tr", "td", "th"):
            self.end_cell()
        elif tag in _LINE_BREAKS:
            self._text.append("\n")

    def _start_cell(self, down: int, across: int) -> None:
        self.row = max(self.row, 0)
        while self._covered_to.get(self._column, -1) >= self.row:
            self._column += 1
        span = Merge(self.row, self._column, self.row + down - 1, self._column + across - 1)
        self._open_cell, self._column = (span.top, span.left), span.right + 1
        self.width = max(self.width, self._column)
        check_size(self.row + 1, self.width, MAX_WORKBOOK_CELLS)
        if down > 1 or across > 1:
            self.merges.append(span)
            self._covered_to |= dict.fromkeys(range(span.left, span.right + 1), span.bottom)
