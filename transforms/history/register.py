"""The fleet: one row for each component that the register or a record names."""

import polars as pl
from rapidfuzz import fuzz, process

from transforms.findings import all_findings, findings_for
from transforms.ids import match_key
from transforms.registry.inputs.components import COMPONENTS

SOURCE = ["source_file", "source_sheet", "source_row"]
GROUPING_IDS = ("site", "unit", "equipment_id", "inventory_group")
# Comparisons spent on suggesting ids: about two seconds.
SUGGESTION_BUDGET = 50_000_000


def merge_register(rows: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """One row per id. Where rows that share an id differ, those cells count as faulty."""
    rows = rows.filter(pl.col("component_id").is_not_null()).with_columns(match=match_key(pl.col("component_id")))
    rows = rows.with_columns(_one_spelling(rows[name]) for name in GROUPING_IDS)
    is_repeated = rows["match"].is_duplicated()
    if not is_repeated.any():
        return rows, all_findings([])

    repeated = rows.filter(is_repeated).sort(SOURCE).with_columns(pl.col("component_id").min().over("match"))
    cells = [column.name for column in COMPONENTS.columns]
    differing = pl.concat_list(pl.when(pl.col(name).n_unique().over("match") > 1).then(pl.lit(name)) for name in cells)
    repeated = repeated.with_columns(
        differing=differing.list.drop_nulls(),
        faulty=pl.col("faulty").explode().drop_nulls().unique().implode().over("match"),
    )
    merged = (
        repeated.filter(pl.col("match").is_first_distinct())
        .with_columns(
            pl.when(~pl.col("differing").list.contains(name)).then(pl.col(name)).alias(name) for name in cells
        )
        .with_columns(faulty=pl.concat_list("faulty", "differing").list.unique().list.sort())
        .drop("differing")
    )
    message = pl.format(
        "{} is also in {}, row {}, and the rows differ in {}. Those cells are not used. Keep one row.",
        "component_id",
        pl.col("source_file").first().over("match"),
        pl.col("source_row").first().over("match"),
        pl.col("differing").list.join(", "),
    )
    conflicts = repeated.with_columns(message=message).filter(
        (pl.col("differing").list.len() > 0) & ~pl.col("match").is_first_distinct()
    )
    findings = findings_for(
        conflicts,
        "error",
        "duplicate_component",
        pl.col("message"),
        source_column="component_id",
        value=pl.col("component_id"),
    )
    return pl.concat([rows.filter(~is_repeated), merged]), findings


def with_unregistered(register: pl.DataFrame, records: list[pl.DataFrame]) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Add the components that only records name, and number them all as `component_key`."""
    named = pl.concat(rows.select(pl.col("component_id").unique().cast(pl.String)) for rows in records)
    unknown = (
        named.drop_nulls()
        .group_by(match=match_key(pl.col("component_id")))
        .agg(pl.col("component_id").min())
        .join(register.select("match"), on="match", how="anti")
    )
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


def _unknown_findings(unknown: pl.DataFrame, known_ids: list[str], records: list[pl.DataFrame]) -> pl.DataFrame:
    """One warning for each unknown id and sheet, on its first row there."""
    ids = unknown["component_id"].sort().head(max(1, SUGGESTION_BUDGET // len(known_ids)))
    folded = [known.lower() for known in known_ids]
    best = (process.extractOne(name.lower(), folded, scorer=fuzz.ratio) for name in ids)
    nearest = pl.Series([known_ids[found[2]] if found else None for found in best], dtype=pl.String)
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


def _one_spelling(ids: pl.Series) -> pl.Series:
    """Spellings that match are shown as one, so that roll-ups do not split."""
    spellings = ids.drop_nulls().unique().to_frame("spelling")
    chosen = spellings.select(pl.col("spelling").min().over(match_key(pl.col("spelling")))).to_series()
    return ids if (chosen == spellings["spelling"]).all() else ids.replace(spellings["spelling"], chosen)
