"""The usable series of each CML: one value a date, without unexplained growth.

Units: mm and °C.
Source: a published rule of thumb for hot steel. The limits on growth and loss are our own.
Manual: docs/method/thickness.md#which-readings-count
"""

import polars as pl

from rbi_core.dates import TOLERANCE

GROWTH_LIMIT = 1.10
SUDDEN_LOSS_LIMIT = 0.5
IMPLAUSIBLE_MM = 500.0
IMPLAUSIBLE_TIMES_NOMINAL = 5.0
# No `verified` makes this a wall: it is a gauge's code for no value, and could overflow a rate.
IMPOSSIBLE_MM = 1e6
# Sound is slower in hot steel, so a gauge that was set on a cold block reads about 1 % thick for each 55 K.
CALIBRATION_C, KELVIN_PER_WHOLE_WALL = 20.0, 5500.0

THICKNESS = pl.col("thickness_mm")


def cold_thickness_mm(metal_temperature_c: pl.Expr) -> pl.Expr:
    """The wall in mm, from a reading at this temperature in °C. A reading on cold steel is never raised.

    Calculated independently: 55 K above the calibration block, a gauge reads 1 % thick.

    >>> round(pl.select(thickness_mm=10.1).select(cold_thickness_mm(pl.lit(75.0))).item(), 3)
    10.0
    """
    heat_k = (metal_temperature_c - CALIBRATION_C).clip(lower_bound=0).fill_null(0.0)
    return THICKNESS / (1 + heat_k / KELVIN_PER_WHOLE_WALL)


def is_implausible(nominal_mm: pl.Expr) -> pl.Expr:
    limit_mm = pl.min_horizontal(IMPLAUSIBLE_TIMES_NOMINAL * nominal_mm, IMPLAUSIBLE_MM)
    return ((limit_mm + TOLERANCE < THICKNESS) & ~pl.col("verified")) | (THICKNESS > IMPOSSIBLE_MM)


def starts_run(column: str) -> pl.Expr:
    return pl.col(column).ne_missing(pl.col(column).shift())


def previous_value_mm() -> pl.Expr:
    """The value before, in a frame sorted by `cml_key` and date; null for a CML's first."""
    return pl.when(~starts_run("cml_key")).then(THICKNESS.shift())


def thinnest_points(readings: pl.DataFrame) -> pl.DataFrame:
    """One row for each `survey_key` (a CML and date), which is sorted. A status on any point covers the date."""
    if not readings.select((~starts_run("survey_key")).any()).item():
        return readings
    return (
        readings.with_columns(pl.col("survey_key").set_sorted())
        .group_by("survey_key", maintain_order=True)
        .agg(
            pl.col("cml_key", "date").first(),
            pl.col("row").get(THICKNESS.arg_min()),
            THICKNESS.min(),
            pl.col("verified", "renewed").any(),
        )
    )


def excess_growth(values: pl.DataFrame) -> pl.DataFrame:
    """Each value over 10 % above the previous usable one, with its `survey_key`, and that one as `baseline_mm`.

    Setting a value aside changes the baseline of the next, so the rule is repeated, on the CMLs that break it.
    Each pass takes a CML's first offender together with those straight after it.
    """

    def exceeds(baseline_mm: pl.Expr) -> pl.Expr:
        too_thick = GROWTH_LIMIT * baseline_mm + TOLERANCE < THICKNESS
        return (too_thick & ~pl.col("verified") & ~pl.col("renewed")).fill_null(False)

    found = [values.clear().select("survey_key", THICKNESS, baseline_mm=THICKNESS)]
    while not (offending := values.filter(exceeds(previous_value_mm()))["cml_key"]).is_empty():
        values = (
            values.filter(pl.col("cml_key").is_in(offending.unique().implode()))
            .with_columns(baseline_mm=pl.when(exceeds(previous_value_mm())).then(previous_value_mm()))
            .with_columns(
                reached=pl.col("baseline_mm").is_not_null().cum_sum().over("cml_key") > 0,
                baseline_mm=pl.col("baseline_mm").drop_nulls().first().over("cml_key"),
            )
            .with_columns(recovered=(pl.col("reached") & ~exceeds(pl.col("baseline_mm"))).cum_sum().over("cml_key") > 0)
        )
        set_aside = pl.col("reached") & ~pl.col("recovered")
        found.append(values.filter(set_aside).select("survey_key", THICKNESS, "baseline_mm"))
        values = values.filter(~set_aside)
    return pl.concat(found)


def suspect_baselines(excess: pl.DataFrame, usable: pl.DataFrame) -> pl.Series:
    """For each value that was set aside, the `row` of its baseline, if the value before that would have let it pass."""
    baseline = usable["survey_key"].search_sorted(excess["survey_key"]) - 1
    baselines = usable.select("row", before_mm=pl.when(~pl.col("renewed")).then(previous_value_mm()))[baseline]
    would_pass = GROWTH_LIMIT * pl.col("before_mm") + TOLERANCE >= THICKNESS
    return baselines.with_columns(excess["thickness_mm"]).select(pl.when(would_pass).then("row")).to_series()


def is_slight_growth(previous_mm: pl.Expr) -> pl.Expr:
    return THICKNESS.is_between(previous_mm + TOLERANCE, GROWTH_LIMIT * previous_mm + TOLERANCE, closed="right")


def is_sudden_loss(previous_mm: pl.Expr) -> pl.Expr:
    return SUDDEN_LOSS_LIMIT * previous_mm - TOLERANCE > THICKNESS
