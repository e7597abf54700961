"""Labels for the intermediate columns of a calculation, so that it can show its own working."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

import polars as pl

Row = Mapping[str, Any]
# Arithmetic, then any note after a semicolon; or words alone, for a value that is given or looked up.
# A function gives the text where the branch taken, or a table's constants, depend on the row.
Equation = str | Callable[[Row], str]


@dataclass(frozen=True)
class Step:
    """`equation` may name other columns of the same row in braces, as in "{loss_mm} / {thickness_mm}".

    At the value `idle_at`, such as 1 for a factor, the step has no bearing on the result.
    """

    column: str
    label: str
    unit: str = ""
    equation: Equation = ""
    idle_at: float | None = None

    def template(self, row: Row) -> str:
        return self.equation if isinstance(self.equation, str) else self.equation(row)


@dataclass(frozen=True)
class Working:
    """Steps to show for each row of `rows`, which the calculation itself produced. `title` may hold braces too.

    One that has no bearing on the result has `folded_as`: what to call it in the list of all that is left out.
    """

    title: str
    rows: pl.DataFrame
    steps: Iterable[Step]
    folded_as: str = ""


def years_in_words(start: str, end: str) -> str:
    """The equation for the years between two columns of dates."""
    return f"days({{{start}}} to {{{end}}}) / 365.25"


def figure(value: object) -> str:
    """A value inside an equation, where a comma would part two arguments."""
    return shown(value).replace(",", "") if isinstance(value, float) else shown(value)


def verbatim(text: str) -> str:
    """A user's text for an equation, in which braces would name a column."""
    return text.replace("{", "(").replace("}", ")")


def filled(template: str, row: Row) -> str:
    """The template with the row's values. A negative one is bracketed after an operator."""

    def value(match: re.Match[str]) -> str:
        text = figure(row[match["name"]])
        return f"{match['operator']}({text})" if match["operator"] and text[:1] == "-" else match["operator"] + text

    return re.sub(r"(?P<operator>(?: [-+x/] |\^|-)?)\{(?P<name>\w+)\}", value, template)


def shown(value: object) -> str:
    """A value as an engineer would write it down."""
    if value is None:
        return "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:,.0f}" if abs(value) >= 1e5 else f"{value:.5g}"
    return value.isoformat() if isinstance(value, date) else str(value)
