"""Plain text for a terminal. Users' text cannot move the cursor, and no character stops the output."""

import io
import os
import re
import shlex
import sys
import textwrap
from collections.abc import Collection, Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path

from rich.cells import cell_len, set_cell_size

from pipelines.cli.flags import DEFAULT_WAREHOUSE
from transforms.settings import SETTINGS_FILE

TEXT_WIDTH = 116
# Control characters, and those that reverse the direction of text.
UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]+")


def printable(text: object) -> str:
    return UNPRINTABLE.sub(" ", str(text))


def tolerate_any_encoding() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def action_in_words(action: str | None, overdue: bool | None, attention: str | None) -> str | None:
    """Routine work that is late, or on a wall in doubt, must not read as nothing to do."""
    if action == "routine" and overdue:
        return "verify the wall" if attention == "verify" else "routine, overdue"
    return action


def shortened(text: str, width: int) -> str:
    return text if cell_len(text) <= width else set_cell_size(text, max(width - 3, 0)) + "..."


def wrapped(text: str, indent: int = 0) -> list[str]:
    """Lines after the first stand a little further in."""
    margin = " " * indent
    return textwrap.wrap(
        printable(text),
        TEXT_WIDTH,
        initial_indent=margin,
        subsequent_indent=f"{margin}  ",
        break_long_words=False,
        break_on_hyphens=False,
    )


def command(*words: str | Path, warehouse: Path | None = None, as_of: date | None = None) -> str:
    """An `rbi` command that can be pasted into a shell. Flags that have their default are left out."""
    if warehouse is not None and warehouse != DEFAULT_WAREHOUSE:
        words += ("--warehouse", warehouse)
    if as_of not in (None, date.today()):
        words += ("--as-of", str(as_of))
    return " ".join(["rbi", *map(_shell_word, words)])


def draft_command(folder: Path, as_of: date) -> str:
    return command("check", folder, "--draft", "--out", folder / SETTINGS_FILE, as_of=as_of)


def _shell_word(word: str | Path) -> str:
    """Double quotes and forward slashes mean the same to sh, cmd and PowerShell."""
    text = word if isinstance(word, str) else re.sub(r"^(?=[-~])", "./", word.as_posix())
    if re.fullmatch(r"[\w./:-]+", text):
        return text
    if os.name == "nt":
        # Only PowerShell expands these, and only PowerShell knows single quotes.
        return "'" + text.replace("'", "''") + "'" if re.search(r'[$`"]', text) else f'"{text}"'
    return shlex.quote(text) if re.search(r'[$`"\\!]', text) else f'"{text}"'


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
