"""Choose the reader of a file."""

from collections.abc import Callable
from pathlib import Path

from transforms.intake.formats.delimited import read_delimited
from transforms.intake.formats.parquet import read_parquet
from transforms.intake.formats.sheet import MAX_FILE_BYTES, Row, Sheet, Unreadable
from transforms.intake.formats.workbook import read_workbook

TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
PARQUET_SUFFIX = ".parquet"


def unread_kind(path: Path) -> str | None:
    """Why a file of this kind is not read, if it is not."""
    if path.suffix.lower() in (*TEXT_SUFFIXES, *WORKBOOK_SUFFIXES, PARQUET_SUFFIX):
        return None
    if path.suffix.lower() == ".pdf":
        return "A run reads no PDF. `rbi extract` turns its tables into a workbook, to be compared with the print."
    return "It is not CSV, TSV, Excel, ODS or Parquet, so it was not read."


def load_sheets(path: Path, header_score: Callable[[list[Row]], int]) -> list[Sheet]:
    """`header_score` says how many columns the best header of some rows names."""
    size_bytes, suffix = path.stat().st_size, path.suffix.lower()
    if size_bytes > MAX_FILE_BYTES:
        raise Unreadable(f"it is {size_bytes / 2**20:,.0f} MB, and the limit is 200 MB. Split it into several files.")
    if suffix in WORKBOOK_SUFFIXES:
        return read_workbook(path)
    if suffix == PARQUET_SUFFIX:
        return [read_parquet(path)]
    return [read_delimited(path.read_bytes(), header_score)]
