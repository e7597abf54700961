"""The mistakes that real records hold, so that the demo shows how each is caught."""

import polars as pl

from pipelines.demo.recipe import Dice, Recipe
from rbi_core.units import MM_PER_IN

INCH_SITE = "Upland"


def _mistyped(dice: Dice, count: int, column: str, typed: pl.Expr, among: pl.Expr | bool = True) -> pl.Expr:
    """The column, with this many of its cells typed wrongly."""
    is_chosen = pl.when(among).then(dice.uniform(0, 1)).rank("ordinal") <= count
    return pl.when(is_chosen).then(typed).otherwise(column).alias(column)


def spoil_register(register: pl.DataFrame, recipe: Recipe) -> pl.DataFrame:
    dice = Dice(recipe, "register slips", register.height)
    efficiency, is_pipe = pl.col("joint_efficiency"), pl.col("piping_class").is_not_null()
    return register.with_columns(
        _mistyped(dice, 2, "fluid", pl.lit(None), among=is_pipe),
        _mistyped(dice, 1, "joint_efficiency", efficiency * 100, among=efficiency < 1),
        _mistyped(dice, 1, "operating_pressure_kpag", pl.lit(None), among=is_pipe),
        _mistyped(dice, 3, "external_driver", pl.lit(None), among=is_pipe),
    )


def spoil_survey(readings: pl.DataFrame, recipe: Recipe, campaign: int, site: str) -> pl.DataFrame:
    """One site's file of one campaign, as text. Most mistakes are in the last campaign, which is still unchecked."""
    is_last = campaign == recipe.campaigns
    readings = readings.filter(~pl.col("is_missed") | (not is_last))
    dice = Dice(recipe, f"survey slips {campaign} {site}", readings.height)
    column, mm_per_unit, decimals = ("thickness_in", MM_PER_IN, 3) if site == INCH_SITE else ("thickness_mm", 1, 2)
    readings = readings.rename({"thickness_mm": column}).with_columns(
        pl.col(column) / mm_per_unit, pl.col("component_id", "date").cast(pl.String)
    )
    if is_last:
        # A gauge that locks on the second echo doubles the wall; a lost decimal point multiplies it.
        readings = readings.with_columns(_mistyped(dice, 1, column, pl.col(column) * 2))
        readings = readings.with_columns(_mistyped(dice, 1, column, pl.col(column) * 10**decimals))
    if is_last and site == INCH_SITE:
        readings = readings.with_columns(
            _mistyped(dice, 1, "component_id", pl.col("component_id").str.replace("-1", "-I", literal=True)),
            _mistyped(dice, 1, "date", pl.col("date").str.head(4) + "-02-30"),
        )
    as_text = readings.with_columns(pl.col(column).round(decimals).cast(pl.String))
    return as_text.with_columns(_mistyped(dice, 1, column, pl.lit("N/A")))
