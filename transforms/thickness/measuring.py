"""Sort a batch of readings into CMLs, decide which are usable, and measure the rates."""

from dataclasses import dataclass
from datetime import date

import polars as pl

from rbi_core.thickness import series
from rbi_core.thickness.last_values import IS_ABOVE_NOMINAL, with_earlier_values
from rbi_core.thickness.rates import measured_rates
from rbi_core.thickness.series import THICKNESS
from transforms.fleet.wrong_units import SUNLIT_STEEL_C
from transforms.thickness.losses import recent_losses

FALLEN_T_MIN_SHARE = 0.5
# How far above its register's temperatures a wall may well be on the day of a survey.
TEMPERATURE_SWING_K = 25.0
ANOMALY_SCHEMA = pl.Schema({"row": pl.UInt32, "code": pl.String, "compared_mm": pl.Float64, "suspect_row": pl.UInt32})


@dataclass(frozen=True)
class MeasuredCmls:
    """`names` has every CML, `rates` those with a usable reading, and `readings` each `row`'s `cml_key` and `used`.

    `anomalies` has a finding's code, or a cause of `suspect_value`, for a `row`, and the thickness that the reading
    was compared with. `suspect_row` is the row of that thickness, if it may be the one that is wrong.
    """

    names: pl.DataFrame
    rates: pl.DataFrame
    readings: pl.DataFrame
    anomalies: pl.DataFrame
    recent_losses: pl.DataFrame


def measure_cmls(readings: pl.DataFrame, components: pl.DataFrame, as_of: date, first_cml_key: int) -> MeasuredCmls:
    """`components` is the whole fleet, in which a `component_key` is a position."""
    readings, names = _keyed(readings, first_cml_key)
    keys = readings["component_key"]
    in_service = components["in_service_date"].gather(keys)
    readings = readings.with_columns(
        used=(pl.col("date") <= as_of) & (pl.col("date") >= in_service).fill_null(True) & ~pl.col("excluded")
    )

    nominal_mm = components["nominal_thickness_mm"].gather(keys)
    if not (own := _latest(readings.filter("used"), "nominal_thickness_mm")).is_empty():
        by_cml = readings.select("cml_key").join(own, on="cml_key", how="left", maintain_order="left")
        nominal_mm = by_cml["nominal_thickness_mm"].fill_null(nominal_mm)
    readings = readings.with_columns(compared_mm=pl.col("nominal_thickness_mm").fill_null(nominal_mm)).with_columns(
        implausible=series.is_implausible(pl.col("compared_mm")) & ~pl.col("excluded")
    )
    anomalies = [
        _anomalies(readings.filter("implausible"), "implausible_reading"),
        _anomalies(_thinnest_of(readings, pl.col("date") > as_of), "future_reading"),
        _anomalies(_thinnest_of(readings, pl.col("date") < in_service), "before_service"),
    ]
    readings = readings.drop("compared_mm").with_columns(used=pl.col("used") & ~pl.col("implausible"))

    values = readings.select("survey_key", "cml_key", "date", "row", "thickness_mm", "verified", "renewed")
    values = series.thinnest_points(values.filter(readings["used"]))
    if not (excess := series.excess_growth(values)).is_empty():
        is_excess = pl.col("survey_key").is_in(excess["survey_key"].implode())
        readings = readings.with_columns(excess=pl.col("used") & is_excess)
        values = values.filter(~is_excess)
        excess = excess.select(
            "survey_key", compared_mm="baseline_mm", suspect_row=series.suspect_baselines(excess, values)
        )
        grown = readings.filter("excess").join(excess, on="survey_key", maintain_order="left")
        anomalies.append(_anomalies(grown, "excess_growth"))
        readings = readings.with_columns(used=pl.col("used") & ~pl.col("excess"))

    steps = values.select("row", "thickness_mm", "renewed", compared_mm=series.previous_value_mm())
    anomalies += [
        _anomalies(steps.filter(series.is_slight_growth(pl.col("compared_mm")) & ~pl.col("renewed")), "growth"),
        _anomalies(steps.filter(series.is_sudden_loss(pl.col("compared_mm"))), "sudden_loss"),
        _anomalies(steps.filter("renewed", pl.col("compared_mm") >= THICKNESS), "renewed_no_thicker"),
        _anomalies(_fallen_t_mins(readings), "fallen_t_min"),
    ]

    rates = with_earlier_values(measured_rates(values), values)
    losses = recent_losses(rates, values)
    for column, own_name in (("nominal_thickness_mm", "own_nominal_mm"), ("t_min_mm", "own_t_min_mm")):
        given = readings.select("cml_key", "date", column).filter(readings["used"] & readings[column].is_not_null())
        rates = rates.join(_latest(given, column).rename({column: own_name}), "cml_key", "left", maintain_order="left")
    rates = rates.hstack(names.drop("cml_key")[rates["cml_key"] - first_cml_key])
    return MeasuredCmls(names, rates, readings.select("row", "cml_key", "used"), pl.concat(anomalies), losses)


def last_value_anomalies(cmls: pl.DataFrame) -> pl.DataFrame:
    """Those that show only once the CMLs are assessed."""
    last_values = cmls.select("missed", row="last_row", compared_mm="cml_nominal_mm", is_thick=IS_ABOVE_NOMINAL)
    codes = {"missed": "missed_cml", "is_thick": "above_nominal"}
    return pl.concat(_anomalies(last_values.filter(flag), code) for flag, code in codes.items())


def overheated_readings(rows: pl.DataFrame, used: pl.Series, components: pl.DataFrame) -> pl.DataFrame:
    """Each component's hottest reading, if the metal never runs so hot. Too thin an old value flattens the rate."""
    hottest_c = components.select(pl.max_horizontal("operating_temperature_c", "max_temperature_c")).to_series()
    read_c = pl.col("metal_temperature_when_read_c")
    hot = rows.select("component_key", read_c).with_row_index("row").filter(used, read_c > SUNLIT_STEEL_C)
    hot = hot.filter(read_c > hottest_c.gather(hot["component_key"]) + TEMPERATURE_SWING_K)
    hottest = hot.sort(read_c, descending=True, maintain_order=True).filter(pl.col("component_key").is_first_distinct())
    return _anomalies(hottest, "overheated")


def _fallen_t_mins(readings: pl.DataFrame) -> pl.DataFrame:
    """The last row of each CML whose latest t_min is under half of an earlier one."""
    given = readings.select("cml_key", "date", "row", "t_min_mm")
    given = given.filter(readings["used"] & readings["t_min_mm"].is_not_null())
    largest = given.group_by("cml_key", maintain_order=True).agg(pl.last("row"), compared_mm=pl.max("t_min_mm"))
    latest = largest.join(_latest(given, "t_min_mm"), on="cml_key", maintain_order="left")
    return latest.filter(pl.col("t_min_mm") < FALLEN_T_MIN_SHARE * pl.col("compared_mm"))


def _keyed(readings: pl.DataFrame, first_cml_key: int) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Sort by component, CML and date, which packed into one integer is several times faster."""
    rank, day = pl.col("cml_rank").cast(pl.Int64), pl.col("date").cast(pl.Int64)
    readings = (
        readings.with_columns(place=pl.col("component_key").cast(pl.Int64) * (rank.max() + 1) + rank)
        .with_columns(survey_key=pl.col("place") * (day.max() - day.min() + 1) + day - day.min())
        .sort("survey_key", maintain_order=True)
        .with_columns(cml_key=(series.starts_run("place").cum_sum() + first_cml_key - 1).cast(pl.UInt32))
        .drop("place", "cml_rank")
    )
    names = (
        readings.select(pl.col("cml_key").set_sorted(), "component_key", "spelling")
        .group_by("cml_key", maintain_order=True)
        .min()
    )
    return readings.drop("spelling"), names


def _thinnest_of(readings: pl.DataFrame, is_out_of_period: pl.Expr) -> pl.DataFrame:
    """A mistyped year would hide a reading. One for each component is enough, since a run may be backdated."""
    hidden = readings.filter(is_out_of_period, ~pl.col("excluded"))
    return hidden.filter(THICKNESS.min().over("component_key") == THICKNESS).filter(series.starts_run("component_key"))


def _latest(readings: pl.DataFrame, column: str) -> pl.DataFrame:
    """Each CML's latest given value of a column; on one date, the largest."""
    given = readings.select("cml_key", "date", column).drop_nulls(column)
    return given.filter(pl.col("date") == pl.col("date").max().over("cml_key")).group_by("cml_key").agg(pl.max(column))


def _anomalies(readings: pl.DataFrame, code: str) -> pl.DataFrame:
    blank = (pl.lit(None, dtype).alias(name) for name, dtype in ANOMALY_SCHEMA.items() if name not in readings.columns)
    return readings.with_columns(blank).with_columns(code=pl.lit(code)).select(ANOMALY_SCHEMA.names())
