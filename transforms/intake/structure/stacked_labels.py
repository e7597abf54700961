"""Forms that have a row of labels, with their values in the row below, above the table."""

import re
from collections.abc import Sequence
from itertools import pairwise

from transforms.intake.formats.sheet import Row
from transforms.intake.structure.labels import LABELS, Label, read_labels
from transforms.intake.structure.vocabulary import AMBIGUOUS, GRID_POINT, Vocabulary

_DIGIT = re.compile("[0-9]")
# A colon after a digit is that of a time.
_LABELLED = re.compile(r"(?<![0-9]):")


def labels_above(rows: Sequence[Row], words: Vocabulary) -> list[Label]:
    """The labels in the rows above a header, whether their values stand beside them or below."""
    lines: list[Row] = []
    at = 0
    while at < len(rows):
        if is_stacked(rows, at, words):
            lines += [[label, value] for label, value in zip(rows[at], rows[at + 1], strict=True) if label]
            at += 2
        else:
            lines.append(rows[at])
            at += 1
    return read_labels(lines, words)


def is_stacked(rows: Sequence[Row], at: int, words: Vocabulary) -> bool:
    """Whether this row has only labels, and the next one, alone, has their values."""
    row = rows[at]
    texts = [cell.removesuffix(":") for cell in row if cell]
    if at + 1 == len(rows) or len(texts) < 2 or any(":" in text or _DIGIT.search(text) for text in texts):
        return False
    meanings = [_meaning(cell, words) for cell in row]
    values = {column: rows[at + 1][column] or "" for column, meaning in enumerate(meanings) if meaning in LABELS}
    if not any(values.values()) or not all(_is_value(value, words) for value in values.values() if value):
        return False
    if at + 2 < len(rows) and all(_is_value(rows[at + 2][column], words) for column in values):
        return False
    # `Vessel`, `Absorber` over `Inspector`, `AB` has its values to the right.
    named = [meaning is not None for cell, meaning in zip(row, meanings, strict=True) if cell]
    return any(map(_DIGIT.search, values.values())) or any(map(all, pairwise(named)))


def _meaning(cell: str | None, words: Vocabulary) -> str | None:
    name = words.name(cell.removesuffix(":").strip()) if cell else None
    return name.column.name if name and name.column not in (GRID_POINT, AMBIGUOUS) else None


def _is_value(cell: str | None, words: Vocabulary) -> bool:
    return cell is not None and _meaning(cell, words) is None and not _LABELLED.search(cell)
