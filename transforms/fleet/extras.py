"""The cells of unused columns, which each row keeps as a JSON object of texts in `extra`."""

import polars as pl

_TEXT = r'"(?:[^"\\]|\\.)*"'
_MEMBER = f"({_TEXT}):({_TEXT})"


def _members(rows: pl.DataFrame) -> pl.DataFrame:
    members = rows.select("match", member=pl.col("extra").str.extract_all(_MEMBER)).explode("member").drop_nulls()
    return members.with_columns(header=pl.col("member").str.extract(_MEMBER, 1))


def unused_cells(rows: pl.DataFrame) -> pl.DataFrame:
    """`match`, `header` and `cell`, for each filled cell of an unused column."""
    cell = pl.col("member").str.extract(_MEMBER, 2)
    return _members(rows).select(
        "match", header=pl.col("header").str.json_decode(pl.String), cell=cell.str.json_decode(pl.String)
    )


def with_extras_of(rows: pl.DataFrame, others: pl.DataFrame, keep_rivals: bool) -> pl.DataFrame:
    """Add the unused cells of the other rows of each `match`.

    Of different cells under one header the first stays. With `keep_rivals` the next is kept too, as `Header (2)`.
    """
    others = others.select("match", "extra").drop_nulls()
    if others.is_empty():
        return rows
    own = rows.select("match", "extra").join(others, on="match", how="semi", maintain_order="left")
    members = _members(pl.concat([own, others])).unique(["match", "member"], keep="first", maintain_order=True)
    number = pl.int_range(1, pl.len() + 1).over("match", "header")
    cell = pl.col("member").str.extract(_MEMBER, 2)
    renamed = pl.format('{} ({})":{}', pl.col("header").str.strip_suffix('"'), "number", cell)
    joined = (
        members.with_columns(number=number)
        .filter((pl.col("number") == 1) | keep_rivals)
        .with_columns(member=pl.when(number=1).then("member").otherwise(renamed))
        .group_by("match")
        .agg(joined="{" + pl.col("member").str.join(",") + "}")
    )
    rows = rows.join(joined, on="match", how="left", maintain_order="left")
    return rows.with_columns(extra=pl.coalesce("joined", "extra")).drop("joined")
