"""How a calculation says that it assumed something, or could not be done."""

from collections.abc import Iterable
from dataclasses import dataclass

import polars as pl

ASSUMED = "assumed_value"
MISSING = "missing_value"
BAD = "bad_value"
# A warning: the cell is used as it stands.
SUSPECT = "suspect_value"
# A warning: the method does not cover this service.
OUTSIDE_RANGE = "outside_range"
# A warning: a record is given more credit than what it saw can earn.
EXCESS_CREDIT = "excess_credit"
# Makes the component incomplete and is named in its reason, but no input row is at fault.
INCOMPLETE = "incomplete"

DOUBT_SCHEMA = pl.Schema(
    {"component_key": pl.UInt32, **dict.fromkeys(("code", "column", "message", "value"), pl.String)}
)


@dataclass(frozen=True)
class Doubt:
    """Raised for each component where `when` is true. `column` is the register column that would settle it.

    `taken` is the value that stands in for a blank cell.
    """

    code: str
    column: str
    when: pl.Expr
    message: str | pl.Expr
    taken: pl.Expr | float | str | bool | None = None


def raise_doubts(components: pl.DataFrame, doubts: Iterable[Doubt]) -> pl.DataFrame:
    """One row of DOUBT_SCHEMA for each component and doubt that holds for it."""
    doubts = list(doubts)
    holds = components.with_columns(doubt.when.alias(f"doubt_{n}") for n, doubt in enumerate(doubts))
    raised = [
        holds.lazy()
        .filter(f"doubt_{n}")
        .select(
            "component_key",
            code=pl.lit(doubt.code),
            column=pl.lit(doubt.column),
            message=_as_expression(doubt.message),
            value=_as_expression(doubt.taken),
        )
        for n, doubt in enumerate(doubts)
        if holds[f"doubt_{n}"].any()
    ]
    parts = (part.with_columns(as_text(part["value"])) for part in pl.collect_all(raised, engine="in-memory"))
    return pl.concat([DOUBT_SCHEMA.to_frame(), *parts])


def as_text(values: pl.Series) -> pl.Series:
    """Cells as an owner would type them."""
    if values.dtype == pl.Boolean:
        return values.replace_strict({True: "yes", False: "no"}, return_dtype=pl.String)
    if values.dtype.is_float():
        return values.round_sig_figs(6).cast(pl.String).str.strip_suffix(".0")
    return values.cast(pl.String)


def _as_expression(value: pl.Expr | float | str | bool | None) -> pl.Expr:
    return value if isinstance(value, pl.Expr) else pl.lit(value)


def is_faulty(*columns: str) -> pl.Expr:
    """Whether any of these cells was given but unusable. Such a cell is null, and must not take a default."""
    return pl.any_horizontal(pl.col("faulty").list.contains(column) for column in columns).fill_null(False)


def is_blank(column: str) -> pl.Expr:
    return pl.col(column).is_null() & ~is_faulty(column)


def or_default(column: str, default: pl.Expr | float | str | bool) -> pl.Expr:
    """The cell, or the default where it is blank. A faulty cell stays null."""
    return pl.when(is_blank(column)).then(_as_expression(default)).otherwise(pl.col(column)).alias(column)
