"""The highest damage factor that the targets allow, the day it is passed, and the due date.

Units: a damage factor, which has none, and whole days.
Source: our own rules.
Manual: docs/method/plan.md#target-date, docs/method/plan.md#due-date
"""

import polars as pl

from rbi_core.bisection import bisect
from rbi_core.damage import DamageModel
from rbi_core.planning.risk import pof_per_yr, relatively_above

# Each risk target and the consequence that it limits, in the order that settles a tie.
RISK_TARGETS = {
    "area": ("area_risk_target_m2_yr", "area_m2"),
    "financial": ("financial_risk_target_per_yr", "financial_consequence"),
    "safety": ("safety_risk_target_per_yr", "safety_consequence"),
}
DUE_DATES = {"retirement": "retirement_date", "risk_target": "target_date", "code_interval": "code_due_date"}


def misses_target(damage_factor: str = "df_total") -> pl.Expr:
    return relatively_above(pl.col(damage_factor), pl.col("allowed_df"))


def with_allowed_factor(components: pl.DataFrame) -> pl.DataFrame:
    """Every risk is the damage factor times a constant, so all the targets come down to one `allowed_df`."""
    limits = {basis: _factor_at_target(*columns) for basis, columns in RISK_TARGETS.items()}
    limits["damage_factor"] = pl.col("damage_factor_target")
    limit_of = {basis: pl.col(f"{basis}_allowed_df") for basis in limits}
    return (
        components.with_columns(limit.alias(f"{basis}_allowed_df") for basis, limit in limits.items())
        .with_columns(allowed_df=pl.min_horizontal(limit_of.values()))
        .with_columns(
            allowed_by=pl.coalesce(
                pl.when(~relatively_above(limit, pl.col("allowed_df"))).then(pl.lit(basis))
                for basis, limit in limit_of.items()
            )
        )
    )


def _factor_at_target(target: str, consequence: str) -> pl.Expr:
    risk_per_df = pof_per_yr(pl.col(consequence))
    return pl.when(risk_per_df > 0).then(pl.col(target) / risk_per_df)


def target_dates(components: pl.DataFrame, forecast: pl.DataFrame, damage: DamageModel) -> pl.DataFrame:
    """The first day above `allowed_df`, for each component that has one by its plan date.

    The forecast and the curve's local peaks bracket that day. No peak lies inside a bracket, so the curve crosses
    the target once there, and bisection is exact.
    """
    limits = components.select("component_key", "allowed_df")
    points = pl.concat([forecast.select("component_key", "date", "df_total"), _peaks(components, damage)])
    points = points.join(limits, on="component_key")
    first_above = points.filter(misses_target()).group_by("component_key").agg(above=pl.col("date").min())
    brackets = (
        points.join(first_above, on="component_key")
        .group_by("component_key")
        .agg(
            pl.col("above", "allowed_df").first(),
            within=pl.col("date").filter(pl.col("date") < pl.col("above")).max(),
        )
        .sort("component_key")
    )
    # With no earlier point, the component is above its target on the as-of date.
    already, later = brackets.filter(pl.col("within").is_null()), brackets.filter(pl.col("within").is_not_null())
    return pl.concat([already.select("component_key", target_date="above"), _crossing_dates(later, damage)])


def _peaks(components: pl.DataFrame, damage: DamageModel) -> pl.DataFrame:
    days = (
        damage.peak_dates.join(components.select("component_key", "as_of", "plan_date"), on="component_key")
        .filter(pl.col("date").is_between("as_of", "plan_date"))
        .select("component_key", "date")
    )
    if days.is_empty():
        return days.with_columns(df_total=pl.lit(None, pl.Float64))
    return days.with_columns(damage.at(days)["df_total"])


def _crossing_dates(brackets: pl.DataFrame, damage: DamageModel) -> pl.DataFrame:
    """The `target_date` that lies after each component's `within`, and no later than its `above`."""
    crossing = damage.subset(brackets["component_key"])

    def verdicts(probes: pl.DataFrame) -> pl.DataFrame:
        tried = brackets[probes["key"]].with_columns(date=probes["step"].cast(pl.Date))
        tried = tried.with_columns(crossing.at(tried.select("component_key", "date"))["df_total"])
        return probes.hstack(tried.select(fails=misses_target()))

    days = brackets.select(passes_at="within", fails_at="above").cast(pl.Int64).with_row_index("key")
    return brackets.select("component_key").with_columns(target_date=bisect(days, verdicts)["fails_at"].cast(pl.Date))


def with_due_date(components: pl.DataFrame) -> pl.DataFrame:
    due_date = pl.col("due_date")
    return components.with_columns(due_date=pl.min_horizontal(DUE_DATES.values())).with_columns(
        due_reason=pl.coalesce(pl.when(pl.col(day) == due_date).then(pl.lit(why)) for why, day in DUE_DATES.items()),
        overdue=due_date <= pl.col("as_of"),
        retired=(pl.col("retirement_date") <= pl.col("as_of")).fill_null(False),
        repair_by_plan_date=(pl.col("retirement_date") <= pl.col("plan_date")).fill_null(False),
        target_basis=pl.when(pl.col("target_date").is_not_null()).then("allowed_by"),
        # An inspection can only lower the plan-date risk if it is done by then.
        planned_date=pl.max_horizontal("as_of", pl.min_horizontal(due_date, "plan_date")),
    )
