"""Atmospheric corrosion of bare steel.

Units: °C, and mm a year.
Source: API RP 581 (2016) Part 2, by way of published papers and api581-engine.
Manual: docs/method/damage.md#external-corrosion-bare-or-insulated
"""

import polars as pl

from rbi_core.arithmetic import either
from rbi_core.constants import Constants
from rbi_core.damage import outside_loss, service
from rbi_core.damage.compare import rounded_c
from rbi_core.damage.curves import Curves
from rbi_core.damage.mechanism import Condition, Mechanism, Procedure, Quantity, SpecialCase
from rbi_core.doubts import or_default

RATE_SUFFIX = "_mm_yr"
TEMPERATURE_C = pl.col("operating_temperature_c")


def climate_rate_mm_yr(constants: Constants, driver: pl.Expr, temperature_c: pl.Expr) -> pl.Expr:
    """The rate for that climate and metal temperature. Outside the table it is 0."""
    table = constants.table("external_rates").unpivot(index="temperature_c", variable_name="header")
    curves = Curves(table, "temperature_c", "value", ["header"])
    listed_c = table["temperature_c"].to_list()
    in_table = rounded_c(temperature_c).is_between(min(listed_c), max(listed_c))
    return either(in_table, curves.at(temperature_c, curves.number(driver + RATE_SUFFIX)), 0.0)


def conditions(constants: Constants) -> list[Condition]:
    # Only the cell rules it out, not the family of `material`: a register without the cell keeps its results.
    steel = or_default("material_class", "carbon_steel").is_in(service.STEELS)
    corrodes = climate_rate_mm_yr(constants, pl.col("driver"), rounded_c(TEMPERATURE_C)) > 0
    return [
        *service.EXPOSED,
        Condition(steel, service.STEEL.columns, service.STEEL.why_not),
        Condition(or_default("insulation", "none") == "none", ("insulation",), "insulation covers it"),
        Condition(
            corrodes,
            ("operating_temperature_c", "external_driver"),
            "the weather does not corrode steel at this operating_temperature_c",
        ),
    ]


def procedure(constants: Constants) -> Procedure:
    return outside_loss.outside_procedure(_rate(constants))


def procedure_2008(constants: Constants) -> Procedure:
    return outside_loss.outside_procedure_2008(constants, _rate(constants))


def _rate(constants: Constants) -> list[Quantity]:
    listed = climate_rate_mm_yr(constants, pl.col("driver"), TEMPERATURE_C)
    rate = pl.col("table_rate_mm_yr") * pl.col("wetting_factor")
    return [
        Quantity(
            "table_rate_mm_yr",
            listed,
            "Rate for the climate",
            "mm/yr",
            "external_rates.csv for {driver} at {operating_temperature_c} C",
        ),
        outside_loss.WETTING,
        Quantity("outside_rate_mm_yr", rate, "Corrosion rate", "mm/yr", "{table_rate_mm_yr} x {wetting_factor}"),
    ]


MECHANISM = Mechanism(
    "external",
    "External corrosion",
    "external",
    conditions,
    procedure,
    special_cases=[SpecialCase(service.IS_2008, procedure_2008)],
    scheme=pl.lit("external"),
)
