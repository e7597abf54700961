"""Remaining life, and the inspection intervals of API 510, 570 and 653.

Units: mm, mm a year, and years.
Source: API 510, 570 and 653, checked on published examples. The intervals of tank bottoms are from memory.
Manual: docs/method/thickness.md#life-and-interval
"""

import polars as pl

from rbi_core.dates import TOLERANCE, add_years
from rbi_core.kinds import KIND

RATE, LIFE = pl.col("rate_mm_yr"), pl.col("remaining_life_yr")
CLADDING_LEFT, BASE_RATE = pl.col("cladding_left_mm"), pl.col("base_rate_mm_yr")


def wall_loss_mm(age_yr: pl.Expr) -> pl.Expr:
    """The mm lost in these years: at the governing rate through any cladding, then at the base metal's.

    Calculated independently: 1 mm of cladding lasts 4 years, and 6 more years take 3 mm of the base.

    >>> wall = pl.select(cladding_left_mm=1.0, rate_mm_yr=0.25, base_rate_mm_yr=0.5)
    >>> wall.select(wall_loss_mm(pl.lit(10.0))).item()
    4.0
    """
    clad_yr = pl.when(CLADDING_LEFT > 0).then(CLADDING_LEFT / RATE).when(CLADDING_LEFT == 0).then(0.0)
    return RATE * age_yr + (BASE_RATE - RATE) * (age_yr - clad_yr).clip(lower_bound=0)


def life_yr() -> pl.Expr:
    """Years from the last reading to t_min: 0 at or below it, and null if the wall does not thin."""
    margin_mm = pl.col("last_thickness_mm") - pl.col("t_min_mm")
    in_cladding_mm = margin_mm.clip(upper_bound=CLADDING_LEFT)
    in_base_mm = margin_mm - in_cladding_mm
    life = pl.when(in_cladding_mm > 0).then(in_cladding_mm / RATE).otherwise(0.0) + (
        pl.when(in_base_mm > 0).then(in_base_mm / BASE_RATE).otherwise(0.0)
    )
    is_known = margin_mm.is_not_null() & RATE.is_not_null() & CLADDING_LEFT.is_not_null() & life.is_finite()
    return pl.when(margin_mm <= TOLERANCE).then(0.0).when(is_known).then(life)


def _code_interval_yr() -> pl.Expr:
    """A faulty flag or class takes the shorter interval."""
    never_thins = (RATE == 0) & pl.col("t_min_mm").is_not_null() & CLADDING_LEFT.is_not_null()
    life = pl.when(RATE.is_not_null()).then(pl.coalesce(LIFE, pl.when(never_thins).then(float("inf"))))
    pipe_cap = (
        pl.when(pl.col("injection_point").fill_null(True))
        .then(3.0)
        .when(pl.col("piping_class") > 1)
        .then(10.0)
        .otherwise(5.0)
    )
    course_cap = pl.when(pl.col("long_term_rate_mm_yr").is_null()).then(5.0).otherwise(15.0)
    bottom_cap = pl.when(pl.col("surveys") == 0).then(10.0).when("release_barrier").then(30.0).otherwise(20.0)
    interval = (
        pl.when((KIND == "vessel") & (life >= 4 - TOLERANCE))
        .then((life / 2).clip(upper_bound=10))
        .when(KIND == "vessel")
        .then(life.clip(upper_bound=2))
        .when(KIND == "pipe")
        .then((life / 2).clip(upper_bound=pipe_cap))
        .when(KIND == "tank_course")
        .then((life / 2).clip(upper_bound=course_cap))
        .when(KIND == "tank_bottom")
        .then(life.clip(upper_bound=bottom_cap))
    )
    return interval.clip(upper_bound=pl.col("max_interval_years").fill_null(float("inf")))


def with_life(cmls: pl.DataFrame) -> pl.DataFrame:
    """Add the remaining life, the retirement and code dates, and a tank bottom's minimum remaining thickness.

    `cladding_mm` is 0 for a bare wall, and `cladding_base_rate_mm_yr` the least rate under the cladding; either is
    null where its cell is faulty.
    """
    cladding_mm, last_mm = pl.col("cladding_mm"), pl.col("last_thickness_mm")
    left_mm = (last_mm - (pl.col("cml_nominal_mm") - cladding_mm)).clip(lower_bound=0)
    under_cladding = pl.col("cladding_base_rate_mm_yr")
    interval_yr = pl.col("code_interval_yr")
    return (
        cmls.with_columns(
            cladding_left_mm=pl.when(cladding_mm == 0).then(0.0).otherwise(left_mm),
            base_rate_mm_yr=pl.when(cladding_mm == 0)
            .then(RATE)
            .when(under_cladding.is_not_null() & cladding_mm.is_not_null())
            .then(RATE.clip(lower_bound=under_cladding)),
        )
        .with_columns(remaining_life_yr=life_yr())
        .with_columns(code_interval_yr=_code_interval_yr())
        .with_columns(
            retirement_date=add_years(pl.col("last_date"), LIFE),
            code_due_date=add_years(pl.col("last_date"), interval_yr),
            mrt_mm=pl.when(KIND == "tank_bottom").then(last_mm - wall_loss_mm(interval_yr)),
        )
    )
