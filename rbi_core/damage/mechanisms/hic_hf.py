"""Hydrogen-induced cracking, stress-oriented or not, in hydrofluoric acid.

Units: per cent of sulfur.
Source: API RP 581 (2016) Part 2, by way of api581-engine alone.
Manual: docs/method/damage.md#cracking
"""

from rbi_core.constants import Constants
from rbi_core.damage import cracking, service
from rbi_core.damage.mechanism import Condition, Mechanism, Procedure


def conditions(_: Constants) -> list[Condition]:
    return [service.STEEL, service.flagged("hf_present")]


def procedure(constants: Constants) -> Procedure:
    level = cracking.by_rules(constants, "hic_hf")
    basis = "hic_hf.csv: {steel_sulfur_pct} % sulfur, seamless {seamless}, PWHT {pwht}"
    return cracking.cracking_procedure(
        constants, "hic_hf", level, basis, assumptions=[cracking.STEEL_SULFUR], monitored=True
    )


MECHANISM = Mechanism(
    "hic_hf",
    "Hydrogen-induced cracking in HF",
    "cracking",
    conditions,
    procedure,
    scheme=cracking.STEEL_SCHEME,
    takes_susceptibility=True,
)
