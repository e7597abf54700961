"""Arithmetic in which a missing value stays missing."""

import polars as pl


def lesser(first: pl.Expr, second: pl.Expr) -> pl.Expr:
    """Null if either is null, unlike `min_horizontal`."""
    return pl.when(first <= second).then(first).when(first > second).then(second)


def larger(first: pl.Expr, second: pl.Expr) -> pl.Expr:
    """Null if either is null, unlike `max_horizontal`."""
    return pl.when(first >= second).then(first).when(first < second).then(second)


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


def looked_up(key: pl.Expr, table: pl.DataFrame, key_column: str, value_column: str) -> pl.Expr:
    """The number that a constant table holds for each key; null for a key that it lacks."""
    rows = table.drop_nulls(key_column).unique(key_column, keep="first", maintain_order=True)
    keys, values = rows[key_column].cast(pl.String), rows[value_column].cast(pl.Float64)
    return key.replace_strict(keys, values, default=None, return_dtype=pl.Float64)


def with_matching(rows: pl.DataFrame, table: pl.DataFrame, *keys: str) -> pl.DataFrame:
    """The rows in their order, each with the columns of the first matching row of a constant table."""
    first = table.with_columns(pl.col(keys).cast(pl.String)).unique(keys, keep="first", maintain_order=True)
    return rows.join(first, on=keys, how="left", maintain_order="left")
