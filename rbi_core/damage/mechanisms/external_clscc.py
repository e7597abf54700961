"""Chloride cracking of bare austenitic stainless steel, from outside.

Units: °C.
Source: API RP 581 (2016) Part 2, by way of api581-engine alone.
Manual: docs/method/damage.md#cracking
"""

import polars as pl

from rbi_core.constants import Constants
from rbi_core.damage import cracking, outside_cracking
from rbi_core.damage.mechanism import Condition, Mechanism, Procedure


def conditions(_: Constants) -> list[Condition]:
    bare = Condition(pl.col("insulation") == "none", ("insulation",), "insulation covers it")
    return [*outside_cracking.CONDITIONS, bare]


def procedure(constants: Constants) -> Procedure:
    level = outside_cracking.level(constants, "external_clscc")
    return cracking.cracking_procedure(constants, "external_clscc", level, outside_cracking.BASIS, coated=True)


MECHANISM = Mechanism(
    "external_clscc",
    "External chloride cracking",
    "external",
    conditions,
    procedure,
    scheme=outside_cracking.SCHEME,
    takes_susceptibility=True,
)
