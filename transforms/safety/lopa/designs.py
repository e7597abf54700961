"""Safety function designs: each subsystem's PFDavg, and each function's."""

import polars as pl

from rbi_core.safety import sif
from rbi_core.safety.limits import rounded
from transforms.registry.inputs.lopa import SIF
from transforms.safety.rows import (
    IS_SOUND,
    Check,
    Log,
    distinct,
    figure,
    is_given,
    key_of,
    left_join,
    reasons_by,
    repeated_id,
    tag_keys,
)


def read_designs(rows: pl.DataFrame, log: Log) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The sound subsystems; and for each `sif_key` its `sif_tags`, and its `pfd_avg` or a reason."""
    rows = rows.with_columns(sif_key=key_of("sif_id"), subsystem_key=key_of("subsystem"), tags=tag_keys("tags"))
    rows = log.reject(
        distinct(rows, SIF), "sif_id", *_data_checks(), repeated_id("subsystem", "sif_key", "subsystem_key")
    )
    functions = reasons_by(rows, "sif_id", "sif_key")

    sound = left_join(rows.filter(IS_SOUND).drop("sif_id"), functions.select("sif_key", "sif_id"), "sif_key")
    subsystems = sif.with_pfd_avg(
        sif.with_channel_data(sound.with_columns(has_beta=pl.col("beta").is_not_null())),
        pl.col("proof_test_interval_h"),
    ).with_columns(from_memory=pl.when(sif.HAS_PARTIAL_TEST).then(pl.lit("pfd_avg")))
    log.warn(subsystems, "sif_id", *_cautions())

    totals = subsystems.group_by("sif_key").agg(pl.max("from_memory"), pfd_avg=sif.function_pfd())
    # A faulty subsystem's equipment is still not independent of the function.
    tags = rows.select("sif_key", sif_tags="tags").explode("sif_tags").drop_nulls().group_by("sif_key").agg("sif_tags")
    functions = left_join(left_join(functions, totals, "sif_key"), tags, "sif_key")
    return subsystems, functions.with_columns(pl.when(IS_SOUND).then(pl.col("pfd_avg", "from_memory")))


def _data_checks() -> list[Check]:
    is_split = is_given("lambda_du_per_h") | is_given("lambda_dd_per_h")
    ways = pl.sum_horizontal(is_given("lambda_d_per_h"), is_split, is_given("pfd"))
    by_rates = (ways == 1) & ~is_given("pfd")
    choices = "lambda_d_per_h; lambda_du_per_h, with or without lambda_dd_per_h; or a certified pfd"
    first_given = pl.when(is_given("lambda_d_per_h")).then(pl.lit("lambda_d_per_h")).otherwise(pl.lit("pfd"))

    def needs(column: str, when: pl.Expr, why: str) -> Check:
        return Check("missing_value", column, when & ~is_given(column), f"{column} is blank, and is required {why}.")

    return [
        Check("missing_value", "lambda_d_per_h", ways == 0, f"A subsystem has no failure data. Give {choices}."),
        Check("bad_value", first_given, ways > 1, f"A subsystem has its failure data twice. Keep one of: {choices}."),
        needs("lambda_du_per_h", by_rates & is_split, "with lambda_dd_per_h"),
        needs("proof_test_interval_h", by_rates, "with failure rates"),
        needs("mission_time_h", by_rates & (rounded(pl.col("proof_test_coverage")) < 1), "with a partial proof test"),
    ]


def _cautions() -> list[Check]:
    lacks_beta = sif.HAS_RATES & (sif.fault_tolerance() > 0) & ~pl.col("has_beta")
    assumed = pl.format(
        f"Subsystem {{}} is {{}} and has no beta, so {sif.DEFAULT_BETA} was used. Give its common-cause share.",
        "subsystem",
        "voting",
    )
    too_rare = pl.format(
        f"In subsystem {{}}, the undetected rate times the test interval is above {sif.LARGEST_RATE_TIMES_INTERVAL}, "
        "where the simplified formulas stop being accurate. Test it more often, or give a pfd from a fuller model.",
        "subsystem",
    )
    is_too_rare = sif.HAS_RATES & sif.is_tested_too_rarely()
    return [
        Check("assumed_value", "beta", lacks_beta, assumed),
        Check("long_test_interval", "proof_test_interval_h", is_too_rare, too_rare, figure("proof_test_interval_h")),
    ]
