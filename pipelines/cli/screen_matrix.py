"""The risk matrix for a terminal. Letters name each cell's level, so it reads the same without colour."""

from collections.abc import Iterator

import polars as pl
from rich.text import Text

LEVELS = {
    "high": ("H", "bold red"),
    "medium_high": ("MH", "dark_orange"),
    "medium": ("M", "yellow"),
    "low": ("L", "green"),
}
ATTENTIONS = ("repair", "verify", "incomplete", "overdue", "unscreened")
# A cell that holds one of these does not take its level's colour.
WALL_ATTENTIONS = ("repair", "verify")
WALL_STYLE = "bold magenta"
COLUMNS = "ABCDE"


def matrix_lines(cells: pl.DataFrame, counts: pl.DataFrame) -> Iterator[Text]:
    """`cells` has each cell's level. `counts` has the components by cell, level and attention."""
    totals = counts.group_by("pof_category", "cof_category").agg(
        pl.col("components").sum(), has_wall=pl.col("attention").is_in(WALL_ATTENTIONS).any()
    )
    cells = cells.join(totals, on=("pof_category", "cof_category"), how="left").sort("cof_category")
    digits = max(len(f"{count:,}") for count in cells["components"].fill_null(0))
    header = "".join(f"|{letter:^{digits + 5}}" for letter in COLUMNS)
    yield Text(f"POF \\ COF {header}|", "bold")
    for category, note in zip(range(5, 0, -1), _legend(counts), strict=True):
        row = cells.filter(pof_category=category).select("risk_level", "components", "has_wall")
        boxes = Text("|").join(_cell(level, count, has_wall, digits) for level, count, has_wall in row.rows())
        yield Text.assemble((f"{category:>9} ", "bold"), "|", boxes, "|", note)
    if cells["has_wall"].any():
        yield Text(f"{'':>10}* includes a wall to repair or verify", WALL_STYLE)


def attention_in_words(counts: pl.DataFrame) -> str:
    """Each kind with its count, and how many of them a low level would hide."""
    parts = []
    for attention in ATTENTIONS:
        rows = counts.filter(attention=attention)
        if total := rows["components"].sum():
            low = rows.filter(risk_level="low")["components"].sum()
            parts.append(f"{total:,} {attention}" + (f" ({low:,} low)" if low else ""))
    return ", ".join(parts)


def _cell(level: str, count: int | None, has_wall: bool | None, digits: int) -> Text:
    letters, style = LEVELS[level]
    if not count:
        return Text(f" {letters:<{digits + 4}}", "dim")
    return Text(f" {letters:<2} {count:>{digits},}{'*' if has_wall else ' '}", WALL_STYLE if has_wall else style)


def _legend(counts: pl.DataFrame) -> Iterator[Text]:
    for level, (letters, style) in LEVELS.items():
        rows = counts.filter(risk_level=level)
        has_wall = rows["attention"].is_in(WALL_ATTENTIONS).any()
        line = f"  {letters:<3}{level:<11}{rows['components'].sum():>7,}{'*' if has_wall else ''}"
        yield Text(line, WALL_STYLE if has_wall else style)
    unplaced = counts.filter(pl.col("risk_level").is_null())["components"].sum()
    yield Text(f"     {'not known':<11}{unplaced:>7,}" if unplaced else "")
