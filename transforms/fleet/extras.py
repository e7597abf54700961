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


def with_extras_of(rows: pl.DataFrame, others: pl.DataFrame) -> pl.DataFrame:
    """Add the unused cells of the other rows of each `match`. Of two with one header, the first stays."""
    others = others.select("match", "extra").drop_nulls()
    if others.is_empty():
        return rows
    own = rows.select("match", "extra").join(others, on="match", how="semi", maintain_order="left")
    joined = (
        _members(pl.concat([own, others]))
        .unique(["match", "header"], keep="first", maintain_order=True)
        .group_by("match")
        .agg(joined="{" + pl.col("member").str.join(",") + "}")
    )
    rows = rows.join(joined, on="match", how="left", maintain_order="left")
    return rows.with_columns(extra=pl.coalesce("joined", "extra")).drop("joined")
