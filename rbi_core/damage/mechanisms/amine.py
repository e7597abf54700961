"""Cracking of steel in lean amine.

Units: °C.
Source: API RP 581 (2016) Part 2, by way of api581-engine alone.
Manual: docs/method/damage.md#cracking
"""

import polars as pl

from rbi_core.constants import Constants
from rbi_core.damage import cracking, service
from rbi_core.damage.mechanism import Condition, Mechanism, Procedure, Quantity


def conditions(_: Constants) -> list[Condition]:
    return [service.STEEL, service.other_than_none("lean_amine")]


def procedure(constants: Constants) -> Procedure:
    heated = Quantity("heated", pl.col("heat_traced") | pl.col("steamed_out"))
    basis = "amine.csv: {lean_amine} at {hottest_c} C, PWHT {pwht}, traced or steamed out {heated}"
    return cracking.cracking_procedure(constants, "amine", cracking.by_rules(constants, "amine"), basis, steps=[heated])


MECHANISM = Mechanism(
    "amine",
    "Amine cracking",
    "cracking",
    conditions,
    procedure,
    scheme=cracking.STEEL_SCHEME,
    takes_susceptibility=True,
)
