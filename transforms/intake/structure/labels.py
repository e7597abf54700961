"""Labels: facts that stand above a table or on a cover sheet, such as `Equipment: V-101`."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from transforms.intake.formats.sheet import Row
from transforms.intake.structure.vocabulary import AMBIGUOUS, GRID_POINT, IGNORE, PART, Name, Vocabulary
from transforms.intake.text import is_mark
from transforms.intake.values.dates import parse_day
from transforms.registry.units import find_unit

ID_LABELS = ("component_id", "equipment_id", "part")
LABELS = (*ID_LABELS, "cml_id", "date", "thickness_unit")


class Label(NamedTuple):
    meaning: str
    value: str


def read_labels(rows: Iterable[Row], words: Vocabulary) -> list[Label]:
    labels = []
    for row in rows:
        cells = [cell for cell in row if cell]
        for cell, following in zip(cells, [*cells[1:], None], strict=False):
            key, _, inline = (part.strip() for part in cell.partition(":"))
            name = words.name(key)
            if name is None:
                continue
            value = inline or (following if following and _is_value(following, name, words) else None)
            if name.column.name == "thickness_mm" and name.unit:
                labels.append(Label("thickness_unit", name.unit.name))
            elif value and not is_mark(value) and _suits(name.column.name, value):
                labels.append(Label(name.column.name, value))
    return labels


def _suits(meaning: str, value: str) -> bool:
    """`Unit: Crude 2` is no unit of thickness, and `Data: see below` no date."""
    if meaning == "thickness_unit":
        return (unit := find_unit(value)) is not None and unit.quantity == "length"
    return bool(re.search("[0-9]", value)) if meaning == "date" else meaning in LABELS


def _is_value(cell: str, label: Name, words: Vocabulary) -> bool:
    """Whether the cell is the label's value, and not the next label or header."""
    key, colon, _ = cell.partition(":")
    name = words.name(key.strip())
    if name is None:
        return not cell.endswith(":")
    # A pump P-101 and a part called Top are spelt like points of a grid.
    return not colon and name.column in (GRID_POINT, AMBIGUOUS) and label.column.name in ID_LABELS


def is_label_row(row: Row, words: Vocabulary) -> bool:
    """Whether every name in the row is followed by its value, so that it cannot be a header."""
    cells = [cell for cell in row if cell]
    is_marked, at = False, 0
    while at < len(cells):
        name, following = words.name(cells[at]), cells[at + 1 : at + 3]
        has_colon = cells[at].endswith(":")
        if name is None or name.column is AMBIGUOUS:
            at += 1
        elif following and _is_value(following[0], name, words):
            if len(following) == 2 and all(parse_day(cell.partition("(")[0].strip()) for cell in following):
                return False
            is_date = name.column.kind == "date" or name.column is IGNORE
            has_digit = re.search("[0-9]", following[0]) is not None
            is_marked |= (
                has_colon
                or (name.column is PART and len(cells) == 2)
                or (has_digit and (is_date or " " not in following[0]))
            )
            at += 2
        elif has_colon:
            at += 1
        else:
            return False
    return is_marked
