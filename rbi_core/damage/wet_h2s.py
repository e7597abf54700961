"""The severity of a wet H2S service, which sulfide stress cracking and hydrogen-induced cracking share.

Units: ppm and pH.
Source: API RP 581 (2016) Part 2, by way of api581-engine alone.
Manual: docs/method/damage.md#cracking
"""

import polars as pl

from rbi_core.arithmetic import either
from rbi_core.constants import Constants
from rbi_core.damage.compare import above
from rbi_core.damage.mechanism import Quantity
from rbi_core.damage.rules import first_match


def environment(constants: Constants) -> list[Quantity]:
    """Steps to `environment`, and to `cyanide_shift`: the levels by which cyanides raise the susceptibility."""
    severity = first_match(constants.table("damage/wet_h2s"), "environment")
    poisoned = pl.col("cyanides") & above(pl.col("water_ph"), 8.3) & above(pl.col("h2s_in_water_ppm"), 1000)
    return [
        Quantity("environment", severity, "Environment", "", "wet_h2s.csv: {h2s_in_water_ppm} ppm at pH {water_ph}"),
        Quantity("cyanide_shift", either(poisoned, 1, 0), "Levels up for cyanides", "", "cyanides {cyanides}"),
    ]
