"""Chloride stress corrosion cracking of austenitic stainless steel, from inside.

Units: °C, ppm and pH.
Source: API RP 581 (2016) Part 2, by way of api581-engine alone.
Manual: docs/method/damage.md#cracking
"""

from rbi_core.constants import Constants
from rbi_core.damage import cracking, service
from rbi_core.damage.mechanism import Condition, Mechanism, Procedure


def conditions(_: Constants) -> list[Condition]:
    return [service.AUSTENITIC, service.present("chloride_ppm"), service.hotter_than(38)]


def procedure(constants: Constants) -> Procedure:
    level = cracking.by_rules(constants, "clscc")
    basis = "clscc.csv: {chloride_ppm} ppm at pH {water_ph} and {hottest_c} C"
    return cracking.cracking_procedure(constants, "clscc", level, basis, assumptions=[cracking.WATER_PH])


MECHANISM = Mechanism(
    "clscc",
    "Chloride cracking",
    "cracking",
    conditions,
    procedure,
    scheme=cracking.ALLOY_SCHEME,
    takes_susceptibility=True,
)
