"""Comparing with a limit, and the safety integrity levels of IEC 61511 for low demand.

Units: none.
Source: IEC 61511, at second hand.
Manual: docs/method/lopa.md#lopa
"""

import polars as pl

SIGNIFICANT_FIGURES = 9

# Each level holds the PFDs from its number up to the one before.
LOWEST_PFD = {"none": 1.0, "sil_0": 0.1, "sil_1": 0.01, "sil_2": 1e-3, "sil_3": 1e-4, "sil_4": 1e-5, "beyond_sil_4": 0}
SIL = pl.Enum(list(LOWEST_PFD))


def rounded(value: pl.Expr) -> pl.Expr:
    """Studies multiply powers of ten and so land on limits, where a float's last bit must not decide."""
    return value.round_sig_figs(SIGNIFICANT_FIGURES)


def reciprocal(value: pl.Expr) -> pl.Expr:
    """Null where it would be infinite."""
    return pl.when((1 / value).is_finite()).then(1 / value)


def sil_of(pfd: pl.Expr) -> pl.Expr:
    return pl.coalesce(pl.when(rounded(pfd) >= lowest).then(pl.lit(sil, SIL)) for sil, lowest in LOWEST_PFD.items())


def achieved_sil(pfd_avg: pl.Expr) -> pl.Expr:
    """No design may claim more than SIL 4."""
    return sil_of(pfd_avg.clip(lower_bound=LOWEST_PFD["sil_4"]))


def is_sufficient(required_rrf: pl.Expr, pfd: pl.Expr) -> pl.Expr:
    return rounded(required_rrf * pfd) <= 1


def total(values: pl.Expr) -> pl.Expr:
    """A sum that does not depend on row order, and is null if any part is."""
    return pl.when(values.null_count() == 0).then(values.sort().sum())
