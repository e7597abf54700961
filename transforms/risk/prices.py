"""The prices behind `inspection_options`: the owner's where given, illustrative ones elsewhere."""

import polars as pl

from rbi_core.constants import Constants
from transforms.findings.results import Results
from transforms.findings.rows import all_findings, findings_for
from transforms.intake.tables import Validated
from transforms.registry.ids import match_key
from transforms.registry.source import SOURCE

PRICED_BY = ("equipment_id", "site", "component_type", "kind", "cost_index")


def price_options(
    cost_rows: list[pl.DataFrame], access_rows: list[pl.DataFrame], shards: list[pl.DataFrame], constants: Constants
) -> dict[str, pl.DataFrame]:
    """A task. The shards' components need only the columns that they are PRICED_BY."""
    rows = Validated.of({"inspection_costs": cost_rows, "access_costs": access_rows}).accepted
    components = pl.concat(shards)
    costs, repeated_costs = _dearest(rows["inspection_costs"], ["component_type", "family", "grade"], "cost")
    access = rows["access_costs"].with_columns(equipment_key=match_key(pl.col("equipment_id")))
    access, repeated_access = _dearest(access, ["equipment_key"], "access_cost")
    equipment = components.select("equipment_id", equipment_key=match_key(pl.col("equipment_id"))).unique()
    unknown = findings_for(
        access.join(equipment, on="equipment_key", how="anti"),
        "warning",
        "unknown_equipment",
        pl.format(
            "No component has the equipment_id {}, so this cost is not used. Check its spelling.", "equipment_id"
        ),
        source_column="equipment_id",
        value=pl.col("equipment_id"),
        record_id=pl.col("equipment_id"),
    )
    tables = {
        "inspection_prices": _inspection_prices(costs, components, constants),
        "access_prices": equipment.join(access.select("equipment_key", "access_cost"), on="equipment_key")
        .select("equipment_id", "access_cost")
        .sort("equipment_id"),
    }
    return Results(tables, all_findings([repeated_costs, repeated_access, unknown])).stored()


def _dearest(rows: pl.DataFrame, key: list[str], price: str) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Of several prices for one thing the highest counts, so that a plan never overspends."""
    rows = rows.with_columns(highest=pl.col(price).max().over(key))
    findings = findings_for(
        rows.filter(pl.col(price) < pl.col("highest")),
        "warning",
        "duplicate_cost",
        pl.format("Another row prices the same thing at {}, and the higher price is used. Keep one row.", "highest"),
        source_column=price,
        value=pl.col(price),
    )
    dearest = rows.filter(pl.col(price) == pl.col("highest")).sort(*SOURCE)
    return dearest.unique(key, keep="first", maintain_order=True), findings


def _inspection_prices(costs: pl.DataFrame, components: pl.DataFrame, constants: Constants) -> pl.DataFrame:
    illustrative = constants.table("illustrative_costs").unpivot(
        index=["kind", "family"], variable_name="grade", value_name="illustrative"
    )
    for_type = costs.select("component_type", "family", "grade", for_type="cost")
    for_all = costs.filter(pl.col("component_type").is_null()).select("family", "grade", for_all="cost")
    own_price = pl.coalesce("for_type", "for_all")
    key = ["site", "component_type", "family", "grade"]
    return (
        components.select(pl.col("site", "component_type", "kind").cast(pl.String), "cost_index")
        .unique()
        .join(illustrative, on="kind")
        .join(for_type, on=["component_type", "family", "grade"], how="left")
        .join(for_all, on=["family", "grade"], how="left")
        .select(
            *key,
            cost=own_price.fill_null(pl.col("illustrative") * pl.col("cost_index")),
            cost_basis=pl.when(own_price.is_null()).then(pl.lit("illustrative")).otherwise(pl.lit("owner")),
        )
        .sort(key)
    )
