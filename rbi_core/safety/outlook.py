"""The day on which corrosion makes a group's protection insufficient.

Units: events a year, and whole days.
Source: our own rules.
Manual: docs/method/lopa.md#lopa
"""

from datetime import date

import polars as pl

from rbi_core.bisection import first_failing_step
from rbi_core.dates import add_days, days_between
from rbi_core.links import ComponentLinks
from rbi_core.safety.limits import is_sufficient, total
from rbi_core.safety.lopa import MODIFIERS, own_rrf

# A call of the damage model costs far more than a row in it. This many probes settle ten years in three calls.
PROBE_COUNT = 16


def initiating_on(scenarios: pl.DataFrame, day: pl.Expr, links: ComponentLinks) -> pl.Series:
    """Each row's initiating frequency on its day. Only a component's changes."""
    asked = scenarios.with_columns(date=day).select("component_id", "date", "initiating_per_yr")
    queries = asked.select("component_id", "date").drop_nulls().unique()
    if queries.is_empty():
        return asked["initiating_per_yr"]
    pofs = queries.with_columns(pof_per_yr=links.pof_at(queries))
    answered = asked.join(pofs, on=["component_id", "date"], how="left", maintain_order="left")
    is_linked = pl.col("component_id").is_not_null()
    return answered.select(pl.when(is_linked).then("pof_per_yr").otherwise("initiating_per_yr")).to_series()


def insufficient_dates(scenarios: pl.DataFrame, links: ComponentLinks, as_of: date, plan_date: date) -> pl.DataFrame:
    """The `insufficient_date` of each `group` that suffices today, has a linked component, and falls short in time.

    `scenarios` has what `own_rrf` reads, with `component_id`, `initiating_per_yr`, and the group's `sufficient` and
    `protection_pfd`.
    """
    members = scenarios.filter("sufficient", pl.col("component_id").is_not_null().any().over("group")).select(
        "component_id", "initiating_per_yr", *MODIFIERS, "layers_pfd", "target_per_yr", "protection_pfd", key="group"
    )
    day = add_days(pl.lit(as_of), pl.col("step"))

    def verdicts(probes: pl.DataFrame) -> pl.DataFrame:
        tried = probes.join(members, on="key")
        tried = tried.with_columns(rrf=own_rrf(pl.lit(initiating_on(tried, day, links))))
        suffices = is_sufficient(total(pl.col("rrf")), pl.first("protection_pfd"))
        # A day without a POF cannot be shown to be safe.
        return tried.group_by("key", "step").agg(fails=~suffices.fill_null(False))

    peaks = members.join(links.peak_dates, on="component_id").select(
        "key", step=days_between(pl.lit(as_of), pl.col("date"))
    )
    first = first_failing_step(members["key"].unique(), (plan_date - as_of).days, verdicts, peaks, PROBE_COUNT)
    return first.drop_nulls().select(group="key", insufficient_date=day)
