"""Temper embrittlement of low-alloy steel.

Units: °C, K of margin, mm and MPa.
Source: API RP 581 (2016) Part 2, by way of api581-engine alone.
Manual: docs/method/damage.md#mechanisms-that-neither-age-nor-inspection-changes
"""

import polars as pl

from rbi_core.constants import Constants
from rbi_core.damage import service, toughness
from rbi_core.damage.mechanism import Assumption, Condition, Mechanism, Procedure, Quantity

_year = pl.col("in_service_date").dt.year()
# Steels have grown cleaner, so newer ones lose less toughness.
_shift_k = (
    pl.when(_year <= 1972)
    .then(177.0)
    .when(_year <= 1980)
    .then(149.0)
    .when(_year <= 1988)
    .then(121.0)
    .when(_year > 1988)
    .then(66.0)
)
SHIFT = Assumption("fatt_shift_k", _shift_k, in_words="the usual shift for its in-service year")


def conditions(_: Constants) -> list[Condition]:
    return [service.made_of("low_alloy"), service.hottest_between(343, 577), service.needed("min_temperature_c")]


def procedure(constants: Constants) -> Procedure:
    margin = pl.col("min_temperature_c") - pl.col("reference_c") - pl.col("fatt_shift_k")
    fixed = [
        toughness.reference_temperature(constants),
        Quantity("margin_k", margin, "Margin", "K", "{min_temperature_c} - {reference_c} - {fatt_shift_k}"),
        toughness.fracture_base(constants),
        Quantity("df", pl.col("base_df"), "Damage factor", equation="{base_df}"),
    ]
    return Procedure(fixed, assumptions=[toughness.IMPACT_CURVE, SHIFT])


MECHANISM = Mechanism("temper", "Temper embrittlement", "temper", conditions, procedure)
