"""What to do about each component, and the least inspection that does it.

Units: none. Effort counts 1, 2 and 3 for grades C, B and A.
Source: our own rules.
Manual: docs/method/plan.md#what-to-do
"""

import polars as pl

from rbi_core.damage.mechanism import FAMILIES
from rbi_core.kinds import IS_KNOWN_BOTTOM
from rbi_core.planning.choices import ALL_CHOICES, FIXED_FACTORS, grade_of, total_effort
from rbi_core.planning.risk import pof_per_yr, relatively_above
from rbi_core.planning.targets import misses_target

# At a factor of 1 a component fails no more often than a generic one, so looking harder cannot help.
UNDAMAGED_DF = 1.0
# Where no choice holds the target, more effort is not worth the last 1 % of the damage factor.
NEAR_ENOUGH = 1.01

# A tank bottom never has an area risk, and is planned on its other targets.
CAN_BE_PLANNED = pl.col("plan_df_total").is_not_null() & (pl.col("plan_risk_m2_per_yr").is_not_null() | IS_KNOWN_BOTTOM)


def with_action(components: pl.DataFrame, choices: pl.DataFrame) -> pl.DataFrame:
    """Add `action`, the grade of each family, and the plan-date damage factor and risks with those grades."""
    crossing = components.filter(pl.col("target_date").is_not_null())["component_key"]
    choices = choices.filter(pl.col("component_key").is_in(crossing.implode()))
    lowest = choices.group_by("component_key").agg(lowest_df=pl.col("df_total").min())
    decided = (
        components.join(lowest, on="component_key", how="left", maintain_order="left")
        .with_columns(fixed_df=pl.sum_horizontal(f"plan_{factor}" for factor in FIXED_FACTORS))
        .with_columns(action=_action(), largest_family=_largest_family())
    )
    df_after = pl.col("df_after")
    return (
        decided.join(_least_effort(decided, choices), on="component_key", how="left", maintain_order="left")
        .with_columns(df_after.fill_null(pl.col("plan_df_total")))
        .with_columns(
            *(grade_of(family).alias(f"{family}_effectiveness") for family in FAMILIES),
            risk_after_m2_per_yr=pof_per_yr(df_after) * pl.col("area_m2"),
            financial_risk_after_per_yr=pof_per_yr(df_after) * pl.col("financial_consequence"),
            safety_risk_after_per_yr=pof_per_yr(df_after) * pl.col("safety_consequence"),
        )
    )


def _action() -> pl.Expr:
    undamaged = pl.lit(UNDAMAGED_DF)
    return (
        pl.when("retired")
        .then(pl.lit("repair_or_replace"))
        .when(~CAN_BE_PLANNED)
        .then(None)
        .when(pl.col("target_date").is_null())
        .then(pl.lit("routine"))
        .when(~misses_target("lowest_df"))
        .then(pl.lit("inspect"))
        .when(~relatively_above(pl.col("lowest_df"), undamaged))
        .then(pl.lit("reduce_consequence"))
        .when(relatively_above(pl.col("fixed_df"), undamaged) & misses_target("fixed_df"))
        .then(pl.lit("mitigate"))
        .otherwise(pl.lit("inspect_and_reassess"))
    )


def _largest_family() -> pl.Expr:
    factors = {
        family: pl.when(pl.col(f"{family}_scheme").is_not_null()).then(f"plan_df_{family}") for family in FAMILIES
    }
    largest = pl.max_horizontal(factors.values())
    return pl.coalesce(
        pl.when(~relatively_above(largest, factor)).then(pl.lit(family)) for family, factor in factors.items()
    )


def _least_effort(decided: pl.DataFrame, choices: pl.DataFrame) -> pl.DataFrame:
    """The choice that each action calls for. Ties go to the least risk, then to the earlier family's better grade."""
    action, df_total = pl.col("action"), pl.col("df_total")
    rules = decided.filter(action.is_in(["inspect", "mitigate", "inspect_and_reassess"])).select(
        "component_key",
        *(
            ((action == "inspect_and_reassess") & (pl.col("largest_family") == family)).alias(f"needs_{family}")
            for family in FAMILIES
        ),
        enough_df=pl.when(action == "inspect").then("allowed_df").otherwise(pl.col("lowest_df") * NEAR_ENOUGH),
    )
    # A table can rise with a grade, which may leave no permitted choice near the lowest: then the best one stands.
    enough = pl.max_horizontal("enough_df", df_total.min().over("component_key"))
    return (
        choices.join(rules, on="component_key", maintain_order="left")
        .filter(~pl.col(f"needs_{family}") | (pl.col(f"{family}_effort") > 0) for family in FAMILIES)
        .select("component_key", *ALL_CHOICES.columns, "df_total", "enough_df")
        .filter(~relatively_above(df_total, enough))
        .filter(total_effort() == total_effort().min().over("component_key"))
        .filter(~relatively_above(df_total, df_total.min().over("component_key")))
        .sort(ALL_CHOICES.columns, descending=True)
        .unique("component_key", keep="first")
        .select("component_key", *ALL_CHOICES.columns, df_after="df_total")
    )
