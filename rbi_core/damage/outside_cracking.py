"""What chloride cracking from outside has in common, bare or insulated.

Units: °C.
Source: API RP 581 (2016) Part 2, by way of api581-engine alone.
Manual: docs/method/damage.md#cracking
"""

import polars as pl

from rbi_core.constants import Constants
from rbi_core.damage import service
from rbi_core.damage.compare import rounded_c
from rbi_core.damage.rules import first_match

SCHEME = pl.lit("outside_cracking")
BASIS = "external_clscc.csv for {driver} at {surface_c} C"
CONDITIONS = (
    *service.EXPOSED,
    service.AUSTENITIC,
    service.on_surface_temperature(rounded_c(service.SURFACE_C).is_between(49, 149), "outside 49 to 149 C"),
)


def level(constants: Constants, mechanism: str) -> pl.Expr:
    return first_match(
        constants.table("damage/external_clscc"),
        "susceptibility",
        mechanism=pl.lit(mechanism),
        external_driver=pl.col("driver"),
        surface_temperature_c=rounded_c(service.SURFACE_C),
    )
