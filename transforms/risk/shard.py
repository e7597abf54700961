"""The task that assesses one shard on the as-of date."""

from dataclasses import dataclass, fields
from datetime import date

import polars as pl

from rbi_core.consequence import Consequence, assess_consequence
from rbi_core.constants import Constants
from rbi_core.damage import DamageModel, assess_damage
from rbi_core.dates import add_years
from rbi_core.doubts import raise_doubts
from rbi_core.links import LINK_SCHEMA
from rbi_core.planning import Plan, assess_plan
from rbi_core.thickness.cmls import WALL_DOUBTS
from rbi_core.thickness.required import VACUUM_DOUBTS
from transforms.findings.results import Results
from transforms.findings.rows import all_findings
from transforms.fleet.keys import with_component_ids
from transforms.fleet.provenance import filled_cells, register_gaps
from transforms.fleet.suspect_cells import NOT_YET_IN_SERVICE, SUSPECT_WALLS
from transforms.inspections.cracks import with_cracks_left
from transforms.risk.status import doubt_findings, with_status
from transforms.risk.verify import verify_findings
from transforms.thickness.under_linings import lining_doubts


@dataclass(frozen=True)
class Shard:
    """What the earlier steps know of a shard. None of it depends on today."""

    components: pl.DataFrame
    doubts: pl.DataFrame
    filled: pl.DataFrame
    missing_cells: pl.DataFrame
    candidate_walls: pl.DataFrame
    credited: pl.DataFrame
    cracked: pl.DataFrame

    def components_on(self, as_of: date) -> pl.DataFrame:
        """The frame that `rbi_core` assesses."""
        walls = self.candidate_walls.drop("component_key")
        components = with_cracks_left(
            self.components.rename({"t_min_mm": "given_t_min_mm"}).hstack(walls), self.cracked
        )
        return components.with_columns(as_of=pl.lit(as_of), plan_date=add_years(pl.lit(as_of), pl.col("plan_years")))

    def doubts_about(self, components: pl.DataFrame) -> pl.DataFrame:
        late = (NOT_YET_IN_SERVICE, *VACUUM_DOUBTS, *WALL_DOUBTS, *SUSPECT_WALLS)
        return pl.concat([raise_doubts(components, late), self.doubts])


SHARD_TABLES = tuple(field.name for field in fields(Shard))


def calculate(
    components: pl.DataFrame, inspections: pl.DataFrame, constants: Constants
) -> tuple[DamageModel, Consequence, Plan]:
    damage = assess_damage(components, inspections, constants)
    consequence = assess_consequence(components, constants)
    return damage, consequence, assess_plan(components, damage, consequence.summary, constants)


def assess_shard(tables: dict[str, pl.DataFrame], as_of: date, constants: Constants) -> dict[str, pl.DataFrame]:
    """`tables` are the SHARD_TABLES. `rows_set_aside` is 0 until every step's findings are known."""
    shard = Shard(**tables)
    components = shard.components_on(as_of)
    damage, consequence, plan = calculate(components, shard.credited, constants)
    summary = components.select("component_key")
    for part in (damage.summary, consequence.summary, plan.summary):
        summary = summary.join(part, on="component_key", how="left", maintain_order="left", validate="1:1")
    of_linings = lining_doubts(components, damage.factors)
    doubts = pl.concat([shard.doubts_about(components), damage.doubts, of_linings, consequence.doubts])
    risk = with_status(components.with_columns(summary.get_columns()), doubts).with_columns(rows_set_aside=0)
    made = {
        **damage.tables,
        **consequence.tables,
        **plan.tables,
        "component_risk": risk,
        "filled_cells": filled_cells(shard.filled, doubts, components),
        "register_gaps": register_gaps(components, doubts, shard.missing_cells),
        "peak_dates": damage.peak_dates,
        "links": _links(risk, damage.tables["damage_factors"]),
    }
    return Results(
        {name: with_component_ids(rows, components) for name, rows in made.items()},
        all_findings([doubt_findings(doubts, components), verify_findings(components)]),
    ).stored()


def merge_look_ups(tables: dict[str, list[pl.DataFrame]]) -> dict[str, pl.DataFrame]:
    """Rows that are about no one component are look-ups, which shards repeat."""
    return {name: pl.concat(pieces).unique(maintain_order=True) for name, pieces in tables.items()}


def _links(risk: pl.DataFrame, factors: pl.DataFrame) -> pl.DataFrame:
    largest = factors.group_by("component_key").agg(largest_df=pl.col("df").max())
    narrow = risk.select("component_key", *(name for name in LINK_SCHEMA if name != "largest_df"))
    return narrow.join(largest, on="component_key", how="left", maintain_order="left").select(LINK_SCHEMA.names())
