"""Labels: facts that stand above a table or on a cover sheet, such as `Equipment: V-101`."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from transforms.intake.formats.sheet import Row
from transforms.intake.structure.vocabulary import (
    AMBIGUOUS,
    GRID_POINT,
    IGNORE,
    LONGEST_HEADER,
    PART,
    THICKNESS_UNIT,
    Name,
    Vocabulary,
    header_unit,
    unit_in,
)
from transforms.intake.text import is_mark
from transforms.intake.values.dates import parse_day

ID_LABELS = ("component_id", "equipment_id", "part")
LABELS = (*ID_LABELS, "cml_id", "date", "thickness_unit")
_DIGIT = re.compile("[0-9]")
# A colon after a digit is that of a time.
_LABEL_COLON = re.compile(r"(?<![0-9]):")


class Label(NamedTuple):
    meaning: str
    value: str


def read_labels(rows: Iterable[Row], words: Vocabulary) -> list[Label]:
    labels = []
    for name, value in _pairs(rows, words):
        meaning = name.column.name
        if meaning == "thickness_mm" and name.unit:
            labels.append(Label("thickness_unit", name.unit.name))
        elif meaning == "thickness_unit" and value:
            labels += [Label(meaning, unit) for unit in _length_units(value)]
        elif value and not is_mark(value) and _suits(meaning, value):
            labels.append(Label(meaning, value))
    return labels


def cover_labels(rows: Sequence[Row], words: Vocabulary) -> list[Label]:
    """The labels of a sheet with no table. An unrelated list, headed `Part` and `Qty`, has none."""
    labels = read_labels(rows, words)
    heads = {cell for row, below in pairwise(rows) for cell in _column_heads(row, below, words)}
    is_cover = any(meaning == "thickness_unit" or value not in heads for meaning, value in labels)
    return labels if is_cover else []


def labelled_dates(rows: Iterable[Row], words: Vocabulary) -> list[str]:
    """The values of labels that name any date, such as `Report date`."""
    return [value for name, value in _pairs(rows, words) if value and _names_a_date(name)]


def _pairs(rows: Iterable[Row], words: Vocabulary) -> Iterator[tuple[Name, str | None]]:
    for row in rows:
        cells = _pieces(row, words)
        for at, cell in enumerate(cells):
            key, _, inline = (part.strip() for part in cell.partition(":"))
            if name := words.name(key):
                yield name, inline or (cells[at + 1] if _has_value(cells[at:], name, words) else None)


def _pieces(row: Row, words: Vocabulary) -> list[str]:
    """The filled cells, with each colon beside its label, and each label in a cell of its own."""
    pieces: list[str] = []
    for cell in filter(None, row):
        if cell.startswith(":") and pieces:
            pieces[-1] = pieces[-1].removesuffix(":") + ":"
            cell = cell[1:].strip()
        pieces += parted_labels(cell, words) if cell else []
    return pieces


def parted_labels(cell: str, words: Vocabulary) -> list[str]:
    """`Tag: V-1  Date: 2024-05-06`, as two labels."""
    first, *later = _LABEL_COLON.split(cell) if len(cell) < 5 * LONGEST_HEADER else (cell,)
    labels = [first]
    for text in later[:-1]:
        gaps = [gap for gap in re.finditer(r"\s*[\n;|,]\s*|\s+[-/]\s+|\s+", text) if text[: gap.start()].strip()]
        gaps = [gap for gap in gaps if text[gap.end() :].strip()]
        wide = [gap for gap in gaps if gap[0] != " "]
        known = [gap for gap in gaps if words.name(text[gap.end() :].strip())]
        gap = next(iter(wide[-1:] or known or gaps[-1:]), None)
        labels[-1] += ":" + (text[: gap.start()] if gap else text)
        labels += [text[gap.end() :]] if gap else []
    labels[-1] += "".join(f":{text}" for text in later[-1:])
    return labels


def _length_units(value: str) -> list[str]:
    """The unit in `mm`, `in mm` or `inches (decimal)`. `Unit: Crude 2` has none."""
    units = (header_unit(value), header_unit(value.partition("(")[0]), unit_in(value)[1] if "(" in value else None)
    return list(dict.fromkeys(unit.name for unit in units if unit and unit.quantity == "length"))


def _suits(meaning: str, value: str) -> bool:
    """`Data: see sheet 2` is no date."""
    return len(_DIGIT.findall(value)) > 1 if meaning == "date" else meaning in LABELS


def _column_heads(row: Row, below: Row, words: Vocabulary) -> list[str]:
    """The words of a row that has no colon, and records below it rather than further labels."""
    filled = [(cell, under) for cell, under in zip(row, below, strict=True) if cell]
    if any(":" in cell or (under and words.name(under.partition(":")[0])) for cell, under in filled):
        return []
    return [cell for cell, under in filled if under and not _DIGIT.search(cell)]


def _has_value(cells: Sequence[str], label: Name, words: Vocabulary) -> bool:
    """Whether the second cell is the value of the first, and not the next label or header."""
    if len(cells) < 2:
        return False
    key, colon, _ = cells[1].partition(":")
    name = words.name(key.strip())
    if name is None:
        return not cells[1].endswith(":")
    if colon:
        return False
    # `Component: Line` has nothing after it that `Line` could be the label of.
    if cells[0].endswith(":") and name.column.name in ID_LABELS and (len(cells) == 2 or ":" in cells[2]):
        return True
    # A pump P-101, a part called Top and a plant called North are spelt like points of a grid.
    is_a_name = label.column.kind in ("id", "text") and label.column.name != "cml_id" and not _DIGIT.search(key)
    return name.column in (GRID_POINT, AMBIGUOUS) and (label.column.name in ID_LABELS or is_a_name)


def _is_label(text: str, words: Vocabulary) -> bool:
    return (name := words.name(text)) is not None and name.column not in (GRID_POINT, AMBIGUOUS)


def _names_a_date(name: Name) -> bool:
    return name.column.kind == "date" or name.column is IGNORE


def is_label_row(row: Row, words: Vocabulary, below: Sequence[Row] = ()) -> bool:
    """Whether every name in the row is followed by its value, so that it cannot be a header."""
    cells = _pieces(row, words)
    is_marked, gives_a_fact, at = False, False, 0
    while at < len(cells):
        name, following = words.name(cells[at]), cells[at + 1 : at + 3]
        has_colon = cells[at].endswith(":")
        if name is None or name.column is AMBIGUOUS:
            at += 1
        elif _has_value(cells[at : at + 3], name, words):
            if len(following) == 2 and all(parse_day(cell.partition("(")[0].strip()) for cell in following):
                return False
            has_digit = _DIGIT.search(following[0]) is not None
            is_marked |= (
                has_colon
                or (name.column is PART and len(cells) == 2)
                or (name.column is THICKNESS_UNIT and bool(_length_units(following[0])))
                or (has_digit and (_names_a_date(name) or " " not in following[0]))
            )
            gives_a_fact |= name.column.name in ID_LABELS
            at += 2
        elif has_colon:
            at += 1
        else:
            return False
    return is_marked or (gives_a_fact and _has_names_below(row, below, words))


def _has_names_below(row: Row, below: Sequence[Row], words: Vocabulary) -> bool:
    """Under a header's names come records, which hold numbers. Under labels come labels, the header, or nothing."""
    columns = [at for at, cell in enumerate(row) if cell and _is_label(cell, words)]
    if not any(lower[at] for lower in below for at in columns):
        return any(map(any, below))
    for lower in below:
        keys = [cell.partition(":")[0] for at in columns if (cell := lower[at]) and cell != row[at]]
        if keys and _is_label(keys[0], words):
            return not any(_DIGIT.search(key) and not words.name(key) for key in keys)
        if any(map(_DIGIT.search, keys)):
            return False
    return False
