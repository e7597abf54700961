"""The brittle-fracture tables, which brittle fracture and temper embrittlement share.

Units: °C, K of margin, mm and MPa.
Source: API RP 581 (2016) Part 2, by way of api581-engine alone.
Manual: docs/method/damage.md#mechanisms-that-neither-age-nor-inspection-changes
"""

import polars as pl

from rbi_core.arithmetic import either
from rbi_core.constants import Constants
from rbi_core.damage.curves import Curves, on_surface
from rbi_core.damage.mechanism import Assumption, Quantity
from rbi_core.damage.service import METAL

IMPACT_CURVE = Assumption("impact_curve", "A")


def reference_temperature(constants: Constants) -> Quantity:
    table = constants.table("damage/reference_temperature")
    curves = Curves(table, "yield_strength_mpa", "temperature_c", ["steel", "impact_curve"])
    steel = either(METAL == "carbon_steel", pl.lit("carbon"), pl.lit("alloy"))
    # Without a yield strength, the curve's first row is its warmest, and so its worst.
    value = curves.at(pl.col("yield_strength_mpa").fill_null(0), curves.number(steel, pl.col("impact_curve")))
    basis = "reference_temperature.csv for {metal}, curve {impact_curve}, yield {yield_strength_mpa} MPa"
    return Quantity("reference_c", value, "Reference temperature", "C", basis)


def fracture_base(constants: Constants) -> Quantity:
    """The table's factor at `margin_k` above the reference temperature."""
    table = constants.table("damage/brittle_df")
    relieved, as_welded = (
        on_surface(
            table.filter(pl.col("pwht") == pwht),
            "df",
            margin_k=pl.col("margin_k"),
            thickness_mm=pl.col("nominal_thickness_mm"),
        )
        for pwht in ("yes", "no")
    )
    basis = "brittle_df.csv at {margin_k} K and {nominal_thickness_mm} mm, PWHT {pwht}"
    return Quantity("base_df", either(pl.col("pwht"), relieved, as_welded), "Base damage factor", equation=basis)
