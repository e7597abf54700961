"""Hydrogen-induced cracking, stress-oriented or not, in wet H2S.

Units: ppm, pH, and per cent of sulfur.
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
        "hic_h2s",
        shifted(cracking.by_rules(constants, "hic_h2s"), pl.col("cyanide_shift")),
        "hic_h2s.csv: {environment} environment, {steel_sulfur_pct} % sulfur, seamless {seamless}, PWHT {pwht};"
        " shifted by {cyanide_shift}",
        steps=wet_h2s.environment(constants),
        assumptions=[cracking.WATER_PH, cracking.STEEL_SULFUR],
        monitored=True,
    )


MECHANISM = Mechanism(
    "hic_h2s",
    "Hydrogen-induced cracking in H2S",
    "cracking",
    conditions,
    procedure,
    scheme=cracking.STEEL_SCHEME,
    takes_susceptibility=True,
)
