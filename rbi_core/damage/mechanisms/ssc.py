"""Sulfide stress cracking of hard welds in wet H2S.

Units: ppm, pH and Brinell hardness.
Source: API RP 581 (2016) Part 2, by way of api581-engine alone.
Manual: docs/method/damage.md#cracking
"""

import polars as pl

from rbi_core.constants import Constants
from rbi_core.damage import cracking, service, wet_h2s
from rbi_core.damage.mechanism import Condition, Mechanism, Procedure
from rbi_core.damage.susceptibility import shifted


def conditions(_: Constants) -> list[Condition]:
    return [service.STEEL, service.present("h2s_in_water_ppm")]


def procedure(constants: Constants) -> Procedure:
    return cracking.cracking_procedure(
        constants,
        "ssc",
        shifted(cracking.by_rules(constants, "ssc"), pl.col("cyanide_shift")),
        "ssc.csv: {environment} environment, {hardness_hb} HB, PWHT {pwht}; shifted by {cyanide_shift}",
        steps=wet_h2s.environment(constants),
        assumptions=[cracking.WATER_PH, cracking.HARDNESS],
    )


MECHANISM = Mechanism(
    "ssc",
    "Sulfide stress cracking",
    "cracking",
    conditions,
    procedure,
    scheme=cracking.STEEL_SCHEME,
    takes_susceptibility=True,
)
