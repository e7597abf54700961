"""From a cause's frequency to the risk reduction that its safety function must give (IEC 61511, low demand).

Units: events a year, and an MTTF in hours. A PFD or an RRF has none.
Source: IEC 61511, at second hand, checked on one published reactor study.
Manual: docs/method/lopa.md#lopa
"""

import math

import polars as pl

from rbi_core.safety import HOURS_PER_YEAR
from rbi_core.safety.limits import reciprocal, sil_of

MODIFIERS = ("enabling_probability", "ignition_probability", "occupancy_probability", "fatality_probability")
LOW_DEMAND_PER_YR = 1.0


def rate_from_mttf_per_yr(mttf_h: pl.Expr) -> pl.Expr:
    return HOURS_PER_YEAR / mttf_h


def yearly_probability(rate_per_yr: pl.Expr) -> pl.Expr:
    """1 - exp(-r), in a form that keeps its figures when r is small."""
    half = (rate_per_yr / 2).tanh()
    return 2 * half / (1 + half)


def mitigated_per_yr(initiating_per_yr: pl.Expr) -> pl.Expr:
    """The frequency after the modifiers and the layers, but before the safety function."""
    return math.prod(map(pl.col, (*MODIFIERS, "layers_pfd")), start=initiating_per_yr)


def own_rrf(initiating_per_yr: pl.Expr) -> pl.Expr:
    """The factor by which the safety function must lower this scenario's frequency, to reach its target.

    Calculated independently: 0.1 a year, half of it with people near and through layers of 0.01, against 1e-5.

    >>> scenario = pl.select(**dict.fromkeys(MODIFIERS, 1.0), layers_pfd=0.01, target_per_yr=1e-5)
    >>> round(scenario.with_columns(occupancy_probability=0.5).select(own_rrf(pl.lit(0.1))).item(), 6)
    50.0
    """
    return mitigated_per_yr(initiating_per_yr) / pl.col("target_per_yr")


def demand_per_yr(initiating_per_yr: pl.Expr) -> pl.Expr:
    return initiating_per_yr * pl.col("enabling_probability") * pl.col("preventive_pfd")


def requirement(required_rrf: pl.Expr, prefix: str = "") -> list[pl.Expr]:
    return [
        reciprocal(required_rrf).alias(f"{prefix}required_pfd"),
        sil_of(1 / required_rrf).alias(f"{prefix}required_sil"),
    ]
