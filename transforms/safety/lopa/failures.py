"""Repair histories to one failure rate a tag."""

import polars as pl

from rbi_core.safety.failure_rates import observe, with_rates
from transforms.safety.rows import IS_SOUND, STATUS, Check, Log, key_of, left_join, reasons_by, with_reason
from transforms.settings.basis import DatedBasis

RESULTS = ("failures", "exposure_h", "mttf_h", "mean_rate_per_yr", "upper_rate_per_yr", "rate_per_yr")

RESTORED_EARLY = Check(
    "bad_value",
    "restored_date",
    pl.col("restored_date") < pl.col("date"),
    pl.format("restored_date is {}, which is before the date, {}. Mend one of them.", "restored_date", "date"),
    pl.col("restored_date"),
)
_NO_START = "no start, so observation opens at its first failure"
_NO_END = "no end, so observation closes at its last failure"
OPEN_ENDED = Check(
    "assumed_value",
    "event",
    ~(pl.col("has_start") & pl.col("has_end")),
    pl.format(
        "The history of {} has {}. That overstates its rate. Add a row with that event and its date.",
        "tag",
        pl.concat_str(
            pl.when(~pl.col("has_start")).then(pl.lit(_NO_START)),
            pl.when(~pl.col("has_end")).then(pl.lit(_NO_END)),
            separator=", and ",
            ignore_nulls=True,
        ),
    ),
)
UNOBSERVED = Check(
    "outside_range",
    "date",
    (pl.col("event") == "failure") & ~pl.col("date").is_between("opens", "closes"),
    pl.format(
        "This failure is outside the observation of {}, so it is not counted. If it should be, move the start or end.",
        "tag",
    ),
    pl.col("date"),
)


def failure_rates(rows: pl.DataFrame, basis: DatedBasis, log: Log) -> pl.DataFrame:
    """One row per `tag_key`."""
    rows = log.reject(rows.with_columns(tag_key=key_of("tag")), "tag", RESTORED_EARLY)
    tags = reasons_by(rows, "tag", "tag_key")
    if tags.is_empty():
        return tags.with_columns(STATUS, *(pl.lit(None, pl.Float64).alias(name) for name in RESULTS))

    events = (
        rows.join(tags.filter(IS_SOUND), on="tag_key", how="semi")
        .group_by("tag_key", "event", "date")
        .agg(restored_date=pl.coalesce("restored_date", "date").max())
    )
    keys = basis.settings.lopa
    rates = with_rates(observe(events, basis.as_of), keys.confidence, use_upper=keys.history_rate == "upper")
    tags = left_join(tags, rates, "tag_key")
    log.warn(tags, "tag", OPEN_ENDED)
    past = rows.filter(pl.col("date") <= basis.as_of)
    log.warn(left_join(past, rates.select("tag_key", "opens", "closes"), "tag_key"), "tag", UNOBSERVED)
    no_exposure = pl.format(
        "{} has no exposure: it needs a start, and a later end or failure, by the as-of date.", "tag"
    )
    tags = with_reason(tags, IS_SOUND & pl.col("exposure_h").is_null(), no_exposure)
    return tags.with_columns(STATUS, pl.when(IS_SOUND).then(pl.col(RESULTS)))
