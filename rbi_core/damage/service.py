"""The metal, temperatures and exposure that several mechanisms read, and the conditions on them.

Units: °C, kPa, and mole per cent.
Source: the screening of API RP 581 (2016) Part 2, by way of published papers and api581-engine.
Manual: docs/method/damage.md#screening
"""

import polars as pl

from rbi_core.damage.compare import above, rounded_c
from rbi_core.damage.mechanism import Assumption, Condition
from rbi_core.doubts import BAD, Doubt, is_faulty, or_default
from rbi_core.kinds import IS_KNOWN_BOTTOM, IS_TANK
from rbi_core.units import ATMOSPHERE_KPA

STEELS = ("carbon_steel", "c_half_mo", "low_alloy")

METAL = pl.col("metal")
HOTTEST_C = pl.col("hottest_c")
SURFACE_C = pl.col("surface_c")
IS_2008 = pl.col("edition") == "2008"

WEATHER = Assumption("external_driver", "temperate", matters=~IS_KNOWN_BOTTOM)
COLDEST_ABOVE_HOTTEST = Doubt(
    BAD,
    "min_temperature_c",
    rounded_c(pl.col("min_temperature_c"))
    > rounded_c(pl.max_horizontal("max_temperature_c", "operating_temperature_c")),
    "The coldest that the metal gets is above the hottest that it runs. Check the temperatures and their units.",
)
JACKET = (Assumption("insulation_condition", "average"), Assumption("complexity", "average"))
# The columns of `with_service` that hold a cell, or what replaces it when it is blank.
STAND_INS = {
    "material_class": "metal",
    "max_temperature_c": "hottest_c",
    "surface_temperature_c": "surface_c",
    "external_driver": "driver",
}


def with_service(components: pl.DataFrame) -> pl.DataFrame:
    """Adds the columns that stand for a cell or what replaces it. Each is null if that cell is faulty."""
    operating_c = pl.col("operating_temperature_c")
    hottest_c = pl.max_horizontal("max_temperature_c", operating_c)
    return components.with_columns(
        metal=or_default("material_class", pl.col("steel_family").cast(pl.String)),
        hottest_c=pl.when(~is_faulty("max_temperature_c")).then(rounded_c(hottest_c)),
        surface_c=or_default("surface_temperature_c", operating_c),
        driver=WEATHER.filled,
    )


def partial_pressure_kpa(mole_pct: str) -> pl.Expr:
    """A tank needs no operating pressure: without one, it is atmospheric."""
    pressure_kpag = or_default("operating_pressure_kpag", pl.when(IS_TANK).then(0.0))
    return pl.col(mole_pct) / 100 * (pressure_kpag + ATMOSPHERE_KPA)


def made_of(*classes: str) -> Condition:
    why_not = f"material_class is not {' or '.join(classes)}"
    return Condition(METAL.is_in(classes), ("material_class",), why_not, fallbacks=("material",))


def present(column: str) -> Condition:
    return Condition(pl.col(column) > 0, (column,), f"{column} is 0")


def flagged(column: str) -> Condition:
    return Condition(pl.col(column), (column,), f"{column} is no")


def other_than_none(column: str) -> Condition:
    return Condition(pl.col(column) != "none", (column,), f"{column} is none")


def needed(column: str) -> Condition:
    """It never fails, but leaves the mechanism unknown without this cell."""
    return Condition(pl.when(pl.col(column).is_not_null()).then(True), (column,), "")


def on_hottest(holds: pl.Expr, complaint: str) -> Condition:
    why_not = f"the higher of max_temperature_c and operating_temperature_c is {complaint}"
    return Condition(holds, ("max_temperature_c", "operating_temperature_c"), why_not)


def hotter_than(limit_c: float) -> Condition:
    return on_hottest(above(HOTTEST_C, limit_c), f"not above {limit_c} C")


def hottest_between(lowest_c: float, highest_c: float) -> Condition:
    return on_hottest(HOTTEST_C.is_between(lowest_c, highest_c), f"outside {lowest_c} to {highest_c} C")


def on_surface_temperature(holds: pl.Expr, complaint: str, *others: str) -> Condition:
    why_not = f"surface_temperature_c, or else operating_temperature_c, is {complaint}"
    return Condition(holds, ("surface_temperature_c", "operating_temperature_c", *others), why_not)


STEEL = made_of(*STEELS)
AUSTENITIC = made_of("austenitic_stainless")
STEEL_OR_UNKNOWN = Condition(
    pl.coalesce(STEEL.holds, pl.when(~is_faulty("material_class", "material")).then(True)),
    STEEL.columns,
    STEEL.why_not,
    STEEL.fallbacks,
)
EXPOSED = (
    Condition(pl.col("driver") != "none", ("external_driver",), "external_driver is none"),
    Condition(
        ~IS_KNOWN_BOTTOM, ("component_type",), "component_type is a tank bottom, which the weather does not reach"
    ),
)
