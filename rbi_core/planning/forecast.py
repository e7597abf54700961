"""The damage factors year by year: with no new inspection, and with the planned one."""

import polars as pl

from rbi_core.damage import DamageModel
from rbi_core.damage.mechanism import FAMILIES
from rbi_core.dates import add_years, years_between
from rbi_core.planning.choices import HAS_GRADE


def forecast_damage(components: pl.DataFrame, damage: DamageModel) -> pl.DataFrame:
    """The factors now, a year apart from then on, and at the plan date. Sorted by component and date."""
    period = ["as_of", "plan_date"]
    as_of, plan_date = pl.col("as_of"), pl.col("plan_date")
    calendar = (
        components.select(period)
        .unique()
        .with_columns(year=pl.int_ranges(years_between(as_of, plan_date).ceil().cast(pl.Int64) + 1))
        .explode("year")
        .select(*period, date=pl.min_horizontal(add_years(as_of, pl.col("year").cast(pl.Float64)), plan_date))
        .unique(maintain_order=True)
    )
    days = (
        components.filter(pl.col("df_total").is_not_null())
        .select("component_key", *period)
        .join(calendar, on=period, maintain_order="left_right")
        .select("component_key", "date", is_plan_date=pl.col("date") == plan_date)
    )
    return days.with_columns(damage.at(days.select("component_key", "date")).select("^df_.*$"))


def forecast_curves(forecast: pl.DataFrame) -> pl.DataFrame:
    """One row per component, which is far quicker to store than one per year."""
    return forecast.group_by("component_key", maintain_order=True).agg(df_totals="df_total")


def planned_curves(plans: pl.DataFrame, forecast: pl.DataFrame, damage: DamageModel) -> pl.DataFrame:
    """For each component with a planned grade: the forecast with it, and the step down on the day it is earned."""
    grades = plans.filter(HAS_GRADE).select(
        "component_key",
        "planned_date",
        *(pl.col(f"{family}_effectiveness").alias(f"{family}_grade") for family in FAMILIES),
    )
    inspected = damage.subset(grades["component_key"])
    days = forecast.select("component_key", "date").join(grades, on="component_key", maintain_order="left")
    curves = days.with_columns(inspected.at(days)["df_total"])
    on_the_day = grades.with_columns(date="planned_date")
    steps = grades.select("component_key").with_columns(
        planned_df_before=inspected.at(on_the_day.select("component_key", "date"))["df_total"],
        planned_df_after=inspected.at(on_the_day)["df_total"],
    )
    return steps.join(forecast_curves(curves).rename({"df_totals": "planned_df_totals"}), on="component_key")
