"""Embrittlement of ferritic stainless steel near 885 F (475 C).

Units: °C, and K of margin.
Source: API RP 581 (2016) Part 2, by way of api581-engine alone.
Manual: docs/method/damage.md#mechanisms-that-neither-age-nor-inspection-changes
"""

import polars as pl

from rbi_core.arithmetic import either
from rbi_core.constants import Constants
from rbi_core.damage import service
from rbi_core.damage.compare import above, rounded_c
from rbi_core.damage.curves import Curves
from rbi_core.damage.mechanism import Condition, Mechanism, Procedure, Quantity

REFERENCE_C = 28
TOUGH_MARGIN_K = 56


def conditions(_: Constants) -> list[Condition]:
    return [
        service.made_of("ferritic_stainless"),
        service.hottest_between(371, 566),
        service.needed("min_temperature_c"),
    ]


def procedure(constants: Constants) -> Procedure:
    curve = Curves(constants.table("damage/embrittlement_885_df"), "margin_k", "df")
    margin_k = pl.col("margin_k")
    df = either(above(rounded_c(margin_k), TOUGH_MARGIN_K), 0.0, curve.at(margin_k))
    return Procedure(
        [
            Quantity("margin_k", pl.col("min_temperature_c") - REFERENCE_C, "Margin", "K", "{min_temperature_c} - 28"),
            Quantity("df", df, "Damage factor", equation="embrittlement_885_df.csv at {margin_k} K; 0 above 56 K"),
        ]
    )


MECHANISM = Mechanism("embrittlement_885", "885 F embrittlement", "embrittlement", conditions, procedure)
