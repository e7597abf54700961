"""Give the safety studies the measured state of the components that they name."""

import polars as pl

from rbi_core.damage import DamageModel, assess_damage
from rbi_core.links import LINK_SCHEMA, ComponentLinks
from transforms.history import History
from transforms.stages import Results, Study


def link_components(history: History, assessment: Results, study: Study) -> ComponentLinks:
    largest = assessment.tables["damage_factors"].group_by("component_id").agg(largest_df=pl.col("df").max())
    components = (
        assessment.tables["component_risk"]
        .select(name for name in LINK_SCHEMA if name != "largest_df")
        .join(largest, on="component_id", how="left", maintain_order="left")
        .select(LINK_SCHEMA.names())
    )
    frequencies = history.components.select(
        "component_id", "component_key", pof_per_df=pl.col("gff_per_yr") * pl.col("fms")
    )
    fleet, inspections = history.components, history.inspections
    models: dict[tuple[int, ...], DamageModel] = {}

    def pof_at(queries: pl.DataFrame) -> pl.Series:
        """A bisection asks about the same few components many times, so their model is kept."""
        rows = queries.select("component_id", "date").join(frequencies, "component_id", "left", maintain_order="left")
        rows = rows.with_row_index("place").drop_nulls(["component_key", "date"])
        pof = pl.repeat(None, queries.height, dtype=pl.Float64, eager=True).alias("pof_per_yr")
        if rows.is_empty():
            return pof
        keys = tuple(rows["component_key"].unique().sort())
        if keys not in models:
            is_linked = pl.col("component_key").is_in(keys)
            models[keys] = assess_damage(fleet.filter(is_linked), inspections.filter(is_linked), study.constants)
        factors = models[keys].at(rows.select("component_key", "date"))
        return pof.scatter(rows["place"], factors["df_total"] * rows["pof_per_df"])

    return ComponentLinks(components, pof_at, assessment.tables["dip_dates"])
