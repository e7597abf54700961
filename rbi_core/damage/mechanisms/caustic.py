"""Caustic cracking of steel.

Units: °C, and per cent of NaOH.
Source: API RP 581 (2016) Part 2, by way of api581-engine alone. The line at which cracking starts is from memory.
Manual: docs/method/damage.md#cracking
"""

import polars as pl

from rbi_core.constants import Constants
from rbi_core.damage import cracking, service
from rbi_core.damage.compare import above, rounded_c
from rbi_core.damage.mechanism import Condition, Mechanism, Procedure, Quantity


def conditions(_: Constants) -> list[Condition]:
    return [service.STEEL, service.present("naoh_pct")]


def procedure(constants: Constants) -> Procedure:
    line_c = rounded_c(82 - 0.72 * pl.col("naoh_pct").clip(upper_bound=50))
    above_line = Quantity(
        "above_line",
        above(service.HOTTEST_C, line_c),
        "Above the caustic service line",
        equation="{hottest_c} C against 82 - 0.72 x min({naoh_pct}, 50)",
    )
    level = cracking.by_rules(constants, "caustic")
    basis = "caustic.csv: {naoh_pct} % NaOH, PWHT {pwht}, traced {heat_traced}, steamed out {steamed_out}"
    return cracking.cracking_procedure(constants, "caustic", level, basis, steps=[above_line])


MECHANISM = Mechanism(
    "caustic",
    "Caustic cracking",
    "cracking",
    conditions,
    procedure,
    scheme=cracking.STEEL_SCHEME,
    takes_susceptibility=True,
)
