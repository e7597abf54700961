"""Sigma-phase embrittlement of austenitic stainless steel.

Units: °C.
Source: API RP 581 (2016) Part 2, by way of api581-engine alone.
Manual: docs/method/damage.md#mechanisms-that-neither-age-nor-inspection-changes
"""

import polars as pl

from rbi_core.constants import Constants
from rbi_core.damage import service
from rbi_core.damage.curves import Curves
from rbi_core.damage.mechanism import Assumption, Condition, Mechanism, Procedure, Quantity

CONTENT = Assumption("sigma_content", "high")


def conditions(_: Constants) -> list[Condition]:
    return [service.AUSTENITIC, service.hottest_between(593, 927), service.needed("min_temperature_c")]


def procedure(constants: Constants) -> Procedure:
    curves = Curves(constants.table("damage/sigma_df"), "temperature_c", "df", ["sigma_content"])
    df = curves.at(pl.col("min_temperature_c"), curves.number(pl.col("sigma_content")))
    basis = "sigma_df.csv for {sigma_content} content at {min_temperature_c} C"
    return Procedure([Quantity("df", df, "Damage factor", equation=basis)], assumptions=[CONTENT])


MECHANISM = Mechanism("sigma", "Sigma-phase embrittlement", "embrittlement", conditions, procedure)
