"""Data sheets: one component to a sheet, as labels and their values."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import polars as pl

from transforms.intake.formats.sheet import ROW, Sheet
from transforms.intake.formats.shown_ids import shown_in_row
from transforms.intake.structure.fields import count_named, name_columns
from transforms.intake.structure.header import FEWEST_NAMES, Header
from transforms.intake.structure.labels import ID_LABELS, parted_labels
from transforms.intake.structure.placing import place_columns, positions_of
from transforms.intake.structure.recognise import Found
from transforms.intake.structure.vocabulary import SETTINGS, Name, Vocabulary, header_unit, vocabulary
from transforms.registry.inputs.components import COMPONENTS
from transforms.registry.units import fits
from transforms.settings.files import FileRule


class _Entry(NamedTuple):
    label: str
    value: str
    row: int
    # The value as its number format shows it, if it has one.
    formatted: str | None


def read_as_datasheet(sheet: Sheet, rule: FileRule) -> Found | None:
    """Its labels as the header of one record, which has the number of the row that gives the id."""
    words = vocabulary("components", entries=rule.columns)
    entries = list(_entries(sheet, words, rule))
    stacks = tuple((entry.label,) for entry in entries)
    fields, joins = place_columns(name_columns(stacks, words), stacks, words, rule)
    named = count_named(fields) + len(joins)
    if not named or named + len(rule.values) < FEWEST_NAMES:
        return None
    own = next((entries[field.position] for field in fields if field.meaning in ID_LABELS), entries[0])
    names = {field.position for field in fields if field.is_name}
    names |= {at for join in joins if join.field.is_name for at in join.sources}
    cells = {
        str(at): [entry.formatted if entry.formatted and at in names else entry.value]
        for at, entry in enumerate(entries)
    }
    record = pl.DataFrame({ROW: pl.Series([own.row], dtype=pl.Int32), **cells})
    return Found(COMPONENTS, SETTINGS, Header(range(0), 0, stacks, named), words, fields, joins, record=record)


def _entries(sheet: Sheet, words: Vocabulary, rule: FileRule) -> Iterator[_Entry]:
    covered = {(top, at) for top, left, _, right in sheet.merges for at in range(left + 1, right + 1)}
    for top, (number, *row) in enumerate(sheet.cells.iter_rows()):
        if not (rule.first_row or 0) <= number <= (rule.last_row or number):
            continue
        # A merged range is one cell, and a colon in a cell of its own belongs to the label.
        whole = {at: cell or "" for at, cell in enumerate(row) if (top, at) not in covered and cell != ":"}
        pieces = [(position, piece) for position, cell in whole.items() for piece in _pieces(cell, words)]
        cells = [piece for _, piece in pieces]
        at = 0
        while at < len(cells):
            label, _, value = (part.strip() for part in cells[at].partition(":"))
            name = words.name(label)
            at += 1
            if not label or not (name or any(positions_of(key, [(label,)]) for key in rule.column_keys)):
                continue
            if not value and at < len(cells) and not _is_next_label(cells[at], words):
                value = cells[at].removeprefix(":").strip()
                at += 1
            if value:
                formatted = shown_in_row(sheet, top).get(pieces[at - 1][0])
                yield _Entry(label, _with_unit(value, "".join(cells[at : at + 1]), name), number, formatted)


def _pieces(cell: str, words: Vocabulary) -> list[str]:
    """One cell may hold several labels. Any other text keeps its colons."""
    return parted_labels(cell, words) if cell.count(":") > 1 and words.name(cell.partition(":")[0]) else [cell]


def _is_next_label(cell: str, words: Vocabulary) -> bool:
    label, colon, value = cell.partition(":")
    return bool(label and colon and (not value or words.name(label.strip())))


def _with_unit(value: str, after: str, name: Name | None) -> str:
    unit = header_unit(after) if after else None
    is_bare = re.search(r"[0-9¼½¾]$", value) is not None
    return f"{value} {unit.name}" if name and unit and is_bare and fits(unit, name.column) else value
