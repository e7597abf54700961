"""Comparisons that forgive a float's last bit, and never turn an unknown into a number."""

import polars as pl

from rbi_core.dates import TOLERANCE


def above(value: pl.Expr, bound: pl.Expr | float) -> pl.Expr:
    return value > bound + TOLERANCE


def below(value: pl.Expr, bound: pl.Expr | float) -> pl.Expr:
    return value < bound - TOLERANCE


def rounded_c(temperature_c: pl.Expr) -> pl.Expr:
    """Temperatures are compared to 0.01 C, so that 100 F is the 37.78 C of a table."""
    return temperature_c.round(2)


def largest(*values: pl.Expr) -> pl.Expr:
    """Null if any value is: polars' own maximum would skip it, and so lower a risk."""
    return values[0] if len(values) == 1 else pl.when(_all_known(values)).then(pl.max_horizontal(values))


def smallest(*values: pl.Expr) -> pl.Expr:
    return pl.when(_all_known(values)).then(pl.min_horizontal(values))


def either(flag: pl.Expr, if_yes: pl.Expr | float, if_no: pl.Expr | float) -> pl.Expr:
    """Null where the flag is, which `otherwise` would read as no."""
    return pl.when(flag).then(if_yes).when(~flag).then(if_no)


def _all_known(values: tuple[pl.Expr, ...]) -> pl.Expr:
    return pl.all_horizontal(value.is_not_null() for value in values)
