"""The damage factors year by year, with no new inspection."""

import polars as pl

from rbi_core.damage import DamageModel
from rbi_core.dates import add_years, years_between


def forecast_damage(components: pl.DataFrame, damage: DamageModel) -> pl.DataFrame:
    """The factors at the as-of date plus 0, 1, 2... years, ending on the plan date. Sorted by component and date."""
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
