"""Constant failure rates from repair histories.

Units: hours, and failures a year of 8,760 hours.
Source: the chi-square bound on a constant rate.
Manual: docs/method/lopa.md#failure-rates
"""

from datetime import date

import polars as pl

from rbi_core.dates import days_between
from rbi_core.safety import HOURS_PER_YEAR

HOURS_PER_DAY = 24.0


def observe(events: pl.DataFrame, as_of: date) -> pl.DataFrame:
    """For each `tag_key`: `has_start`, `has_end`, `opens`, `closes`, `failures` and `exposure_h` (null if none).

    `events` has `tag_key`, `event`, `date` and `restored_date`, with one row for each failure.
    """
    day, event = pl.col("date"), pl.col("event")
    past_failures = day.filter((event == "failure") & (day <= as_of))
    windows = (
        events.group_by("tag_key")
        .agg(
            start=day.filter((event == "start") & (day <= as_of)).min(),
            end=day.filter(event == "end").max(),
            first_failure=past_failures.min(),
            last_failure=past_failures.max(),
        )
        .select(
            "tag_key",
            has_start=pl.col("start").is_not_null(),
            has_end=pl.col("end").is_not_null(),
            opens=pl.coalesce("start", "first_failure"),
            closes=pl.coalesce(pl.col("end").clip(upper_bound=as_of), "last_failure"),
        )
    )
    counted = events.join(windows, on="tag_key").filter(event == "failure", day.is_between("opens", "closes"))
    up_days = days_between(pl.col("opens"), pl.col("closes")) - pl.col("down_days").fill_null(0)
    return windows.join(_failures_and_downtime(counted), on="tag_key", how="left").select(
        "tag_key",
        "has_start",
        "has_end",
        "opens",
        "closes",
        failures=pl.col("failures").fill_null(0),
        exposure_h=pl.when(up_days > 0).then(up_days * HOURS_PER_DAY),
    )


def _failures_and_downtime(failures: pl.DataFrame) -> pl.DataFrame:
    """Repairs that overlap count each day once."""
    restored = pl.min_horizontal("restored_date", "closes")
    down_from = pl.max_horizontal("date", restored.cum_max().shift().over("tag_key"))
    return (
        failures.sort("tag_key", "date")
        .with_columns(down_days=days_between(down_from, restored).clip(lower_bound=0))
        .group_by("tag_key")
        .agg(pl.col("down_days").sum(), failures=pl.len())
    )


def with_rates(observed: pl.DataFrame, confidence: float, use_upper: bool) -> pl.DataFrame:
    """Adds `mttf_h`, the mean and upper rates, and the `rate_per_yr` to use: the upper one if nothing has failed.

    Calculated independently: a year with no failure bounds the rate at -ln(0.1) a year, with 90 % confidence.

    >>> round(with_rates(pl.select(failures=0, exposure_h=8760.0), 0.9, use_upper=False)["rate_per_yr"].item(), 3)
    2.303
    """
    from scipy.special import gammaincinv

    # Half the chi-square quantile on 2n + 2 degrees of freedom, without the second that scipy.stats takes to import.
    upper_count = pl.Series(gammaincinv(observed["failures"].to_numpy() + 1.0, confidence), dtype=pl.Float64)
    failures, exposure_h = pl.when(pl.col("failures") > 0).then("failures"), pl.col("exposure_h")
    return observed.with_columns(
        mttf_h=exposure_h / failures,
        mean_rate_per_yr=HOURS_PER_YEAR * failures / exposure_h,
        upper_rate_per_yr=HOURS_PER_YEAR * pl.lit(upper_count) / exposure_h,
    ).with_columns(
        rate_per_yr=pl.coalesce("upper_rate_per_yr" if use_upper else "mean_rate_per_yr", "upper_rate_per_yr")
    )
