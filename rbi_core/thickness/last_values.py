"""Set each CML's last value against the rest of its series, its t_min and its nominal wall.

Units: mm, and mm a year.
Source: our own rules.
Manual: docs/method/thickness.md#walls-to-verify
"""

import polars as pl

from rbi_core.dates import DAYS_PER_YEAR, TOLERANCE, days_between
from rbi_core.thickness.rates import SHORTEST_SPAN_DAYS
from rbi_core.thickness.series import THICKNESS, starts_run

MARKED_LOSS_LIMIT = 0.9
ABOVE_NOMINAL_LIMIT = 1.25

LAST, UNVERIFIED = pl.col("last_thickness_mm"), ~pl.col("last_is_verified")


def reaches_t_min(thickness_mm: pl.Expr) -> pl.Expr:
    return thickness_mm <= pl.col("t_min_mm") + TOLERANCE


def is_marked_loss(thickness_mm: pl.Expr, earlier_mm: pl.Expr) -> pl.Expr:
    return thickness_mm < MARKED_LOSS_LIMIT * earlier_mm - TOLERANCE


# These are for the rows of `assess_cmls`.
GREW_BACK = UNVERIFIED & ~reaches_t_min(LAST) & reaches_t_min(pl.col("thinnest_mm"))
HAS_UNVERIFIED_FAST_LOSS = UNVERIFIED & pl.col("fast_loss_rate_mm_yr").is_not_null()
IS_ABOVE_NOMINAL = UNVERIFIED & (ABOVE_NOMINAL_LIMIT * pl.col("cml_nominal_mm") + TOLERANCE < LAST)


def with_earlier_values(rates: pl.DataFrame, values: pl.DataFrame) -> pl.DataFrame:
    """Add to `measured_rates(values)` the last value's place, row and status, and two earlier values of its series.

    `thinnest_mm` is null unless a value is thinner than the last. `fast_loss_rate_mm_yr` is null unless the last is
    a marked loss from one that is too recent to give a short-term rate; of several, it is the fastest.
    """
    starts = values.select(starts_run("cml_key")).to_series()
    last_place = starts.shift(-1, fill_value=True).arg_true()
    last = values.select(last_row="row", last_is_verified="verified")[last_place].with_columns(last_place=last_place)
    ends = rates.select("first_date", "last_date", "last_thickness_mm")[starts.cum_sum() - 1]
    earlier = values.select("cml_key", "date", "thickness_mm").hstack(ends)
    in_series, days = pl.col("date") >= pl.col("first_date"), days_between(pl.col("date"), pl.col("last_date"))
    thinnest = (
        earlier.filter(in_series, THICKNESS < LAST)
        .group_by("cml_key")
        .agg(thinnest_mm=THICKNESS.min(), thinnest_date=pl.col("date").get(THICKNESS.arg_min()))
    )
    fastest = (
        earlier.filter(in_series, days < SHORTEST_SPAN_DAYS, is_marked_loss(LAST, THICKNESS))
        .select(
            "cml_key",
            fast_loss_rate_mm_yr=(THICKNESS - LAST) / (days / DAYS_PER_YEAR),
            fast_loss_from_mm="thickness_mm",
            fast_loss_from_date="date",
        )
        .sort("fast_loss_rate_mm_yr", "fast_loss_from_date")
        .unique("cml_key", keep="last")
    )
    return (
        rates.hstack(last)
        .join(thinnest, on="cml_key", how="left", maintain_order="left")
        .join(fastest, on="cml_key", how="left", maintain_order="left")
    )


def with_missed(cmls: pl.DataFrame) -> pl.DataFrame:
    """Add `missed`: the component's latest survey left this CML out."""
    cmls = cmls.with_columns(latest_survey_date=pl.col("last_date").max().over("component_key"))
    return cmls.with_columns(
        missed=days_between(pl.col("last_date"), pl.col("latest_survey_date")) > SHORTEST_SPAN_DAYS
    )
