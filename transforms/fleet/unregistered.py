"""The fleet: one row for each component that the register or a record names."""

import polars as pl

from rbi_core.doubts import SUSPECT
from transforms.findings.likeness import closest_matches
from transforms.findings.rows import findings_for
from transforms.registry.ids import match_key
from transforms.registry.source import SHEET, SOURCE

# Comparisons spent on suggesting ids: about two seconds.
SUGGESTION_BUDGET = 50_000_000
LOOK_ALIKE_CHARACTERS = {"o": "0", "i": "1", "l": "1"}


def with_unregistered(register: pl.DataFrame, named: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Add the components that only records name. The second frame has a `message` for each spelling of those."""
    unknown = unregistered(register["match"], [named])
    fleet = register.with_columns(in_register=True, looks_like=pl.lit(None, pl.String))
    if not unknown.is_empty():
        fleet = pl.concat([fleet, unknown.with_columns(in_register=False, site=pl.lit("default"))], how="diagonal")
    fleet = fleet.with_columns(equipment_id=pl.coalesce("equipment_id", "component_id"))
    # A folder of readings alone has no register to miss them from.
    warned = _with_messages(unknown.clear() if register.is_empty() else unknown, register["component_id"])
    spellings = named.select(spelling="component_id", match=match_key(pl.col("component_id")))
    return fleet, spellings.join(warned, on="match", maintain_order="left")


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


def look_alike_doubts(fleet: pl.DataFrame) -> pl.DataFrame:
    """A doubt for each component whose records may lie under an id that only looks like its own."""
    typed = fleet.select("looks_like", "component_id").drop_nulls().group_by("looks_like").min().sort("looks_like")
    message = pl.format(
        "Records under the id {} are not used for this component, although that looks like a slip for its id. "
        "Correct the id, or add that component.",
        "component_id",
    )
    return typed.select(
        match="looks_like", code=pl.lit(SUSPECT), column=pl.lit("component_id"), message=message, value="component_id"
    )


def unregistered_findings(unknown: pl.DataFrame, mentions: pl.DataFrame) -> pl.DataFrame:
    """One warning for each unknown id and sheet, on its first row there."""
    rows = mentions.select(*SOURCE, spelling="component_id").join(unknown, on="spelling", maintain_order="left")
    first_rows = rows.group_by("component_id", "message", *SHEET, maintain_order=True).agg(pl.min("source_row"))
    return findings_for(
        first_rows,
        "warning",
        "unknown_component",
        pl.col("message"),
        source_column="component_id",
        value=pl.col("component_id"),
    )


def _with_messages(unknown: pl.DataFrame, known: pl.Series) -> pl.DataFrame:
    known_ids = [] if unknown.is_empty() else known.sort().to_list()
    ids = unknown["component_id"].sort().head(max(1, SUGGESTION_BUDGET // max(1, len(known_ids))))
    folded = [known.lower() for known in known_ids]
    best = (closest_matches(name.lower(), folded) for name in ids)
    nearest = pl.Series([known_ids[found[0]] if found else None for found in best], dtype=pl.String)
    unknown = unknown.join(pl.DataFrame({"component_id": ids, "nearest": nearest}), on="component_id", how="left")
    message = pl.format(
        "{} is not in the register, so it has no risk. {}Correct the id, or add the component.",
        "component_id",
        pl.format("The nearest id is {}. ", "nearest").fill_null(""),
    )
    return unknown.select("match", "component_id", message=message)
