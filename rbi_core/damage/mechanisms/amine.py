"""Cracking of steel in lean amine."""

import polars as pl

from rbi_core.constants import Constants
from rbi_core.damage import cracking, service
from rbi_core.damage.mechanism import Condition, Law, Mechanism, Quantity


def conditions(_: Constants) -> list[Condition]:
    return [service.STEEL, service.other_than_none("lean_amine")]


def law(constants: Constants) -> Law:
    heated = Quantity("heated", pl.col("heat_traced") | pl.col("steamed_out"))
    basis = "amine.csv: {lean_amine} at {hottest_c} C, PWHT {pwht}, traced or steamed out {heated}"
    return cracking.cracking_law(constants, "amine", cracking.by_rules(constants, "amine"), basis, steps=[heated])


MECHANISM = Mechanism(
    "amine", "Amine cracking", "cracking", conditions, law, scheme=cracking.STEEL_SCHEME, takes_susceptibility=True
)
