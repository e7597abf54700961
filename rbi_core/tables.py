"""Read a constant table by its keys. Of rows with the same keys, the first counts."""

from collections.abc import Iterable

import polars as pl


def look_up(table: pl.DataFrame, value: str | pl.Expr, /, **keys: pl.Expr) -> pl.Expr:
    """The `value` of the row that has exactly these keys, each named by its header; null if there is no such row.

    A header as `value` gives a float, and an expression keeps its type. Each key is cast to the type of its column.
    """

    def as_one(parts: Iterable[pl.Expr]) -> pl.Expr:
        typed = [part.cast(table.schema[header]) for header, part in zip(keys, parts, strict=True)]
        return typed[0] if len(typed) == 1 else pl.concat_str(typed, separator="|")

    found = pl.col(value).cast(pl.Float64) if isinstance(value, str) else value
    rows = table.select(key=as_one(map(pl.col, keys)), value=found).drop_nulls("key").unique("key", keep="first")
    values = rows["value"]
    return as_one(keys.values()).replace_strict(rows["key"], values, default=None, return_dtype=values.dtype)


def with_table_columns(rows: pl.DataFrame, table: pl.DataFrame, *keys: str) -> pl.DataFrame:
    """The rows in their order, each with all the columns of the table's row that has its text in these `keys`."""
    first = table.with_columns(pl.col(keys).cast(pl.String)).unique(keys, keep="first", maintain_order=True)
    return rows.join(first, on=keys, how="left", maintain_order="left")
