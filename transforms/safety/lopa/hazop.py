"""The HAZOP worksheet: fill it down, name its rows and rank them."""

import polars as pl

from rbi_core.safety.ranking import RISK_LEVEL, risk_level
from transforms.registry.inputs.lopa import HAZOP
from transforms.registry.source import SHEET
from transforms.safety.lopa.levels import LEVELS, UNREAD, largest_severity, read_levels
from transforms.safety.rows import IS_SOUND, Check, Log, distinct, key_of, left_join, one_row_each, repeated_id
from transforms.settings.lopa import HazopSettings

WORDING = ("node", "deviation", "cause", "consequence", "safeguards", "recommendation")


def read_hazop(rows: pl.DataFrame, settings: HazopSettings, log: Log) -> pl.DataFrame:
    """One row per `hazop_key`. A faulty one has a reason, and no severity or likelihood."""
    rows, unreadable = read_levels(_filled_down(rows), settings)
    rows = distinct(rows, HAZOP, also=[UNREAD])
    node_key = key_of("node")
    own_id = pl.format("{}/{}", pl.first("node").over(node_key), pl.int_range(1, pl.len() + 1).over(node_key))
    rows = rows.with_columns(hazop_id=pl.coalesce("hazop_id", own_id)).with_columns(hazop_key=key_of("hazop_id"))
    no_id = "The row has no hazop_id, and no node in it or above it. Fill in one of them."
    rows = log.reject(
        rows,
        "hazop_id",
        *unreadable,
        Check("missing_value", "node", pl.col("hazop_id").is_null(), no_id),
        repeated_id("hazop_id", "hazop_key"),
    )
    rows = one_row_each(rows, "hazop_key", WORDING).with_columns(pl.when(IS_SOUND).then(pl.col(LEVELS)))
    _warn_of_unranked(rows, log)
    return rows


def _warn_of_unranked(rows: pl.DataFrame, log: Log) -> None:
    """Once for each sheet, at its first such row: often the ranks are there, under headers that are not known."""
    sheets = (
        rows.filter(IS_SOUND, largest_severity().is_null() | pl.col("likelihood").is_null())
        .group_by(SHEET, maintain_order=True)
        .agg(pl.col("source_row", "hazop_id").first(), pl.len())
    )
    message = pl.format(
        "Rows that lack a severity or a likelihood: {}, from this one on. They may need a LOPA. "
        "Rank them, or name the columns that hold their ranks under `columns` in rbi.toml.",
        "len",
    )
    log.warn(sheets, "hazop_id", Check("unranked", pl.lit(None, pl.String), pl.lit(True), message))


def _filled_down(rows: pl.DataFrame) -> pl.DataFrame:
    spelt_out = pl.concat_str("guide_word", "parameter", separator=" ", ignore_nulls=True).replace("", None)
    return (
        rows.with_columns(pl.col("node").forward_fill().over(SHEET), deviation=pl.coalesce("deviation", spelt_out))
        .with_columns(node_run=pl.struct(*SHEET, key_of("node")).rle_id())
        .with_columns(
            pl.col("deviation").forward_fill().over("node_run"),
            # They have done their work, and must not set apart two rows with the same deviation.
            guide_word=pl.lit(None, pl.String),
            parameter=pl.lit(None, pl.String),
        )
    )


def hazop_risk(hazop: pl.DataFrame, scenarios: pl.DataFrame, settings: HazopSettings) -> pl.DataFrame:
    counts = scenarios.group_by("hazop_key").agg(scenario_count=pl.col("scenario_key").drop_nulls().n_unique())
    level = risk_level(pl.col("severity"), pl.col("likelihood"), settings.matrix)
    blank = (pl.when(pl.col(name).is_null()).then(pl.lit(name)) for name in ("severity", "likelihood"))
    unranked = pl.format("Blank: {}.", pl.concat_str(blank, separator=", ", ignore_nulls=True))
    return (
        left_join(hazop, counts, "hazop_key")
        .with_columns(pl.col("scenario_count").fill_null(0), severity=largest_severity())
        .with_columns(risk_level=level, needs_lopa=level >= pl.lit(settings.lopa_from, RISK_LEVEL))
        .with_columns(
            status=pl.when(~IS_SOUND)
            .then(pl.lit("incomplete"))
            .when(pl.col("risk_level").is_null())
            .then(pl.lit("unranked"))
            .otherwise(pl.lit("assessed")),
            reason=pl.coalesce("reason", pl.when(pl.col("risk_level").is_null()).then(unranked)),
        )
    )
