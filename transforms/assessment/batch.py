"""The assessment of whole sites: a pure function, and the unit of work for a batch or a cluster."""

from collections.abc import Iterator
from dataclasses import dataclass

import polars as pl

from rbi_core.consequence import Consequence, assess_consequence
from rbi_core.constants import Constants
from rbi_core.damage import DamageModel, assess_damage
from rbi_core.planning import Plan, assess_plan


@dataclass(frozen=True)
class Batch:
    components: pl.DataFrame
    inspections: pl.DataFrame
    constants: Constants


@dataclass(frozen=True)
class Assessed:
    """Every frame that is about components is keyed by `component_key`."""

    summary: pl.DataFrame
    tables: dict[str, pl.DataFrame]
    doubts: pl.DataFrame


def calculate(batch: Batch) -> tuple[DamageModel, Consequence, Plan]:
    damage = assess_damage(batch.components, batch.inspections, batch.constants)
    consequence = assess_consequence(batch.components, batch.constants)
    return damage, consequence, assess_plan(batch.components, damage, consequence.summary, batch.constants)


def assess_batch(batch: Batch) -> Assessed:
    damage, consequence, plan = calculate(batch)
    summary = batch.components.select("component_key")
    for part in (damage.summary, consequence.summary, plan.summary):
        summary = summary.join(part, on="component_key", how="left", maintain_order="left", validate="1:1")
    tables = {**damage.tables, **consequence.tables, **plan.tables, "dip_dates": damage.dip_dates}
    return Assessed(summary, tables, pl.concat([damage.doubts, consequence.doubts]))


def split(fleet: Batch, most_components: int) -> Iterator[Batch]:
    """Batches of about this size. A site is split only if it is larger, and an inventory group never is."""
    if fleet.components.height <= most_components:
        yield fleet
        return
    # Only the members of an inventory group depend on one another.
    group = pl.col("inventory_group")
    # A member whose site is in doubt may belong to the group of that name on any site.
    spans_sites = group.is_not_null() & pl.col("site").is_null().any().over(group)
    members = fleet.components.select(
        site=pl.when(~spans_sites).then("site"),
        together=pl.coalesce(pl.format("group {}", group), pl.format("one {}", "component_key")),
    ).with_row_index("place")
    numbered = (
        members.sort("site", "together")
        .with_columns(part=pl.int_range(pl.len()).over("site") // most_components)
        .with_columns(pl.col("part").first().over("site", "together"))
    )
    places: list[pl.Series] = []
    for part in numbered.partition_by("site", "part"):
        if places and sum(map(len, places)) + part.height > most_components:
            yield _subset(fleet, places)
            places = []
        places.append(part["place"])
    yield _subset(fleet, places)


def _subset(fleet: Batch, places: list[pl.Series]) -> Batch:
    components = fleet.components[pl.concat(places).sort()]
    inspections = fleet.inspections.filter(pl.col("component_key").is_in(components["component_key"].implode()))
    return Batch(components, inspections, fleet.constants)
