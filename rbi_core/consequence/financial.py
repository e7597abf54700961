"""What a failure costs: repair, surrounding plant, lost production, injuries and clean-up.

Units: the owner's currency, and days. The repair table is in US dollars.
Source: API RP 581 (2016) Level 1, by way of api581-engine alone.
Manual: docs/method/consequence.md#cost
"""

import polars as pl

from rbi_core.arithmetic import product
from rbi_core.consequence.holes import HOLES
from rbi_core.consequence.spill import with_environment_cost
from rbi_core.consequence.tank_bottom import RELATIVE_FLOOR_AREA
from rbi_core.constants import Constants
from rbi_core.doubts import is_faulty, or_default
from rbi_core.kinds import IS_BOTTOM, IS_COURSE
from rbi_core.tables import look_up

PRICES = ("production_cost_per_day", "equipment_cost_per_m2", "cost_per_injury", "cleanup_cost_per_m3")
COSTS = ("cost_repair", "cost_surroundings", "cost_outage", "cost_injury", "cost_environment")
RESULTS = (*COSTS, "outage_days", "financial_consequence")
DEFAULT_MATERIAL = "carbon_steel"

IS_COSTED = pl.any_horizontal(pl.col(PRICES).is_not_null()) | is_faulty("production_cost_per_day")


def rebuild_days(damage_usd: pl.Expr) -> pl.Expr:
    """The outage to rebuild damaged plant, from its cost in US dollars of 2001.

    Calculated independently: a million dollars take 10^1.242 days.

    >>> round(pl.select(rebuild_days(pl.lit(1e6))).item(), 1)
    17.5
    """
    return (damage_usd / 1e6).pow(0.585).mul(10**1.242)


def _material_factor(constants: Constants) -> pl.Expr:
    table = constants.table("consequence/material_costs")
    of_class = look_up(table, "factor", default_for_class=pl.col("metal_class"))
    otherwise = look_up(table, "factor", cost_material=pl.lit(DEFAULT_MATERIAL))
    class_unknown = pl.col("metal_class").is_null() & is_faulty("material_class", "material")
    return (
        pl.when(pl.col("cost_material").is_not_null())
        .then(look_up(table, "factor", cost_material=pl.col("cost_material")))
        .when(~is_faulty("cost_material") & ~class_unknown)
        .then(of_class.fill_null(otherwise))
    )


def _table_mean(column: str, constants: Constants, rupture_scale: pl.Expr) -> pl.Expr:
    """The mean over the holes of a column of the table of repair costs and outages."""
    table = constants.table("consequence/hole_costs")
    mean = pl.lit(0.0)
    for hole in HOLES:
        value = look_up(table.filter(hole=hole), column, component_type=pl.col("cost_type"))
        mean += product(pl.col(f"{hole}_weight"), value * rupture_scale if hole == "rupture" else value)
    return mean


def with_costs(costed: pl.DataFrame, constants: Constants) -> pl.DataFrame:
    """Adds the RESULTS to components that have a price, from their mean areas and released mass."""
    index = pl.col("cost_index")
    surroundings = product(pl.col("area_damage_m2"), pl.col("equipment_cost_per_m2"))
    injuries = product(pl.col("area_injury_m2"), pl.col("population_density_per_m2"), pl.col("cost_per_injury"))
    floor_scale = pl.when(IS_BOTTOM).then(RELATIVE_FLOOR_AREA).otherwise(1.0)
    finite = pl.when(pl.col(RESULTS).is_finite()).then(pl.col(RESULTS))
    return (
        with_environment_cost(costed, constants)
        .with_columns(
            metal_class=or_default("material_class", pl.col("steel_family")),
            cost_type=pl.when(IS_COURSE).then(pl.lit("COURSE")).otherwise("component_type"),
            cost_surroundings=pl.when(IS_BOTTOM).then(0.0).otherwise(surroundings),
            cost_injury=pl.when(IS_BOTTOM).then(0.0).otherwise(injuries),
        )
        .with_columns(
            material_factor=_material_factor(constants),
            mean_repair_usd=_table_mean("repair_cost_usd", constants, floor_scale),
            mean_outage_days=_table_mean("outage_days", constants, pl.lit(1.0)),
            rebuild_days=rebuild_days(pl.col("cost_surroundings") / index),
        )
        .with_columns(
            cost_repair=product(pl.col("mean_repair_usd"), pl.col("material_factor"), index),
            outage_days=product(pl.col("mean_outage_days"), pl.col("outage_multiplier")) + pl.col("rebuild_days"),
        )
        .with_columns(cost_outage=product(pl.col("outage_days"), pl.col("production_cost_per_day")))
        .with_columns(financial_consequence=sum((pl.col(cost) for cost in COSTS), start=pl.lit(0.0)))
        .with_columns(finite)
    )
