"""Labels for the intermediate columns of a calculation, so that it can show its own working."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

import polars as pl


@dataclass(frozen=True)
class Step:
    """`equation` may name other columns of the same row in braces, as in "{loss_mm} / {thickness_mm}"."""

    column: str
    label: str
    unit: str = ""
    equation: str = ""


@dataclass(frozen=True)
class Working:
    """Steps to show for each row of `rows`, which the calculation itself produced. `title` may hold braces too."""

    title: str
    rows: pl.DataFrame
    steps: Iterable[Step]


def shown(value: object) -> str:
    """A value as an engineer would write it down."""
    if value is None:
        return "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:,.0f}" if abs(value) >= 1e5 else f"{value:.5g}"
    return value.isoformat() if isinstance(value, date) else str(value)
