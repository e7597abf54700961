"""Groups of scenarios: what they require of their safety function, whether they get it, and until when."""

from datetime import date

import polars as pl

from rbi_core.dates import add_years
from rbi_core.links import ComponentLinks
from rbi_core.safety import lopa
from rbi_core.safety.limits import is_sufficient, total
from rbi_core.safety.outlook import initiating_on, insufficient_dates
from transforms.safety.rows import IS_SOUND, MOST_NAMED, PLACE, left_join, tag_keys, with_reason
from transforms.settings.basis import DatedBasis

OWN_RESULTS = (
    "severity",
    "target_per_yr",
    "frequency_basis",
    "initiating_per_yr",
    "layers_pfd",
    "mitigated_per_yr",
    "own_rrf",
)


def with_own_results(scenarios: pl.DataFrame, layer_pfds: pl.DataFrame) -> pl.DataFrame:
    """Adds the results that need no other scenario. They are null on a faulty row."""
    initiating = pl.col("initiating_per_yr")
    scenarios = (
        left_join(scenarios, layer_pfds, "scenario_key")
        .with_columns(pl.col("layers_pfd", "preventive_pfd").fill_null(1.0))
        .with_columns(mitigated_per_yr=lopa.mitigated_per_yr(initiating), own_rrf=lopa.own_rrf(initiating))
    )
    # Times the count, so that no group's sum can overflow either.
    overflows = IS_SOUND & ~(pl.max_horizontal("own_rrf", initiating) * pl.len()).is_finite()
    scenarios = with_reason(scenarios, overflows, "Its frequency is too large for its target_per_yr. Check both.")
    return scenarios.with_columns(pl.when(IS_SOUND).then(pl.col(OWN_RESULTS)))


def with_group_results(
    scenarios: pl.DataFrame, designs: pl.DataFrame, links: ComponentLinks, basis: DatedBasis
) -> pl.DataFrame:
    """Adds the group's results to each member. With a faulty member they are null, and `group_reason` names it."""
    plan_date: date = pl.select(add_years(pl.lit(basis.as_of), pl.lit(float(basis.settings.plan_years)))).item()
    place = pl.int_range(pl.len())
    scenarios = scenarios.with_columns(place=place).with_columns(
        group=pl.when(pl.col("sif_key").is_null()).then("place").otherwise(pl.min("place").over("sif_key"))
    )
    scenarios = left_join(scenarios, _group_reasons(scenarios), "group")
    is_whole = pl.col("group_reason").is_null()
    scenarios = scenarios.with_columns(
        plan_initiating_per_yr=pl.when(is_whole).then(initiating_on(scenarios, pl.lit(plan_date), links))
    )
    scenarios = left_join(scenarios, _requirements(scenarios.filter(is_whole), designs), "group")
    later = insufficient_dates(scenarios, links, basis.as_of, plan_date)
    scenarios = left_join(scenarios, later, "group").with_columns(
        insufficient_date=pl.when(~pl.col("sufficient")).then(basis.as_of).otherwise("insufficient_date")
    )
    return scenarios.with_columns(reason=pl.coalesce("reason", "group_reason"))


def _group_reasons(scenarios: pl.DataFrame) -> pl.DataFrame:
    name = pl.coalesce(pl.format("scenario {}", "scenario_id"), pl.format("{}, with no scenario_id", PLACE))
    return (
        scenarios.filter(~IS_SOUND)
        .with_columns(name=name)
        .group_by("group")
        .agg(pl.col("name").unique(maintain_order=True).head(MOST_NAMED).str.join("; "))
        .select("group", group_reason=pl.format("A member of its group is incomplete: {}.", "name"))
    )


def _requirements(members: pl.DataFrame, designs: pl.DataFrame) -> pl.DataFrame:
    functions = designs.select("sif_key", "sif_tags", "pfd_avg", "from_memory", is_broken=~IS_SOUND)
    groups = (
        left_join(members, functions, "sif_key")
        .with_columns(
            plan_rrf=lopa.own_rrf(pl.col("plan_initiating_per_yr")),
            demand_per_yr=lopa.demand_per_yr(pl.col("initiating_per_yr")),
            failed_tag=tag_keys("cause_tag").list.set_intersection(pl.col("sif_tags").fill_null([])).list.min(),
        )
        .group_by("group")
        .agg(
            pl.first("pfd_avg", "from_memory", "is_broken"),
            pl.min("failed_tag"),
            required_rrf=total(pl.col("own_rrf")),
            plan_rrf=total(pl.col("plan_rrf")),
            demand_per_yr=total(pl.col("demand_per_yr")),
        )
    )
    is_independent = pl.col("failed_tag").is_null()
    credited_pfd = pl.when(is_independent).then("pfd_avg").fill_null(1.0)
    return groups.with_columns(protection_pfd=pl.when(~pl.col("is_broken").fill_null(False)).then(credited_pfd)).select(
        "group",
        "required_rrf",
        "demand_per_yr",
        "failed_tag",
        "protection_pfd",
        *lopa.requirement(pl.col("required_rrf")),
        *lopa.requirement(pl.col("plan_rrf"), prefix="plan_"),
        sufficient=is_sufficient(pl.col("required_rrf"), pl.col("protection_pfd")),
        from_memory=pl.when(is_independent).then("from_memory"),
    )
