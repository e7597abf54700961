"""Chloride cracking of austenitic stainless steel under insulation.

Units: °C.
Source: API RP 581 (2016) Part 2, by way of api581-engine alone. How insulation moves the level is from memory.
Manual: docs/method/damage.md#cracking
"""

import polars as pl

from rbi_core.arithmetic import either
from rbi_core.constants import Constants
from rbi_core.damage import cracking, outside_cracking, service
from rbi_core.damage.mechanism import Condition, Mechanism, Procedure, Quantity
from rbi_core.damage.susceptibility import shifted

COMPLEXITY_SHIFTS = {"low": -1, "average": 0, "high": 1}
CONDITION_SHIFTS = {"good": -1, "average": 0, "poor": 1}


def conditions(_: Constants) -> list[Condition]:
    return [*outside_cracking.CONDITIONS, service.other_than_none("insulation")]


def procedure(constants: Constants) -> Procedure:
    steps = (
        pl.col("complexity").replace_strict(COMPLEXITY_SHIFTS, default=None)
        + pl.col("insulation_condition").replace_strict(CONDITION_SHIFTS, default=None)
        + either(pl.col("chloride_free_insulation"), -1, 0)
    )
    shift = Quantity(
        "jacket_shift",
        steps,
        "Levels up for the insulation",
        equation="complexity {complexity}, condition {insulation_condition}, chloride-free {chloride_free_insulation}",
    )
    level = shifted(outside_cracking.level(constants, "cui_clscc"), pl.col("jacket_shift"))
    basis = outside_cracking.BASIS + "; shifted by {jacket_shift}"
    return cracking.cracking_procedure(
        constants, "cui_clscc", level, basis, steps=[shift], assumptions=service.JACKET, coated=True
    )


MECHANISM = Mechanism(
    "cui_clscc",
    "Chloride cracking under insulation",
    "external",
    conditions,
    procedure,
    scheme=outside_cracking.SCHEME,
    takes_susceptibility=True,
)
