"""From a cause's frequency to the risk reduction that its safety function must give (IEC 61511, low demand)."""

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
    return mitigated_per_yr(initiating_per_yr) / pl.col("target_per_yr")


def demand_per_yr(initiating_per_yr: pl.Expr) -> pl.Expr:
    return initiating_per_yr * pl.col("enabling_probability") * pl.col("preventive_pfd")


def requirement(required_rrf: pl.Expr, prefix: str = "") -> list[pl.Expr]:
    return [
        reciprocal(required_rrf).alias(f"{prefix}required_pfd"),
        sil_of(1 / required_rrf).alias(f"{prefix}required_sil"),
    ]
