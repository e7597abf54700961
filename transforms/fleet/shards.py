"""Cut the fleet into shards. The cut depends on the folder alone, so a run that reuses work equals a fresh one."""

import polars as pl

COMPONENTS_PER_SHARD = 25_000
# Measuring a shard takes about 250 bytes a reading.
READINGS_PER_SHARD = 2_000_000
EQUIPMENT = ["site", "unit", "equipment_id"]


def shard_size(components: int, readings: int) -> int:
    """Halving keeps the cut where it is while campaigns come in, until the shards have grown too large."""
    size = COMPONENTS_PER_SHARD
    while size > 1 and readings * min(size, components) > READINGS_PER_SHARD * components:
        size //= 2
    return size


def shard_numbers(fleet: pl.DataFrame, size: int) -> pl.Series:
    """The shard of each row, from 0. A unit's components lie together, so that its campaign reruns little.

    An equipment is never cut through. An unregistered id goes with the component whose id it looks like.
    """
    places = fleet.select(*EQUIPMENT, "match", leader=pl.coalesce("looks_like", "match"))
    leaders = places.filter(pl.col("match") == pl.col("leader")).sort(*EQUIPMENT, "match").with_row_index("place")
    first_place = pl.col("place").min().over(EQUIPMENT)
    cut = leaders.select("leader", shard=(first_place // size).rank("dense") - 1)
    return places.select("leader").join(cut, on="leader", how="left", maintain_order="left")["shard"]
