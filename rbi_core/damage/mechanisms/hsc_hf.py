"""Hydrogen stress cracking of hard welds in hydrofluoric acid.

Units: Brinell hardness.
Source: API RP 581 (2016) Part 2, by way of api581-engine alone.
Manual: docs/method/damage.md#cracking
"""

from rbi_core.constants import Constants
from rbi_core.damage import cracking, service
from rbi_core.damage.mechanism import Condition, Mechanism, Procedure


def conditions(_: Constants) -> list[Condition]:
    return [service.STEEL, service.flagged("hf_present")]


def procedure(constants: Constants) -> Procedure:
    level = cracking.by_rules(constants, "hsc_hf")
    basis = "hsc_hf.csv: {hardness_hb} HB, PWHT {pwht}"
    return cracking.cracking_procedure(constants, "hsc_hf", level, basis, assumptions=[cracking.HARDNESS])


MECHANISM = Mechanism(
    "hsc_hf",
    "Hydrogen stress cracking in HF",
    "cracking",
    conditions,
    procedure,
    scheme=cracking.STEEL_SCHEME,
    takes_susceptibility=True,
)
