"""Arithmetic in which a missing value stays missing."""

from functools import reduce

import polars as pl


def largest(*values: pl.Expr) -> pl.Expr:
    """Null if any value is. `max_horizontal` would skip it, or a NaN, and so lower a risk."""
    return reduce(lambda one, other: either(one >= other, one, other), values)


def smallest(*values: pl.Expr) -> pl.Expr:
    """Null if any value is, unlike `min_horizontal`."""
    return reduce(lambda one, other: either(one <= other, one, other), values)


def either(flag: pl.Expr, if_yes: pl.Expr | float, if_no: pl.Expr | float) -> pl.Expr:
    """Null where the flag is, which `otherwise` would read as no."""
    return pl.when(flag).then(if_yes).when(~flag).then(if_no)


def product(first: pl.Expr, *others: pl.Expr) -> pl.Expr:
    """0 if any factor is 0, even where another is missing: a gas needs no clean-up price."""
    result, has_zero = first, first == 0
    for factor in others:
        result, has_zero = result * factor, has_zero | (factor == 0)
    return pl.when(has_zero).then(0.0).otherwise(result)


def blend(share: pl.Expr, at_one: pl.Expr, at_zero: pl.Expr) -> pl.Expr:
    """A weighted mean of two values. One that has no weight may be missing."""
    mixed = share * at_one + (1 - share) * at_zero
    return pl.when(share == 0).then(at_zero).when(share == 1).then(at_one).otherwise(mixed)
