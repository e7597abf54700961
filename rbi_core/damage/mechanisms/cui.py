"""Corrosion of steel under insulation.

Units: °C, and mm a year.
Source: API RP 581 (2016) Part 2, by way of api581-engine alone.
Manual: docs/method/damage.md#external-corrosion-bare-or-insulated
"""

from dataclasses import replace

import polars as pl

from rbi_core.arithmetic import smallest
from rbi_core.constants import Constants
from rbi_core.damage import outside_loss, service
from rbi_core.damage.compare import rounded_c
from rbi_core.damage.curves import Curves
from rbi_core.damage.mechanism import Condition, Mechanism, Procedure, Quantity, SpecialCase
from rbi_core.damage.rules import factor, product_in_words
from rbi_core.doubts import EXCESS_CREDIT, Doubt

# A reading through a port in the insulation says little of the metal under the rest of it.
UNSEEN = (
    Quantity("last_seen", pl.coalesce("last_c_or_better", "in_service_date")),
    Quantity(
        "unseen_since",
        pl.when("strict_credit")
        .then(smallest(pl.col("last_seen"), pl.col("thickness_date")))
        .otherwise("thickness_date"),
        "Corroding unseen since",
        equation=lambda row: (
            "the earlier of the reading and {last_seen}, the last A, B or C cui inspection or start of service "
            "(strict_credit)"
            if row["strict_credit"]
            else "the reading, as strict_credit is false"
        ),
    ),
)
READ_BUT_UNSEEN = Doubt(
    EXCESS_CREDIT,
    "insulation",
    pl.col("last_read_date") > pl.col("last_seen"),
    pl.format(
        "The wall was read on {}, but nothing shows that the metal under the insulation has been seen since {}. {} "
        "Record the last cui inspection, or make one.",
        "last_read_date",
        "last_seen",
        pl.when("strict_credit")
        .then(pl.lit("Corrosion under insulation is counted from that day."))
        .otherwise(pl.lit("Corrosion under insulation is counted only from the reading, as strict_credit is false.")),
    ),
)


def conditions(constants: Constants) -> list[Condition]:
    # A climate that an owner's table lacks must leave the factor null, not the mechanism unknown.
    unlisted = pl.when(pl.col("driver").is_not_null() & service.SURFACE_C.is_not_null()).then(True)
    corrodes = pl.coalesce(_listed_rate_mm_yr(constants, rounded_c(service.SURFACE_C)) > 0, unlisted)
    return [
        *service.EXPOSED,
        service.STEEL_OR_UNKNOWN,
        service.other_than_none("insulation"),
        service.on_surface_temperature(corrodes, "too hot or too cold for wet insulation", "external_driver"),
    ]


def procedure(constants: Constants) -> Procedure:
    built = outside_loss.outside_procedure([*_rate(constants), *UNSEEN], service.JACKET, since="unseen_since")
    return replace(built, doubts=[READ_BUT_UNSEEN])


def procedure_2008(constants: Constants) -> Procedure:
    built = outside_loss.outside_procedure_2008(
        constants, [*_rate(constants), *UNSEEN], service.JACKET, since="unseen_since"
    )
    return replace(built, doubts=[READ_BUT_UNSEEN])


def _listed_rate_mm_yr(constants: Constants, surface_c: pl.Expr) -> pl.Expr:
    curves = Curves(constants.table("damage/cui_rate"), "temperature_c", "rate_mm_yr", ["external_driver"])
    return curves.at(surface_c, curves.number(pl.col("driver")))


def _rate(constants: Constants) -> list[Quantity]:
    listed = _listed_rate_mm_yr(constants, service.SURFACE_C)
    jacket = (
        factor(constants, "insulation") * factor(constants, "insulation_condition") * factor(constants, "complexity")
    )
    rate = pl.col("table_rate_mm_yr") * pl.col("insulation_factor") * pl.col("wetting_factor")
    return [
        Quantity(
            "table_rate_mm_yr", listed, "Rate for the climate", "mm/yr", "cui_rate.csv for {driver} at {surface_c} C"
        ),
        Quantity(
            "insulation_factor",
            jacket,
            "Factor for the insulation",
            equation=product_in_words(constants, "insulation", "insulation_condition", "complexity"),
        ),
        outside_loss.WETTING,
        Quantity(
            "outside_rate_mm_yr",
            rate,
            "Corrosion rate",
            "mm/yr",
            "{table_rate_mm_yr} x {insulation_factor} x {wetting_factor}",
        ),
    ]


MECHANISM = Mechanism(
    "cui",
    "Corrosion under insulation",
    "external",
    conditions,
    procedure,
    special_cases=[SpecialCase(service.IS_2008, procedure_2008)],
    scheme=pl.lit("cui"),
)
