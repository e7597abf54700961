"""What a severity and a likelihood are worth: a level on the HAZOP matrix, and a tolerable frequency.

Units: events a year.
Source: our own starting values. They are the owner's policy.
Manual: docs/method/lopa.md#hazop-ranking
"""

from collections.abc import Sequence

import polars as pl

from rbi_core.safety.limits import rounded

LEVEL_NAMES = {"L": "low", "M": "medium", "H": "high"}
RISK_LEVEL = pl.Enum(list(LEVEL_NAMES.values()))


def risk_level(severity: pl.Expr, likelihood: pl.Expr, matrix: Sequence[str]) -> pl.Expr:
    """The matrix has a row of letters for each severity from 0, and a letter for each likelihood from 1."""
    cell = _rounded_up(severity) * len(matrix[0]) + _rounded_up(likelihood) - 1
    levels = {place: LEVEL_NAMES[letter] for place, letter in enumerate("".join(matrix))}
    return cell.replace_strict(levels, default=None, return_dtype=pl.String).cast(RISK_LEVEL)


def tolerable_per_yr(severity: pl.Expr, targets_per_yr: Sequence[float]) -> pl.Expr:
    targets = {level: float(target) for level, target in enumerate(targets_per_yr)}
    return _rounded_up(severity).replace_strict(targets, default=None, return_dtype=pl.Float64)


def _rounded_up(level: pl.Expr) -> pl.Expr:
    return rounded(level).ceil().cast(pl.Int64)
