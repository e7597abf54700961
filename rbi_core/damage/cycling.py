"""Damage from outside that the usual temperature rules out, although the metal also runs where it occurs.

Units: °C.
Source: our own rule. API RP 581 (2016) Part 2 gives the ranges, and screens on one temperature.
Manual: docs/method/damage.md#screening
"""

from collections.abc import Sequence

import polars as pl

from rbi_core.damage.screening import FAILS, UNKNOWN, Screen, outcome_column
from rbi_core.damage.service import HOTTEST_C, SURFACE_C
from rbi_core.doubts import DOUBT_SCHEMA, OUTSIDE_RANGE, Doubt, raise_doubts

# Wet metal corrodes fastest here, and every mechanism of the weather applies.
WORST_C = 71.0


def cycling_doubts(screened: pl.DataFrame, screens: Sequence[Screen]) -> pl.DataFrame:
    """Only warming counts: `min_temperature_c` includes start-ups, so by it every hot line would be in the range."""
    warms = screened.filter(pl.col("max_temperature_c") > pl.col("operating_temperature_c"), SURFACE_C < WORST_C)
    if warms.is_empty():
        return DOUBT_SCHEMA.to_frame()
    warm_c = HOTTEST_C.clip(upper_bound=WORST_C)
    warmed = warms.with_columns(surface_c=warm_c, operating_temperature_c=warm_c)
    return raise_doubts(warmed, (_doubt(screen) for screen in screens if screen.mechanism.group == "external"))


def _doubt(screen: Screen) -> Doubt:
    is_ruled_out = pl.col(outcome_column(screen.mechanism)).is_between(FAILS, UNKNOWN, closed="left")
    column = "operating_temperature_c" if screen.mechanism.name == "external" else "surface_temperature_c"
    message = pl.format(
        f"{screen.mechanism.title} is ruled out as the metal is too cold, but it also runs at up to {{}} C. "
        f"If it is often warm, assess it with that {column}.",
        HOTTEST_C.round(1),
    )
    applies_warm = pl.all_horizontal(condition.holds for condition in screen.conditions)
    return Doubt(OUTSIDE_RANGE, "max_temperature_c", is_ruled_out & applies_warm, message)
