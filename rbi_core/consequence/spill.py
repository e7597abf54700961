"""What it costs to clean up a spill.

Units: m³, and the owner's currency. The spill table is in US dollars.
Source: API RP 581 (2016) Level 1, by way of api581-engine alone.
Manual: docs/method/consequence.md#cost, docs/method/consequence.md#tank-spills
"""

import polars as pl

from rbi_core.arithmetic import blend, product
from rbi_core.consequence.fluid import DENSITY_KG_M3
from rbi_core.consequence.tank_course import VOLUME_M3
from rbi_core.constants import Constants
from rbi_core.dates import TOLERANCE
from rbi_core.doubts import or_default
from rbi_core.kinds import IS_BOTTOM, IS_COURSE, IS_TANK
from rbi_core.tables import look_up

DEFAULT_SENSITIVITY = "medium"
IS_WATER = pl.col("fluid") == "Water"


def _unevaporated_fraction(constants: Constants) -> pl.Expr:
    """0 where nothing is left to clean up: a gas, a fluid that is not listed, or one that ignites by itself."""
    evaporated = look_up(constants.table("consequence/evaporation"), "evaporated_fraction", fluid=pl.col("fluid"))
    autoignition_c = pl.col("autoignition_c")
    burns = autoignition_c.is_not_null() & (pl.col("operating_temperature_c") >= autoignition_c - TOLERANCE)
    vanishes = (pl.col("fluid").is_not_null() & evaporated.is_null()) | (pl.col("final_phase") == "gas") | burns
    return pl.when(vanishes).then(0.0).when(~vanishes).then(1 - evaporated)


def _place_cost_per_m3(place: str, constants: Constants) -> pl.Expr:
    costs = constants.table("consequence/spill_costs").filter(place=place)
    cost_usd = look_up(costs, "cost_usd_per_m3", environmental_sensitivity=pl.col("sensitivity"))
    return cost_usd * pl.col("cost_index")


def with_environment_cost(costed: pl.DataFrame, constants: Constants) -> pl.DataFrame:
    """Adds `cost_environment`, from the mean `released_mass_kg`, or a bottom's `leak_m3` and `groundwater_fraction`."""
    dike, onsite, offsite, water, subsoil, groundwater = (
        _place_cost_per_m3(place, constants)
        for place in ("dike", "onsite", "offsite", "water", "subsoil", "groundwater")
    )
    beyond_site = blend(or_default("spill_offsite_pct", 0.0) / 100, offsite, water)
    beyond_dike = blend(or_default("spill_onsite_pct", 0.0) / 100, onsite, beyond_site)
    released_m3 = pl.col("released_mass_kg") / DENSITY_KG_M3
    surface = pl.col("surface_cost_per_m3")
    floor_cost = blend(pl.col("rupture_weight"), VOLUME_M3 * surface, pl.col("leak_m3") * pl.col("ground_cost_per_m3"))
    return (
        costed.with_columns(
            unevaporated_fraction=_unevaporated_fraction(constants),
            sensitivity=or_default("environmental_sensitivity", DEFAULT_SENSITIVITY),
        )
        .with_columns(
            spill_m3=product(released_m3, pl.col("unevaporated_fraction")),
            surface_cost_per_m3=blend(pl.col("dike_escape_pct") / 100, beyond_dike, dike),
            ground_cost_per_m3=blend(pl.col("groundwater_fraction"), groundwater, subsoil),
        )
        .with_columns(
            cost_environment=pl.when(~IS_TANK)
            .then(product(pl.col("spill_m3"), pl.col("cleanup_cost_per_m3")))
            .when(IS_TANK & IS_WATER)
            .then(0.0)
            .when(IS_COURSE)
            .then(released_m3 * surface)
            .when(IS_BOTTOM)
            .then(floor_cost)
        )
    )
