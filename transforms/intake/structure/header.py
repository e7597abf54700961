"""Find the rows of a sheet that are its header."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from transforms.intake.formats.sheet import HEAD_ROWS, HEADER_ROWS, ROW, Merge, Row, Sheet
from transforms.intake.structure.fields import SURVEY, Field, Stack, count_named, is_unit_cell, name_columns
from transforms.intake.structure.labels import ID_LABELS, is_label_row
from transforms.intake.structure.stacked_labels import is_stacked
from transforms.intake.structure.vocabulary import GRID_POINT, Vocabulary, header_unit, unit_in, vocabulary
from transforms.intake.text import STORED_POINT
from transforms.intake.values.dates import parse_day
from transforms.registry.units import fits
from transforms.settings.files import FileRule, lettered_position

TALLEST_HEADER = 3
FEWEST_NAMES = 2
MAX_ROW_NUMBER = 2**31 - 1
_DECIMAL = re.compile(rf"-?[0-9]{{1,3}}[.,{STORED_POINT}][0-9]{{1,3}}|-?0[.,{STORED_POINT}][0-9]+")
_NUMBER = re.compile(rf"<?[0-9][0-9.,/{STORED_POINT}]*\*?")


@dataclass(frozen=True)
class Header:
    """`rows` are positions in the sheet. Labels are sought above `first_named_row`."""

    rows: range
    first_named_row: int
    stacks: tuple[Stack, ...]
    score: int
    is_assumed: bool = False


def header_of(sheet: Sheet, tables: Sequence[str], rule: FileRule) -> Header | None:
    """The header that rbi.toml names, or else the one that is found above the first record."""
    joined = {key: meaning for meaning, keys in rule.join.items() for key in keys}
    words = vocabulary(*tables, entries=joined | rule.columns)
    if rule.header_row is not None:
        return header_in_row(sheet, rule.header_row, words)
    head = sheet.head[: rows_before(sheet, rule.last_row + 1)] if rule.last_row else sheet.head
    stop = rows_before(sheet, rule.first_row) if rule.first_row else len(head)
    return find_header(head, sheet.merges, words, stop) or _header_over_letters(sheet, head[:stop], words, rule)


def rows_before(sheet: Sheet, number: int) -> int:
    """A record of a text file may span lines, so a row's number is not its position."""
    return int((sheet.cells[ROW] < min(number, MAX_ROW_NUMBER)).sum())


def header_in_row(sheet: Sheet, number: int, words: Vocabulary) -> Header | None:
    """Row 0 is no header at all. None if the sheet ends above the row."""
    stop = rows_before(sheet, number + 1)
    if sheet.cells.is_empty() or number > sheet.cells[ROW][-1]:
        return None
    if number == 0 or stop == 0:
        return Header(range(stop, stop), 0, ((),) * (sheet.cells.width - 1), 0)
    rows = range(stop - 1, stop)
    return Header(rows, rows.start, _Head(sheet.top(stop), sheet.merges, words).stacks(rows), 0)


def _header_over_letters(sheet: Sheet, head: Sequence[Row], words: Vocabulary, rule: FileRule) -> Header | None:
    """Where rbi.toml names columns by letter, their headers need not be known: it is the first row of text."""
    positions = [at for key in rule.column_keys if (at := lettered_position(key)) is not None]
    for top, row in enumerate(head if positions else ()):
        cells = [row[at] for at in positions if at < len(row)]
        is_text = all(cell and not _NUMBER.fullmatch(cell) and not parse_day(cell) for cell in cells)
        if cells and is_text and sum(map(bool, row)) >= FEWEST_NAMES and not is_label_row(row, words):
            rows = range(top, top + 1)
            return Header(rows, top, _Head(head, sheet.merges, words).stacks(rows), 0, is_assumed=True)
    return None


def find_header(
    head: Sequence[Row], merges: Sequence[Merge], words: Vocabulary, stop: int = HEAD_ROWS
) -> Header | None:
    """The run of rows that names most columns; of equals the shortest, then the first. It ends above `stop`."""
    top_of_sheet = _Head(head, merges, words)
    best, best_score = None, FEWEST_NAMES - 1
    for height in range(1, TALLEST_HEADER + 1):
        for top in range(min(len(head), HEADER_ROWS, stop) - height + 1):
            rows = range(top, top + height)
            if best_score < top_of_sheet.width and top_of_sheet.may_be_header(rows):
                stacks = top_of_sheet.stacks(rows)
                # Naming is slow, and most runs of rows are records that could not win.
                if sum(any(_may_name(cell, words) for cell in stack) for stack in stacks) <= best_score:
                    continue
                fields = name_columns(stacks, words)
                if count_named(fields) > best_score and top_of_sheet.heads_something(rows, fields):
                    best, best_score = rows, count_named(fields)
    if best is None:
        return None
    rows = top_of_sheet.extended(best)
    rows = range(rows.start, min(rows.stop, stop))
    return Header(rows, best.start, top_of_sheet.stacks(rows), best_score)


@lru_cache(maxsize=65536)
def _may_name(cell: str, words: Vocabulary) -> bool:
    """Whether the cell could be a header, or a part of one."""
    return words.has_word_of(cell) or words.name(cell) is not None or parse_day(unit_in(cell)[0]) is not None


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
            self._is_other[row] = (
                is_record
                or is_label_row(cells, self.words, self.typed[row + 1 :])
                or any(self._is_form_label(at) for at in (row, row - 1) if at >= 0)
            )
        return self._is_other[row]

    def _is_form_label(self, row: int) -> bool:
        """Labels over their values look like a table of one record, but the real table is further down."""
        if not is_stacked(self.typed, row, self.words) or self._names_results(row):
            return False
        return any(self._names_results(lower) for lower in range(row + 2, len(self.typed)))

    def _names_results(self, row: int) -> bool:
        rows = range(row, row + 1)
        fields = self._fields(rows)
        has_results = any(field.is_reading or field.meaning == "effectiveness" for field in fields)
        return has_results and self.heads_something(rows, fields)

    def heads_something(self, rows: range, fields: list[Field]) -> bool:
        """Any record may hold two dates, or `P-101` and `North`. As headers, they have numbers below them."""
        used = [field for field in fields if field.is_used]
        others = [field for field in used if field.meaning not in ID_LABELS]
        # `Course` and `Bottom` may be a label and its value.
        if len(others) == 1 and others[0].column is GRID_POINT:
            used = others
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
        """With the merged cells just above, and the rest of the header below: its children, and a row of units."""
        top, stop = rows.start, rows.stop
        ids = [field.position for field in self._fields(rows) if field.column and field.column.kind == "id"]
        while top > 0 and rows.start - top < TALLEST_HEADER and self._has_merged_parent(top):
            top -= 1
            if self._is_title(top, ids):
                self.filled[top] = [None] * self.width
        while stop < len(self.filled) and any(self.filled[stop]):
            if any(self.typed[stop]):
                fields = self._fields(range(top, stop))
                if self._is_units_row(stop, fields):
                    return range(top, stop + 1)
                if stop - rows.start >= TALLEST_HEADER or not self._has_children(range(top, stop), fields):
                    break
            stop += 1
        return range(top, stop)

    def _fields(self, rows: range) -> list[Field]:
        return name_columns(self.stacks(rows), self.words)

    def _has_merged_parent(self, top: int) -> bool:
        above = [each for each in self.merges if each.top < top <= each.bottom + 1 and self.typed[each.top][each.left]]
        return bool(above) and not self.is_other(top - 1)

    def _is_title(self, row: int, ids: list[int]) -> bool:
        """One text over the whole table, ids too, is no column's parent. It may still give the unit of thickness."""
        texts = {cell for cell in self.filled[row] if cell}
        if len(texts) != 1 or not ids or not all(self.filled[row][at] for at in ids):
            return False
        is_above_header = any(self.filled[row + 1][at] not in texts for at in ids)
        unit = unit_in(texts.pop())[1]
        return is_above_header and sum(map(bool, self.filled[row])) > len(ids) and not (unit and fits(unit, SURVEY))

    def _has_children(self, rows: range, fields: list[Field]) -> bool:
        """Whether the next row, with no id or date in it, only says more about the columns that are named above."""
        cells = self.typed[rows.stop]
        keys = [field.position for field in fields if field.column and field.column.kind in ("id", "date")]
        if not keys or any(cells[at] for at in keys) or self.is_other(rows.stop):
            return False
        spans = [
            range(each.left, min(each.right + 1, self.width)) for each in self.merges if each.bottom + 1 == rows.stop
        ]
        divided = {at for span in spans if len({cells[at] for at in span} - {None}) > 1 for at in span}
        if not all(
            at in divided or self.words.name(cell) or is_unit_cell(cell) for at, cell in enumerate(cells) if cell
        ):
            return False
        taller = self._fields(range(rows.start, rows.stop + 1))
        return all(new.column for old, new in zip(fields, taller, strict=True) if old.is_used)

    def _is_units_row(self, row: int, fields: list[Field]) -> bool:
        has_unit = False
        for field, cell in zip(fields, self.typed[row], strict=True):
            kind = field.column.kind if field.column and field.is_used else None
            if cell is None:
                continue
            if not is_unit_cell(cell) and (kind in ("id", "date", "code") or cell[0].isdigit()):
                return False
            if kind == "id" and cell.isalpha():  # M and K are units too.
                return False
            has_unit |= kind == "number" and (header_unit(cell) is not None or cell.strip("()[]") == "-")
        return has_unit
