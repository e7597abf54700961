"""Comparisons that forgive a float's last bit."""

import polars as pl

from rbi_core.dates import TOLERANCE


def above(value: pl.Expr, bound: pl.Expr | float) -> pl.Expr:
    return value > bound + TOLERANCE


def below(value: pl.Expr, bound: pl.Expr | float) -> pl.Expr:
    return value < bound - TOLERANCE


def rounded_c(temperature_c: pl.Expr) -> pl.Expr:
    """Temperatures are compared to 0.01 C, so that 100 F is the 37.78 C of a table."""
    return temperature_c.round(2)
