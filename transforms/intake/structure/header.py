"""Find the rows of a sheet that are its header."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from transforms.intake.formats.sheet import HEADER_ROWS, Merge, Row
from transforms.intake.structure.fields import SURVEY, Field, Stack, count_named, is_unit_cell, name_columns
from transforms.intake.structure.labels import is_label_row
from transforms.intake.structure.vocabulary import GRID_POINT, Vocabulary
from transforms.intake.text import STORED_POINT
from transforms.intake.values.dates import parse_day
from transforms.registry.units import find_unit

TALLEST_HEADER = 3
FEWEST_NAMES = 2
_DECIMAL = re.compile(rf"-?[0-9]{{1,3}}[.,{STORED_POINT}][0-9]{{1,3}}|-?0[.,{STORED_POINT}][0-9]+")
_NUMBER = re.compile(rf"<?[0-9][0-9.,/{STORED_POINT}]*\*?")


@dataclass(frozen=True)
class Header:
    """`rows` are positions in the sheet. Labels are sought above `first_named_row`."""

    rows: range
    first_named_row: int
    stacks: tuple[Stack, ...]
    score: int


def find_header(head: Sequence[Row], merges: Sequence[Merge], words: Vocabulary) -> Header | None:
    """The run of rows that names most columns; of equals the shortest, then the first."""
    top_of_sheet = _Head(head, merges, words)
    best, best_score = None, FEWEST_NAMES - 1
    for height in range(1, TALLEST_HEADER + 1):
        for top in range(min(len(head), HEADER_ROWS) - height + 1):
            rows = range(top, top + height)
            if best_score < top_of_sheet.width and top_of_sheet.may_be_header(rows):
                fields = name_columns(top_of_sheet.stacks(rows), words)
                if count_named(fields) > best_score and top_of_sheet.heads_something(rows, fields):
                    best, best_score = rows, count_named(fields)
    if best is None:
        return None
    rows = top_of_sheet.extended(best)
    return Header(rows, best.start, top_of_sheet.stacks(rows), best_score)


class _Head:
    """The first rows of a sheet, with each merged cell filling its range."""

    def __init__(self, head: Sequence[Row], merges: Sequence[Merge], words: Vocabulary) -> None:
        self.typed, self.words = head, words
        self.width = len(head[0]) if head else 0
        self.merges = [each for each in merges if each.top < len(head) and each.left < self.width]
        self.filled = [list(row) for row in head]
        self.merged: set[tuple[int, int]] = set()
        for top, left, bottom, right in self.merges:
            for row in range(top, min(bottom + 1, len(head))):
                for column in range(left, min(right + 1, self.width)):
                    self.filled[row][column] = head[top][left]
                    self.merged.add((row, column))
        self._is_other: dict[int, bool] = {}

    def may_be_header(self, rows: range) -> bool:
        return any(self.filled[rows.start]) and any(self.filled[rows[-1]]) and not any(map(self.is_other, rows))

    def is_other(self, row: int) -> bool:
        """Whether the row is plainly a record, or labels and their values."""
        if row not in self._is_other:
            cells = self.typed[row]
            numeric = [cell for cell in cells if cell and cell.lstrip("-")[:1].isdigit()]
            # Among many words, one number may be a header, such as a height.
            is_wordy = len(numeric) == 1 and sum(map(bool, cells)) > 3
            is_record = not is_wordy and any(map(_DECIMAL.fullmatch, numeric))
            self._is_other[row] = is_record or is_label_row(cells, self.words)
        return self._is_other[row]

    def heads_something(self, rows: range, fields: list[Field]) -> bool:
        """Any record may hold two dates, or `P-101` and `North`. As headers, they have numbers below them."""
        used = [field for field in fields if field.is_used]
        if any(field.column is not SURVEY and field.column is not GRID_POINT for field in used):
            return True
        below = [row[field.position] for row in self.filled[rows.stop :] for field in used]
        return any(cell and _NUMBER.fullmatch(cell) and not parse_day(cell) for cell in below)

    def stacks(self, rows: range) -> tuple[Stack, ...]:
        stacks: list[list[str]] = [[] for _ in range(self.width)]
        starts_group = [False] * self.width
        for row in rows:
            parent = None
            for column, cell in enumerate(self.filled[row]):
                has_child = any(self.filled[lower][column] for lower in range(row + 1, rows.stop))
                if cell or starts_group[column]:
                    parent = cell if has_child and (row, column) not in self.merged else None
                text = cell or (parent if has_child else None)
                if text and text not in stacks[column]:
                    stacks[column].append(text)
                is_merged_on = column > 0 and (row, column) in self.merged and cell == self.filled[row][column - 1]
                starts_group[column] |= bool(cell) and not is_merged_on
        return tuple(map(tuple, stacks))

    def extended(self, rows: range) -> range:
        """With the merged cells just above, the rest of any merged cell below, and a row of units."""
        top, stop = rows.start, rows.stop
        while top > 0 and rows.start - top < TALLEST_HEADER and self._has_merged_parent(top):
            top -= 1
        while stop < len(self.filled) and any(self.filled[stop]) and not any(self.typed[stop]):
            stop += 1
        if stop < len(self.filled) and self._is_units_row(
            stop, name_columns(self.stacks(range(top, stop)), self.words)
        ):
            stop += 1
        return range(top, stop)

    def _has_merged_parent(self, top: int) -> bool:
        above = [each for each in self.merges if each.top < top <= each.bottom + 1 and self.typed[each.top][each.left]]
        return bool(above) and not self.is_other(top - 1)

    def _is_units_row(self, row: int, fields: list[Field]) -> bool:
        has_unit = False
        for field, cell in zip(fields, self.typed[row], strict=True):
            kind = field.column.kind if field.column and field.is_used else None
            if cell is None:
                continue
            if not is_unit_cell(cell) and (kind in ("id", "date", "code") or cell[0].isdigit()):
                return False
            has_unit |= kind == "number" and (find_unit(cell) is not None or cell.strip("()[]") == "-")
        return has_unit
