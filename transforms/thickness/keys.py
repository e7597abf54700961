"""Integer keys for millions of readings. Only the distinct ids are ever handled as text."""

import polars as pl

from transforms.registry.ids import match_key, plain_cml_id


def per_reading(ids: pl.Series, distinct: pl.Series, numbers: pl.Series) -> pl.Series:
    """Spread a number for each distinct id of a Categorical column over all its rows."""
    codes = distinct.to_physical()
    lookup = pl.zeros(int(codes.to_numpy().max(initial=0)) + 1, pl.UInt32, eager=True).scatter(codes, numbers)
    return lookup.gather(ids.to_physical())


def component_keys(ids: pl.Series, fleet: pl.DataFrame) -> pl.Series:
    distinct = ids.unique().to_frame("id")
    matched = distinct.join(
        fleet.select("match", "component_key"), left_on=match_key(pl.col("id")), right_on="match", how="left"
    )
    return per_reading(ids, matched["id"], matched["component_key"])


def cml_ranks(ids: pl.Series) -> tuple[pl.Series, pl.Series, pl.Series]:
    """Each reading's rank of its CML id, alike for ids that match; the number of its spelling; and the spellings."""
    distinct = (
        ids.unique()
        .to_frame("id")
        .with_columns(spelling=plain_cml_id(pl.col("id")))
        .with_columns(rank=match_key(pl.col("spelling")).rank("dense") - 1)
        .sort("spelling")
        .with_row_index("number")
    )
    return (
        per_reading(ids, distinct["id"], distinct["rank"]),
        per_reading(ids, distinct["id"], distinct["number"]),
        distinct["spelling"],
    )
