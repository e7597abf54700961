"""Levels of susceptibility: derived from the service, or given by a corrosion engineer."""

import polars as pl

from rbi_core.damage.mechanism import Quantity
from rbi_core.doubts import is_blank, or_default

LEVELS = ("none", "low", "medium", "high")


def shifted(level: pl.Expr, steps: pl.Expr) -> pl.Expr:
    """The level so many steps up. A shift stops at either end."""
    rank = level.replace_strict(LEVELS, range(len(LEVELS)), default=None, return_dtype=pl.Int32)
    return pl.lit(pl.Series(LEVELS)).gather((rank + steps.cast(pl.Int32)).clip(0, len(LEVELS) - 1))


def is_derived(mechanism: str) -> pl.Expr:
    return is_blank(f"{mechanism}_susceptibility")


def given_or(mechanism: str, derived: pl.Expr, basis: str) -> list[Quantity]:
    """Steps to `susceptibility`. A given level wins, and is never shifted."""
    given = f"{mechanism}_susceptibility"
    return [
        Quantity(
            "derived_level", pl.when(is_derived(mechanism)).then(derived), "Level from the service", equation=basis
        ),
        Quantity(
            "susceptibility",
            or_default(given, pl.col("derived_level")),
            "Susceptibility",
            equation=lambda row: "from the service" if row[given] is None else f"{given} gives it, or cracks were left",
        ),
    ]
