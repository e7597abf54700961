"""Losses that the readings show, and that a CML's long-term and short-term rates may pass over."""

import polars as pl

from rbi_core.thickness.rates import measured_rates
from rbi_core.thickness.series import THICKNESS, starts_run

# The limits are ours. A loss under either of the first two may be a gauge's scatter.
SCATTER_MM, SCATTER_SHARE = 0.5, 0.05
RECENT_DAYS = 730
# `row` is that of the later reading, and `left_mm` the wall at that place when it was last read.
LOSS_SCHEMA = pl.Schema(
    {
        "cml_key": pl.UInt32(),
        "row": pl.UInt32(),
        "point": pl.String(),
        "from_date": pl.Date(),
        "from_mm": pl.Float64(),
        "to_date": pl.Date(),
        "to_mm": pl.Float64(),
        "left_mm": pl.Float64(),
    }
)
FROM_MM, TO_MM = pl.col("from_mm"), pl.col("to_mm")


def is_beyond_scatter(loss_mm: pl.Expr, wall_mm: pl.Expr) -> pl.Expr:
    return (loss_mm > SCATTER_MM) & (loss_mm > SCATTER_SHARE * wall_mm)


def recent_losses(rates: pl.DataFrame, values: pl.DataFrame) -> pl.DataFrame:
    """From each value to the next and to the last, where the later one is recent and the wall has stayed as thin.

    `rates` are those of `with_earlier_values`. Only the ends of the few series that have lost enough are read.
    """
    dates, walls, place = values["date"], values["thickness_mm"], pl.col("place")
    last, left_mm = pl.col("last_place"), pl.col("last_thickness_mm")
    series = rates.select("cml_key", last, left_mm, "last_date", "surveys", "first_thickness_mm")
    series = series.filter(pl.col("first_thickness_mm") - left_mm > SCATTER_MM)
    since = pl.col("last_date") - pl.duration(days=RECENT_DAYS)
    series = series.filter(dates.gather(series["last_place"] - 1) >= since)
    first = (last + 1 - pl.col("surveys")).cast(pl.Int64)
    recent = values["survey_key"].search_sorted(values["survey_key"].gather(series["last_place"]) - RECENT_DAYS)
    series = series.with_columns(first=first, place=pl.max_horizontal(first, recent.cast(pl.Int64) - 1))
    series = series.filter(walls.gather(series["place"]) - left_mm > SCATTER_MM)
    starts = series.with_columns(place=pl.int_ranges(place, last)).explode("place")
    # A value that is thicker than the one before it is more likely a high reading than the start of a loss.
    before = starts.select(pl.max_horizontal(place - 1, "first")).to_series()
    starts = starts.with_columns(
        from_date=dates.gather(starts["place"]),
        from_mm=pl.min_horizontal(walls.gather(starts["place"]), walls.gather(before)),
    )
    pairs = pl.concat(starts.with_columns(end=end.cast(pl.Int64)) for end in (place + 1, last))
    ends = values.select("row", to_date="date", to_mm="thickness_mm")[pairs["end"]]
    return _conformed(
        pairs.hstack(ends).with_columns(to_mm=pl.max_horizontal(TO_MM, left_mm), left_mm=left_mm, point=None)
    )


def point_losses(readings: pl.DataFrame, rows: pl.DataFrame, rates: pl.DataFrame) -> pl.DataFrame:
    """Each named point's long-term and short-term loss. `readings` has the `cml_key` and `used` of some `row`s."""
    if rows["point"].null_count() == rows.height:
        return LOSS_SCHEMA.to_frame()
    points = readings.hstack(rows.select("point", "date", "thickness_mm")[readings["row"]])
    points = points.filter("used", pl.col("point").is_not_null())
    # Most CMLs hold no two readings that differ by enough.
    points = points.filter((THICKNESS.max() - THICKNESS.min()).over("cml_key") > SCATTER_MM)
    points = points.join(rates.select("cml_key", "first_date"), on="cml_key", maintain_order="left")
    point_key = pl.col("cml_key").cast(pl.Int64) * 2**32 + pl.col("point").to_physical()
    points = (
        points.filter(pl.col("date") >= pl.col("first_date"))
        .with_columns(key=point_key)
        .sort("key", "date", "thickness_mm", "row")
        .filter(starts_run("key") | starts_run("date"))
    )
    if points.is_empty():
        return LOSS_SCHEMA.to_frame()
    ends = measured_rates(points.select("date", "thickness_mm", cml_key="key", renewed=False)).drop("cml_key")
    ends = ends.hstack(points.filter(pl.col("key").is_last_distinct()).select("cml_key", "row", "point"))
    last = {"to_date": "last_date", "to_mm": "last_thickness_mm", "left_mm": "last_thickness_mm"}
    losses = pl.concat(
        _conformed(ends.with_columns(from_date=f"{start}_date", from_mm=f"{start}_thickness_mm", **last))
        for start in ("first", "prior")
    )
    # Readings that shared a cell are numbered as they were typed, which names no place.
    return losses.filter(~pl.col("point").str.contains(r"\(\d+\)$"))


def _conformed(losses: pl.DataFrame) -> pl.DataFrame:
    return losses.filter(is_beyond_scatter(FROM_MM - TO_MM, FROM_MM)).select(LOSS_SCHEMA.names()).cast(LOSS_SCHEMA)
