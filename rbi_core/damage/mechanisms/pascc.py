"""Polythionic acid cracking of sensitised alloys, during a shutdown.

Units: °C.
Source: API RP 581 (2016) Part 2, by way of api581-engine alone.
Manual: docs/method/damage.md#cracking
"""

import polars as pl

from rbi_core.arithmetic import either
from rbi_core.constants import Constants
from rbi_core.damage import cracking, service
from rbi_core.damage.mechanism import Assumption, Condition, Mechanism, Procedure
from rbi_core.damage.susceptibility import shifted

ALLOY_GRADE = Assumption("alloy_grade", "h_grade")


def conditions(_: Constants) -> list[Condition]:
    return [service.made_of("austenitic_stainless", "nickel_alloy"), service.flagged("sulfur_exposure")]


def procedure(constants: Constants) -> Procedure:
    level = shifted(cracking.by_rules(constants, "pascc"), either(pl.col("downtime_protection"), -1, 0))
    basis = "pascc.csv: {alloy_grade} at {hottest_c} C; one lower if protected in downtime ({downtime_protection})"
    return cracking.cracking_procedure(constants, "pascc", level, basis, assumptions=[ALLOY_GRADE])


MECHANISM = Mechanism(
    "pascc",
    "Polythionic acid cracking",
    "cracking",
    conditions,
    procedure,
    scheme=cracking.ALLOY_SCHEME,
    takes_susceptibility=True,
)
