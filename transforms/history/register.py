"""The fleet: one row for each component that the register or a record names."""

import polars as pl

from transforms.findings import all_findings, findings_for
from transforms.fleet.filling import SOURCE
from transforms.ids import match_key
from transforms.likeness import likest_places

# Comparisons spent on suggesting ids: about two seconds.
SUGGESTION_BUDGET = 50_000_000
LOOK_ALIKE_CHARACTERS = {"o": "0", "i": "1", "l": "1"}


def with_unregistered(register: pl.DataFrame, records: list[pl.DataFrame]) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Add the components that only records name, and number them all as `component_key`."""
    unknown = unregistered(register["match"], records)
    parts = [register.with_columns(in_register=True), unknown.with_columns(in_register=False, site=pl.lit("default"))]
    fleet = (
        pl.concat(parts, how="diagonal")
        .with_columns(equipment_id=pl.coalesce("equipment_id", "component_id"))
        .sort("match")
        .with_row_index("component_key")
    )
    if register.is_empty() or unknown.is_empty():
        return fleet, all_findings([])
    return fleet, _unknown_findings(unknown, register["component_id"].sort().to_list(), records)


def unregistered(registered: pl.Series, records: list[pl.DataFrame]) -> pl.DataFrame:
    """The `match` and `component_id` of each, and as `looks_like` the first registered match that it resembles."""
    named = pl.concat(rows.select(pl.col("component_id").unique().cast(pl.String)) for rows in records)
    known = registered.to_frame("match")
    unknown = (
        named.drop_nulls()
        .group_by(match=match_key(pl.col("component_id")))
        .agg(pl.col("component_id").min())
        .join(known, on="match", how="anti")
    )
    if unknown.is_empty():
        return unknown.with_columns(looks_like=pl.col("match"))
    look = pl.col("match").str.replace_all(r"[^\p{L}\p{N}]", "").str.replace_many(LOOK_ALIKE_CHARACTERS)
    looks = known.group_by(look=look).agg(looks_like=pl.col("match").min()).filter(pl.col("look") != "")
    return unknown.with_columns(look=look).join(looks, on="look", how="left").drop("look")


def _unknown_findings(unknown: pl.DataFrame, known_ids: list[str], records: list[pl.DataFrame]) -> pl.DataFrame:
    """One warning for each unknown id and sheet, on its first row there."""
    ids = unknown["component_id"].sort().head(max(1, SUGGESTION_BUDGET // len(known_ids)))
    folded = [known.lower() for known in known_ids]
    best = (likest_places(name.lower(), folded) for name in ids)
    nearest = pl.Series([known_ids[found[0]] if found else None for found in best], dtype=pl.String)
    unknown = unknown.join(pl.DataFrame({"component_id": ids, "nearest": nearest}), on="component_id", how="left")

    def mentions(rows: pl.DataFrame) -> pl.DataFrame:
        spellings = rows.select(pl.col("component_id").unique()).with_columns(match=match_key(pl.col("component_id")))
        wanted = spellings.join(unknown, on="match", how="semi")
        found = rows.select("component_id", *SOURCE).join(wanted, on="component_id")
        return found.select("match", pl.col(SOURCE[:2]).cast(pl.String), "source_row")

    first_rows = pl.concat(map(mentions, records)).group_by("match", *SOURCE[:2]).min().join(unknown, on="match")
    message = pl.format(
        "{} is not in the register, so it has no risk. {}Correct the id, or add the component.",
        "component_id",
        pl.format("The nearest id is {}. ", "nearest").fill_null(""),
    )
    return findings_for(
        first_rows, "warning", "unknown_component", message, source_column="component_id", value=pl.col("component_id")
    )
