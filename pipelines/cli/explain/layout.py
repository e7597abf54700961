"""Lines of the audit trail, each at most WIDTH wide where its words allow."""

import textwrap
from collections.abc import Iterable, Iterator

from pipelines.cli.terminal import printable
from rbi_core.workings import Row

WIDTH = 100
LABEL_WIDTH = 34


def wrapped(text: str, indent: int = 2, hanging: int = 4) -> list[str]:
    return textwrap.wrap(
        printable(text),
        WIDTH,
        initial_indent=" " * indent,
        subsequent_indent=" " * hanging,
        break_long_words=False,
        break_on_hyphens=False,
    )


def labelled(label: str, text: str, width: int = LABEL_WIDTH) -> list[str]:
    return wrapped(f"{label:<{width}}  {text}", hanging=width + 4)


def section(title: str, lines: Iterable[str]) -> Iterator[str]:
    if body := list(lines):
        yield from ("", *wrapped(title, indent=0, hanging=0), *body)


def source_of(row: Row) -> str:
    places = (row["source_file"], row["source_sheet"], row["source_row"] and f"row {row['source_row']}")
    return printable(", ".join(filter(None, places)))
