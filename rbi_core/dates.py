"""Years and days, counted one way everywhere."""

from datetime import date

import polars as pl

EXCEL_EPOCH = date(1899, 12, 30)
DAYS_PER_YEAR = 365.25
HORIZON_YR = 500
# Numbers this close are equal, so that a float's last bit never moves a date or a category.
TOLERANCE = 1e-9


def days_between(start: pl.Expr, end: pl.Expr) -> pl.Expr:
    return end.cast(pl.Int32) - start.cast(pl.Int32)


def years_between(start: pl.Expr, end: pl.Expr) -> pl.Expr:
    return days_between(start, end) / DAYS_PER_YEAR


def add_days(start: pl.Expr, days: pl.Expr) -> pl.Expr:
    return (start.cast(pl.Int32) + days.cast(pl.Int32)).cast(pl.Date)


def add_years(start: pl.Expr, years: pl.Expr) -> pl.Expr:
    """The date `years` on, rounded down to a whole day, and at most 500 years away."""
    return add_days(start, ((years.clip(upper_bound=HORIZON_YR) + TOLERANCE) * DAYS_PER_YEAR).floor())
