"""A sheet of text cells, and the limits on its size."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import polars as pl

from transforms.intake.formats.number_formats import FORMAT_SCHEMA

MAX_FILE_BYTES = 200 * 2**20
MAX_UNPACKED_BYTES = 2**30
MAX_ROWS = 5_000_000
MAX_COLUMNS = 2_000
# Readers hold the whole rectangle from the first cell to the last, however empty it is.
MAX_CELLS = 100_000_000
MAX_WORKBOOK_CELLS = 50_000_000
HEADER_ROWS = 50
# The header may end on the last of its rows, with units and records below it.
HEAD_ROWS = HEADER_ROWS + 5
ROW = "source_row"

Row = list[str | None]


class Unreadable(Exception):
    """The file cannot be read at all. The message gives the cause and the remedy."""


class Merge(NamedTuple):
    """A merged range. Positions count from 0, and both ends are included."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True)
class Sheet:
    """`cells` has ROW, then trimmed text in columns named "0", "1"... A blank is null. Empty rows are kept."""

    cells: pl.DataFrame
    name: str | None = None
    merges: tuple[Merge, ...] = ()
    is_hidden: bool = False
    encoding: str | None = None
    separator: str | None = None
    # The cells, such as D7, that hold a formula and no stored value.
    uncalculated: tuple[str, ...] = ()
    # The stored numbers that a format shows otherwise, as 7 may be shown as 007.
    number_formats: pl.DataFrame = field(default_factory=FORMAT_SCHEMA.to_frame)
    counts_from_1904: bool = False
    # How many cells each row of a text file has, empty ones too. None if all have as many.
    cell_counts: pl.Series | None = None

    @cached_property
    def head(self) -> list[Row]:
        return self.top(HEAD_ROWS)

    def top(self, count: int) -> list[Row]:
        return [list(row[1:]) for row in self.cells.head(count).rows()]


def as_cells(texts: pl.DataFrame, rows: pl.Expr | pl.Series | None = None, is_trimmed: bool = False) -> pl.DataFrame:
    """Text columns in the shape of `Sheet.cells`. Rows are numbered from 1 unless told."""
    if texts.width == 0:
        return pl.DataFrame(schema={ROW: pl.Int32})
    numbers = pl.int_range(1, texts.height + 1, dtype=pl.Int32) if rows is None else rows.cast(pl.Int32)
    cells = texts.select(numbers.alias(ROW), *(pl.nth(at).alias(str(at)) for at in range(texts.width)))
    if is_trimmed:
        return cells
    # Trimming copies a column, so it is done only where there is something to trim.
    text = pl.exclude(ROW)
    is_untidy = cells.select(text.unique().str.contains(r"^\s|\s$|^$").any()).row(0, named=True)
    untidy = [key for key, is_so in is_untidy.items() if is_so]
    return cells.with_columns(pl.col(untidy).str.strip_chars().replace("", None)) if untidy else cells


def check_size(rows: int, columns: int, max_cells: int = MAX_CELLS) -> None:
    if rows > MAX_ROWS + HEAD_ROWS:
        raise Unreadable(f"it has {rows:,} rows, and the limit is 5 million. Split it into several files.")
    if columns > MAX_COLUMNS:
        raise Unreadable(f"it has {columns:,} columns, and the limit is {MAX_COLUMNS:,}. Delete those not needed.")
    if rows * columns > max_cells:
        raise Unreadable(
            f"its cells span {rows:,} rows by {columns:,} columns, and the limit is {max_cells:,} cells. "
            "Delete any stray cells far from the table, or split it."
        )


def check_unpacked(size_bytes: int) -> None:
    if size_bytes > MAX_UNPACKED_BYTES:
        raise Unreadable(f"it unpacks to {size_bytes / 2**30:.1f} GB, and the limit is 1 GB. Split it, or save as CSV.")
