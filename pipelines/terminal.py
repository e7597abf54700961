"""Plain text for a terminal. Users' text cannot move the cursor, and no character stops the output."""

import io
import re
import sys
from collections.abc import Collection, Sequence
from decimal import Decimal

from rich.cells import cell_len, set_cell_size

# Control characters, and those that reverse the direction of text.
UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]+")


def printable(text: object) -> str:
    return UNPRINTABLE.sub(" ", str(text))


def tolerate_any_encoding() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def shortened(text: str, width: int) -> str:
    return text if cell_len(text) <= width else set_cell_size(text, max(width - 3, 0)) + "..."


def table_lines(header: Sequence[str], rows: Collection[Sequence[object]], figures: int = 6) -> list[str]:
    """The header and each row, in columns. Numbers stand to the right."""
    cells = [[_cell(value, figures) for value in row] for row in (header, *rows)]
    widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]
    is_number = [any(type(row[place]) in (int, float, Decimal) for row in rows) for place in range(len(header))]

    def padded(place: int, cell: str) -> str:
        padding = " " * (widths[place] - cell_len(cell))
        return padding + cell if is_number[place] else cell + padding

    return ["  ".join(padded(place, cell) for place, cell in enumerate(line)).rstrip() for line in cells]


def _cell(value: object, figures: int) -> str:
    if value is None:
        return "-"
    if isinstance(value, float):
        return f"{value:.0f}" if 10 ** (figures - 1) <= abs(value) < 1e15 else f"{value:.{figures}g}"
    return str(value).lower() if isinstance(value, bool) else printable(value)
