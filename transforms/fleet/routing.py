"""The tasks that send readings and inspections to their components' shards."""

from collections.abc import Iterator

import polars as pl

from transforms.findings.results import FOUND
from transforms.findings.rows import all_findings
from transforms.fleet.unregistered import unregistered_findings

DESTINATION_SCHEMA = pl.Schema({"part": pl.Int32, "shard": pl.UInt32, "date": pl.Date})


def find_destinations(
    mentions: list[pl.DataFrame], places: pl.DataFrame, unregistered: pl.DataFrame
) -> dict[str, pl.DataFrame]:
    """The shards and days that each part of a table has rows for, and a finding for each id that is not registered."""
    if not mentions:
        return {"destinations": DESTINATION_SCHEMA.to_frame(), FOUND: all_findings([])}
    named = pl.concat(rows.with_columns(part=pl.lit(number, pl.Int32)) for number, rows in enumerate(mentions))
    destinations = named.select("part", "component_id", "date").join(places, on="component_id")
    return {
        "destinations": destinations.select(DESTINATION_SCHEMA.names()).unique().sort(DESTINATION_SCHEMA.names()),
        FOUND: unregistered_findings(unregistered, named),
    }


def route(rows: pl.DataFrame, places: pl.DataFrame, shards: list[int]) -> Iterator[tuple[str, pl.DataFrame]]:
    """The rows of each of these shards, in their order. A row that names no component of the fleet goes nowhere."""
    ids = rows["component_id"]
    # Only the distinct ids are handled as text.
    distinct = ids.unique().to_frame("id").join(places, left_on=pl.col("id").cast(pl.String), right_on="component_id")
    for shard in shards:
        yield "rows", rows.filter(ids.is_in(distinct.filter(shard=shard)["id"].implode()))
