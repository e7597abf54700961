"""High-temperature hydrogen attack.

Units: °C, K of margin, and kPa of hydrogen.
Source: API RP 581 (2016) Part 2. The margins are from memory, and the owner reads the limit from API 941.
Manual: docs/method/damage.md#mechanisms-that-neither-age-nor-inspection-changes
"""

import polars as pl

from rbi_core.arithmetic import either
from rbi_core.constants import Constants
from rbi_core.damage import service
from rbi_core.damage.compare import above, rounded_c
from rbi_core.damage.mechanism import Condition, Mechanism, Procedure, Quantity
from rbi_core.damage.rules import factor
from rbi_core.damage.susceptibility import given_or

LOWEST_HYDROGEN_KPA, LOWEST_C = 345, 177
# The level up to each margin below the API 941 limit; beyond the last it is `none`.
LEVELS_BY_MARGIN_K = {0: "high", 28: "medium", 56: "low"}


def conditions(_: Constants) -> list[Condition]:
    pressed = above(service.partial_pressure_kpa("h2_mol_pct"), LOWEST_HYDROGEN_KPA)
    has_limit = (service.METAL != "low_alloy") | service.needed("htha_limit_c").holds
    return [
        service.STEEL,
        service.hotter_than(LOWEST_C),
        service.present("h2_mol_pct"),
        Condition(
            pressed,
            ("h2_mol_pct", "operating_pressure_kpag"),
            f"h2_mol_pct and operating_pressure_kpag give at most {LOWEST_HYDROGEN_KPA} kPa of hydrogen",
        ),
        Condition(pl.when(has_limit).then(True), ("htha_limit_c", "material_class"), "", fallbacks=("material",)),
    ]


def procedure(constants: Constants) -> Procedure:
    by_margin = pl.when(pl.col("margin_k").is_not_null()).then(pl.lit("none")).otherwise(None)
    for margin_k, level in reversed(LEVELS_BY_MARGIN_K.items()):
        by_margin = pl.when(~above(pl.col("margin_k"), margin_k)).then(pl.lit(level)).otherwise(by_margin)
    derived = either(service.METAL == "low_alloy", by_margin, pl.lit("high"))
    margin = rounded_c(pl.col("htha_limit_c")) - service.HOTTEST_C
    return Procedure(
        [
            Quantity("margin_k", margin, "Margin below the API 941 limit", "K", "{htha_limit_c} - {hottest_c}"),
            *given_or(
                "htha",
                derived,
                "{metal}: high, but low alloy is medium above a margin of 0 K, low above 28, none above 56",
            ),
            Quantity(
                "df",
                factor(constants, "htha_susceptibility", pl.col("susceptibility")),
                "Damage factor",
                equation="factors.csv for {susceptibility}",
            ),
        ]
    )


MECHANISM = Mechanism(
    "htha", "High-temperature hydrogen attack", "htha", conditions, procedure, takes_susceptibility=True
)
