"""Choose the reader of a file."""

import re
from collections.abc import Callable
from pathlib import Path

from transforms.intake.formats.delimited import SEPARATORS, read_delimited
from transforms.intake.formats.parquet import read_parquet
from transforms.intake.formats.sheet import MAX_FILE_BYTES, Row, Sheet, Unreadable
from transforms.intake.formats.web_page import read_web_page
from transforms.intake.formats.workbook import OLE_MAGIC, read_workbook

TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
PARQUET_SUFFIX = ".parquet"
READ_SUFFIXES = (*TEXT_SUFFIXES, *WORKBOOK_SUFFIXES, PARQUET_SUFFIX)
ARCHIVE_SUFFIX = ".zip"
_START_BYTES = 2**14
_MARKUP = re.compile(rb"(?i)[\s\x80-\xff]*(<(!|\?xml|(html|head|meta|body|style|table|div|p|h\d)[\s>])|MIME-Version)")


def unread_kind(path: Path) -> str | None:
    """Why a file of this kind is not read, if it is not."""
    if path.suffix.lower() in READ_SUFFIXES:
        return None
    if path.suffix.lower() == ARCHIVE_SUFFIX:
        return "An archive within an archive is not read. Unpack the outer one."
    if path.suffix.lower() == ".pdf":
        return "A run reads no PDF. `rbi extract` turns its tables into a workbook, to be compared with the print."
    return "It is not CSV, TSV, Excel, ODS or Parquet, so it was not read."


def load_sheets(path: Path, header_score: Callable[[list[Row]], int]) -> list[Sheet]:
    """By what the file holds, whatever its name. `header_score` counts the columns that some rows' header names."""
    size_bytes, suffix = path.stat().st_size, path.suffix.lower()
    if size_bytes > MAX_FILE_BYTES:
        raise Unreadable(f"it is {size_bytes / 2**20:,.0f} MB, and the limit is 200 MB. Split it into several files.")
    with path.open("rb") as file:
        start = file.read(_START_BYTES)
    if start.startswith((b"PK\x03\x04", OLE_MAGIC)):
        return read_workbook(path)
    if start.startswith(b"PAR1\x15"):
        return [read_parquet(path)]
    letters = start.replace(b"\0", b"")  # UTF-16 has a zero byte beside each Latin letter.
    if markup := _MARKUP.match(letters):
        if markup[0].lower().endswith(b"mime-version"):
            raise Unreadable("it is a web archive. Open it in Excel, and save it as .xlsx.")
        return [read_web_page(path.read_bytes())]
    if suffix in TEXT_SUFFIXES or _is_delimited(letters):
        return [read_delimited(path.read_bytes(), header_score)]
    # That reader says what is wrong with it.
    return [read_parquet(path)] if suffix == PARQUET_SUFFIX else read_workbook(path)


def _is_delimited(start: bytes) -> bool:
    is_text = not start.startswith(b"%PDF") and not re.search(rb"[\x01-\x08\x0e-\x19]", start)
    return is_text and any(start.count(separator.encode()) > 1 for separator in SEPARATORS)
