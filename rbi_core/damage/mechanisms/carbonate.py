"""Alkaline carbonate cracking of steel.

Units: ppm and pH.
Source: API RP 581 (2016) Part 2, by way of api581-engine alone.
Manual: docs/method/damage.md#cracking
"""

from rbi_core.constants import Constants
from rbi_core.damage import cracking, service
from rbi_core.damage.compare import above
from rbi_core.damage.mechanism import Condition, Mechanism, Procedure


def conditions(_: Constants) -> list[Condition]:
    alkaline = Condition(above(cracking.WATER_PH.filled, 7.5), ("water_ph",), "water_ph is not above 7.5")
    return [service.STEEL, service.present("carbonate_ppm"), alkaline]


def procedure(constants: Constants) -> Procedure:
    level = cracking.by_rules(constants, "carbonate")
    basis = "carbonate.csv: {carbonate_ppm} ppm at pH {water_ph}, PWHT {pwht}"
    return cracking.cracking_procedure(constants, "carbonate", level, basis, assumptions=[cracking.WATER_PH])


MECHANISM = Mechanism(
    "carbonate",
    "Carbonate cracking",
    "cracking",
    conditions,
    procedure,
    scheme=cracking.STEEL_SCHEME,
    takes_susceptibility=True,
)
