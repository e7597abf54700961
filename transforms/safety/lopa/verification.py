"""Each safety function's design against its group's requirement."""

import polars as pl

from rbi_core.safety import sif
from rbi_core.safety.limits import achieved_sil, reciprocal, rounded
from rbi_core.safety.lopa import LOW_DEMAND_PER_YR
from transforms.registry.source import SOURCE
from transforms.safety.rows import Check, Log, figure, left_join

FROM_GROUP = (
    "group_reason",
    "failed_tag",
    "required_rrf",
    "required_pfd",
    "required_sil",
    "demand_per_yr",
    "sufficient",
    "insufficient_date",
)


def verify_functions(
    designs: pl.DataFrame, subsystems: pl.DataFrame, scenarios: pl.DataFrame, log: Log
) -> pl.DataFrame:
    """One row per function that is designed or asked for. Its findings point at its first row."""
    named = ["sif_key", "sif_id", *SOURCE]
    groups = scenarios.drop_nulls("sif_key").unique("sif_key", keep="first", maintain_order=True)
    functions = pl.concat([designs.select(named), groups.select(named)]).unique(
        "sif_key", keep="first", maintain_order=True
    )
    functions = left_join(functions, designs.select("sif_key", "reason", "pfd_avg", "from_memory"), "sif_key")
    functions = left_join(functions, groups.select("sif_key", *FROM_GROUP), "sif_key").with_columns(
        *_verdict(), achieved_rrf=reciprocal(pl.col("pfd_avg")), achieved_sil=achieved_sil(pl.col("pfd_avg"))
    )

    often = pl.format(
        "It is called on {} times a year, so it is not in low demand and its PFDavg does not show that it is enough. "
        "Lower the demand, or verify it by its dangerous failure rate.",
        figure("demand_per_yr"),
    )
    log.warn(
        functions,
        "sif_id",
        Check("not_independent", "tags", pl.col("verdict") == "not_independent", pl.col("reason")),
        Check("high_demand", "sif_id", rounded(pl.col("demand_per_yr")) > LOW_DEMAND_PER_YR, often),
    )
    log.warn(
        left_join(subsystems, functions.select("sif_key", "required_sil"), "sif_key"), "sif_id", _fault_tolerance()
    )
    judged = functions.filter(pl.col("verdict").is_in(["pass", "fail"]))
    return left_join(functions, sif.longest_interval_h(subsystems, judged), "sif_key")


def _verdict() -> list[pl.Expr]:
    """The first of these that has a reason; else pass or fail."""
    reasons = {
        "incomplete": pl.concat_str("reason", "group_reason", separator=" ", ignore_nulls=True).replace("", None),
        "no_design": pl.when(pl.col("pfd_avg").is_null()).then(pl.lit("The sif table has no row with this sif_id.")),
        "no_requirement": pl.when(pl.col("required_rrf").is_null()).then(pl.lit("No scenario has this sif_id.")),
        "not_independent": pl.format(
            "It relies on {}, the cause_tag of one of its scenarios, so it earns no credit. Give it its own equipment.",
            pl.col("failed_tag").str.to_uppercase(),
        ),
    }
    verdicts = [pl.when(reason.is_not_null()).then(pl.lit(verdict)) for verdict, reason in reasons.items()]
    judged = pl.when("sufficient").then(pl.lit("pass")).otherwise(pl.lit("fail"))
    return [pl.coalesce(*verdicts, judged).alias("verdict"), pl.coalesce(reasons.values()).alias("reason")]


def _fault_tolerance() -> Check:
    least = sif.least_fault_tolerance(pl.col("required_sil"))
    message = pl.format(
        "Subsystem {} is {}, but at {} it should have a fault tolerance of {}. Add a channel, whatever its PFDavg.",
        "subsystem",
        "voting",
        "required_sil",
        least,
    )
    is_low = sif.HAS_RATES & (sif.fault_tolerance() < least)
    return Check("low_fault_tolerance", "voting", is_low, message, pl.col("voting"))
