"""Corrosion rates: those that a series shows, and the one that governs.

Units: mm, and mm a year.
Source: the long-term and short-term rates of API 510, 570 and 653. The 182 days are our choice.
Manual: docs/method/thickness.md#corrosion-rates
"""

import polars as pl

from rbi_core.dates import DAYS_PER_YEAR, TOLERANCE, days_between
from rbi_core.doubts import is_faulty
from rbi_core.thickness.series import starts_run

# Over a shorter time, gauge error would swamp the loss.
SHORTEST_SPAN_DAYS = 182
RATE_BASIS = pl.Enum(["long_term", "short_term", "carried", "nominal", "estimated", "minimum"])


def rate_to_last_mm_yr(start_date: pl.Expr, start_mm: pl.Expr) -> pl.Expr:
    """The mm lost a year, from this thickness to the last one. Null over too short a time."""
    days = days_between(start_date, pl.col("last_date"))
    return pl.when(days >= SHORTEST_SPAN_DAYS).then((start_mm - pl.col("last_thickness_mm")) / (days / DAYS_PER_YEAR))


def measured_rates(values: pl.DataFrame) -> pl.DataFrame:
    """One row per CML, for its series since the latest renewal.

    `values` has `cml_key`, `date`, `thickness_mm` and `renewed`, one row a CML and date, sorted by both.
    """
    series = _series_ends(values).with_columns(
        long_term_rate_mm_yr=rate_to_last_mm_yr(pl.col("first_date"), pl.col("first_thickness_mm")),
        short_term_rate_mm_yr=rate_to_last_mm_yr(pl.col("prior_date"), pl.col("prior_thickness_mm")),
    )
    faster = pl.max_horizontal("long_term_rate_mm_yr", "short_term_rate_mm_yr")
    return (
        _with_regression(series)
        .with_columns(carried_rate_mm_yr=pl.when(~starts_run("cml_key")).then(faster.shift()))
        .filter(pl.col("cml_key").ne_missing(pl.col("cml_key").shift(-1)))
    )


def _series_ends(values: pl.DataFrame) -> pl.DataFrame:
    """Each series' first, last and short-term reference values, and the sums for its regression."""
    starts = values.select(starts_run("cml_key") | pl.col("renewed")).to_series()
    series_key = (starts.cum_sum() - 1).set_sorted()
    first = starts.arg_true()
    last = starts.shift(-1, fill_value=True).arg_true()
    dates, thickness = values["date"], values["thickness_mm"]
    # Measured from the last value, the sums are small and lose no digits.
    offsets = pl.DataFrame(
        {
            "series_key": series_key,
            "x": (dates.to_physical() - dates.to_physical().gather(last).gather(series_key)).cast(pl.Float64),
            "y": thickness - thickness.gather(last).gather(series_key),
        }
    )
    x, y = pl.col("x"), pl.col("y")
    sums = (
        offsets.with_columns(xx=x * x, xy=x * y, yy=y * y, old=(x <= -SHORTEST_SPAN_DAYS).cast(pl.UInt32))
        .group_by("series_key", maintain_order=True)
        .sum()
    )
    prior = first + sums["old"].clip(lower_bound=1) - 1
    return sums.drop("series_key", "old").with_columns(
        cml_key=values["cml_key"].gather(first),
        renewed=values["renewed"].gather(first),
        surveys=(last - first + 1).cast(pl.Int32),
        first_date=dates.gather(first),
        first_thickness_mm=thickness.gather(first),
        prior_date=dates.gather(prior),
        prior_thickness_mm=thickness.gather(prior),
        last_date=dates.gather(last),
        last_thickness_mm=thickness.gather(last),
    )


def _with_regression(series: pl.DataFrame) -> pl.DataFrame:
    n, x, y, xx, xy, yy = (pl.col(name) for name in ("surveys", "x", "y", "xx", "xy", "yy"))
    is_fitted = (n >= 3) & pl.col("long_term_rate_mm_yr").is_not_null()
    residual = (yy - xy * xy / xx).clip(lower_bound=0)
    return (
        series.with_columns(xx=xx - x * x / n, xy=xy - x * y / n, yy=yy - y * y / n)
        .with_columns(
            regression_rate_mm_yr=pl.when(is_fitted).then(0.0 - xy / xx * DAYS_PER_YEAR),
            regression_error_mm_yr=pl.when(is_fitted).then((residual / (n - 2) / xx).sqrt() * DAYS_PER_YEAR),
        )
        .drop("x", "y", "xx", "xy", "yy")
    )


def estimate_in_doubt() -> pl.Expr:
    """For the component frame: a faulty estimate might have been the largest candidate."""
    return is_faulty("estimated_rate_mm_yr")


def _short_term_counts() -> pl.Expr:
    """Gauge error between two close surveys can make a steady wall look as if it had sped up."""
    span_yr = days_between(pl.col("prior_date"), pl.col("last_date")) / DAYS_PER_YEAR
    speed_up_mm_yr = pl.col("short_term_rate_mm_yr") - pl.col("long_term_rate_mm_yr")
    return speed_up_mm_yr > pl.col("gauge_error_mm") / span_yr + TOLERANCE


def with_governing_rate(cmls: pl.DataFrame) -> pl.DataFrame:
    """Add `rate_mm_yr` and `rate_basis`. The minimum is a floor, not a guess: with no candidate there is no rate."""
    unmeasured = pl.col("long_term_rate_mm_yr").is_null()
    from_nominal = rate_to_last_mm_yr(pl.col("in_service_date"), pl.col("cml_nominal_mm"))
    cmls = cmls.with_columns(
        former_rate_mm_yr="carried_rate_mm_yr",
        carried_rate_mm_yr=pl.when(unmeasured & pl.col("renewed")).then("carried_rate_mm_yr"),
        nominal_rate_mm_yr=pl.when(unmeasured & ~pl.col("renewed")).then(from_nominal),
        estimated_rate_mm_yr=pl.when(unmeasured).then("estimated_rate_mm_yr"),
        counted_short_term_rate_mm_yr=pl.when(_short_term_counts()).then("short_term_rate_mm_yr"),
        verified_loss_rate_mm_yr=pl.when("last_is_verified").then("fast_loss_rate_mm_yr"),
    )
    rates = {basis: pl.col(f"{basis}_rate_mm_yr") for basis in RATE_BASIS.categories}
    rates["short_term"] = pl.max_horizontal("counted_short_term_rate_mm_yr", "verified_loss_rate_mm_yr")
    *candidates, minimum = rates.values()
    has_rate = pl.any_horizontal(rate.is_not_null() for rate in candidates) & ~(
        unmeasured & pl.col("estimate_in_doubt")
    )
    winners = (
        pl.when(rate >= pl.col("rate_mm_yr") - TOLERANCE).then(pl.lit(basis, RATE_BASIS))
        for basis, rate in rates.items()
    )
    cmls = cmls.with_columns(rate_mm_yr=pl.when(has_rate).then(pl.max_horizontal(*candidates, minimum)))
    return cmls.with_columns(rate_basis=pl.coalesce(winners))
