"""Read a PDF page by page, and name what its text may not show."""

import logging
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

import pdfplumber
from pdfminer.pdfdocument import PDFEncryptionError
from pdfplumber.page import Page

from pipelines.documents.extract.cells import Layout, Row, lay_out
from pipelines.documents.extract.lines import Line, read_lines
from transforms.findings.refusal import Refusal

UNMAPPED = re.compile(r"\(cid:\d+\)|[\x00-\x08\ufffd\ue000-\uf8ff]")
# Shares of the page. Pictures wholly within its top or bottom margin are taken for a letterhead.
LETTERHEAD_DEPTH = 0.15
PICTURE_AREA = 0.01
SCAN_AREA = 0.8
# Letters that are drawn, not typed, take a curve or two each.
DRAWING_CURVES = 40
FIRST_ROW = 2
ROWS_NAMED = 5


@dataclass
class PageText:
    lines: list[Line]
    sideways: list[Line]
    doubts: list[str]


@dataclass
class ExtractedPage:
    number: int
    rows: list[Row] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    repeats_header: bool = False

    @property
    def verdict(self) -> str:
        if self.doubts:
            return f"Doubtful: {'; '.join(self.doubts)}."
        return "No doubt found." if self.rows else "No text: it is a scan, a picture or blank."


def read_pages(path: Path) -> list[ExtractedPage]:
    _refuse_unless_pdf(path)
    logging.getLogger("pdfminer").setLevel(logging.CRITICAL)
    try:
        with pdfplumber.open(path) as pdf:
            pages = [_read_text(page) for page in pdf.pages]
    except Exception as error:  # The parser has no one error for a damaged file.
        if any(isinstance(cause, PDFEncryptionError) for cause in (error, *error.args)):
            raise Refusal(f"{path} is encrypted. Open it with its password, and save a copy that has none.") from None
        raise Refusal(f"{path} is damaged, and cannot be read. Export or fetch it again.") from None
    if not pages:
        raise Refusal(f"{path} is damaged, or has no pages. Export or fetch it again.")
    return list(_laid_out(pages))


def _refuse_unless_pdf(path: Path) -> None:
    try:
        with path.open("rb") as file:
            start = file.read(1024)
    except OSError as error:
        raise Refusal(f"{path} cannot be read: {error.strerror}. Give the path of a PDF file.") from None
    if b"%PDF-" not in start:
        raise Refusal(f"{path} is {'not a PDF' if start else 'empty'}. Give the path of a PDF file.")


def _read_text(page: Page) -> PageText:
    try:
        lines, sideways = read_lines(page)
        return PageText(lines, sideways, _unread_content(page) + _unclear_text(lines, sideways) if lines else [])
    except Exception:  # One damaged page must not cost the others.
        return PageText([], [], ["the page is damaged, and was not read"])
    finally:
        page.close()


def _laid_out(pages: list[PageText]) -> Iterator[ExtractedPage]:
    layout = Layout()
    for number, page in enumerate(pages, 1):
        layout = lay_out(page.lines, layout.open_table)
        doubts = [f"{reason} ({_row_numbers(places)})" for reason, places in layout.doubts.items()]
        rows = layout.rows + [[phrase.text for phrase in line.phrases] for line in page.sideways]
        yield ExtractedPage(number, rows, page.doubts + doubts, layout.repeats_header)


def _unread_content(page: Page) -> list[str]:
    margin = LETTERHEAD_DEPTH * page.height
    pictures = [image for image in page.images if image["bottom"] > margin and image["top"] < page.height - margin]
    area = sum(image["width"] * image["height"] for image in pictures) / (page.width * page.height)
    has_notes = any(note["contents"] or note["data"].get("V") or note["data"].get("AP") for note in page.annots)
    reasons = {
        "it is a scan, so its text may be misread or incomplete": area >= SCAN_AREA,
        "values in its pictures are not read": PICTURE_AREA <= area < SCAN_AREA,
        "values in its drawing may be unread or out of place": len(page.curves) >= DRAWING_CURVES,
        "its form fields, stamps and comments are not read": has_notes,
    }
    return [reason for reason, holds in reasons.items() if holds]


def _unclear_text(lines: list[Line], sideways: list[Line]) -> list[str]:
    texts = [phrase.text for line in lines for phrase in line.phrases]
    neighbours = [pair for line in lines for pair in pairwise(line.phrases)]
    reasons = {
        "its font does not say what some characters are": any(map(UNMAPPED.search, texts)),
        "texts are printed over each other": any(second.left < first.right - 1 for first, second in neighbours),
        "text that runs another way is listed in the last rows": bool(sideways),
    }
    return [reason for reason, holds in reasons.items() if holds]


def _row_numbers(places: list[int]) -> str:
    numbers = [str(place + FIRST_ROW) for place in dict.fromkeys(places)]
    more = f" and {len(numbers) - ROWS_NAMED} more" if len(numbers) > ROWS_NAMED else ""
    return f"{'row' if len(numbers) == 1 else 'rows'} {', '.join(numbers[:ROWS_NAMED])}{more}"
