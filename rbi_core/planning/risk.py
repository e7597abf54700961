"""Probability of failure, the three risks, and their place in the risk matrix.

Units: failures a year; and m², money or people injured, a year.
Source: API RP 581 (2016), by way of published papers and api581-engine. The levels of the matrix are our choice.
Manual: docs/method/plan.md#risk
"""

from collections.abc import Iterable

import polars as pl

from rbi_core.constants import Constants
from rbi_core.dates import TOLERANCE
from rbi_core.kinds import IS_KNOWN_BOTTOM

COF_CATEGORIES = ("A", "B", "C", "D", "E")
POF_CATEGORIES = (1, 2, 3, 4, 5)


def relatively_above(value: pl.Expr, limit: pl.Expr) -> pl.Expr:
    """The tolerance is relative, because probabilities and risks can be far smaller than it."""
    return value > limit * (1 + TOLERANCE)


def pof_per_yr(damage_factor: pl.Expr) -> pl.Expr:
    """Failures a year: the generic frequency x FMS x the damage factor.

    Calculated independently: 3.06e-5 x 0.5 x 100.

    >>> round(pl.select(gff_per_yr=3.06e-5, fms=0.5).select(pof_per_yr(pl.lit(100))).item(), 6)
    0.00153
    """
    return pl.col("gff_per_yr") * pl.col("fms") * damage_factor


def with_risks(components: pl.DataFrame, constants: Constants) -> pl.DataFrame:
    """Add each risk, category and level, at the as-of date and (as `plan_...`) at the plan date."""
    bounds = constants.table("risk_categories").sort("pof_category")
    pof_bounds = [pl.lit(bound) for bound in bounds["highest_pof_per_yr"]]
    area_bounds = [pl.lit(bound) for bound in bounds["highest_area_m2"]]
    money_bounds = [pl.col("financial_category_bounds").list.get(n) for n in range(len(COF_CATEGORIES) - 1)]
    # A tank bottom has no area, so it is ranked by money.
    rows = (
        components.lazy()
        .with_columns(money_band=_band(pl.col("financial_consequence"), money_bounds))
        .with_columns(
            cof_band=pl.when(IS_KNOWN_BOTTOM).then("money_band").otherwise(_band(pl.col("area_m2"), area_bounds))
        )
        .with_columns(cof_category=_letter("cof_band"), financial_category=_letter("money_band"))
    )
    for when in ("", "plan_"):
        pof, pof_category = pl.col(f"{when}pof_per_yr"), pl.col(f"{when}pof_category")
        rows = (
            rows.with_columns(pof_per_yr(pl.col(f"{when}df_total")).alias(f"{when}pof_per_yr"))
            .with_columns(
                (pof * pl.col("area_m2")).alias(f"{when}risk_m2_per_yr"),
                (pof * pl.col("financial_consequence")).alias(f"{when}financial_risk_per_yr"),
                (pof * pl.col("safety_consequence")).alias(f"{when}safety_risk_per_yr"),
                (_band(pof, pof_bounds) + 1).alias(f"{when}pof_category"),
            )
            .with_columns(
                _level(pof_category, pl.col("cof_band"), constants).alias(f"{when}risk_level"),
                _level(pof_category, pl.col("money_band"), constants).alias(f"{when}financial_risk_level"),
            )
        )
    return rows.drop("money_band", "cof_band").collect(engine="in-memory")


def matrix_cells(constants: Constants) -> pl.DataFrame:
    """The 25 cells, row by row, each with its level and the bounds of its categories."""
    bounds = constants.table("risk_categories")
    return (
        constants.table("risk_matrix")
        .unpivot(COF_CATEGORIES, index="pof_category", variable_name="cof_category", value_name="risk_level")
        .join(bounds.select("pof_category", "highest_pof_per_yr"), on="pof_category", how="left")
        .join(bounds.select("cof_category", "highest_area_m2"), on="cof_category", how="left")
        .filter(pl.col("pof_category").is_in(POF_CATEGORIES))
        .sort("pof_category", "cof_category")
    )


def _band(value: pl.Expr, bounds: Iterable[pl.Expr]) -> pl.Expr:
    """How many bounds the value is above: a bound belongs to the lower category."""
    return pl.sum_horizontal((relatively_above(value, bound).cast(pl.Int32) for bound in bounds), ignore_nulls=False)


def _letter(band: str) -> pl.Expr:
    return pl.lit(pl.Series(COF_CATEGORIES)).gather(pl.col(band))


def _level(pof_category: pl.Expr, cof_band: pl.Expr, constants: Constants) -> pl.Expr:
    cells = matrix_cells(constants)["risk_level"]
    return pl.lit(cells).gather((pof_category - 1) * len(COF_CATEGORIES) + cof_band)
