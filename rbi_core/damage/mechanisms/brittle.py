"""Brittle fracture of steel that gets colder than it was designed for.

Units: °C, K of margin, mm and MPa.
Source: API RP 581 (2016) Part 2, by way of api581-engine alone.
Manual: docs/method/damage.md#mechanisms-that-neither-age-nor-inspection-changes
"""

import polars as pl

from rbi_core.arithmetic import either
from rbi_core.constants import Constants
from rbi_core.damage import service, toughness
from rbi_core.damage.compare import above, below, rounded_c
from rbi_core.damage.mechanism import Condition, Mechanism, Procedure, Quantity
from rbi_core.doubts import is_blank

THIN_MM = 12.7
PROVEN_MM = 50.8
SERVICE_CREDIT = 0.01


def conditions(_: Constants) -> list[Condition]:
    too_cold = is_blank("mdmt_c") | below(rounded_c(pl.col("min_temperature_c")), rounded_c(pl.col("mdmt_c")))
    return [
        service.STEEL,
        service.needed("min_temperature_c"),
        Condition(too_cold, ("min_temperature_c", "mdmt_c"), "min_temperature_c is not below mdmt_c"),
    ]


def procedure(constants: Constants) -> Procedure:
    wall_mm = pl.col("nominal_thickness_mm")
    is_credited = ~above(wall_mm, THIN_MM) | (~above(wall_mm, PROVEN_MM) & pl.col("proven_service"))
    margin = pl.col("min_temperature_c") - pl.col("reference_c")
    fixed = [
        toughness.reference_temperature(constants),
        Quantity("margin_k", margin, "Margin", "K", "{min_temperature_c} - {reference_c}"),
        toughness.fracture_base(constants),
        Quantity(
            "service_factor",
            either(is_credited, SERVICE_CREDIT, 1.0),
            "Credit for a thin wall or proven service",
            equation="0.01 up to 12.7 mm, or up to 50.8 mm if proven; "
            "{nominal_thickness_mm} mm, proven {proven_service}",
        ),
        Quantity(
            "df", pl.col("base_df") * pl.col("service_factor"), "Damage factor", "", "{base_df} x {service_factor}"
        ),
    ]
    return Procedure(fixed, assumptions=[toughness.IMPACT_CURVE])


MECHANISM = Mechanism("brittle", "Brittle fracture", "brittle", conditions, procedure)
