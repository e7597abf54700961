"""The mistakes and surprises that real records hold, so that the demo shows how each is caught."""

import polars as pl

from pipelines.demo.recipe import Dice, Recipe
from rbi_core.units import MM_PER_IN

INCH_SITE = "Upland"
# Water this hot flashes as it leaks, which the method does not cover.
REBOILED_WATER_C = 104
# This is below the t_min of any pipe.
PIT_WALL_MM = 1.7


def _chosen(dice: Dice, count: int, among: pl.Expr | bool) -> pl.Expr:
    return pl.when(among).then(dice.uniform(0, 1)).rank("ordinal") <= count


def _planted(dice: Dice, count: int, column: str, value: pl.Expr, among: pl.Expr | bool = True) -> pl.Expr:
    """The column, with this many of its cells given that value."""
    return pl.when(_chosen(dice, count, among)).then(value).otherwise(column).alias(column)


def spoil_register(register: pl.DataFrame, recipe: Recipe) -> pl.DataFrame:
    dice = Dice(recipe, "register slips", register.height)
    efficiency, is_pipe = pl.col("joint_efficiency"), pl.col("piping_class").is_not_null()
    is_reboiled = (pl.col("fluid") == "Water") & (pl.col("component_type") == "COLBTM")
    return register.with_columns(
        _planted(dice, 2, "fluid", pl.lit(None), among=is_pipe),
        _planted(dice, 1, "joint_efficiency", efficiency * 100, among=efficiency < 1),
        _planted(dice, 1, "operating_pressure_kpag", pl.lit(None), among=is_pipe),
        _planted(dice, 3, "external_driver", pl.lit(None), among=is_pipe),
        _planted(dice, 2, "operating_temperature_c", pl.lit(REBOILED_WATER_C), among=is_reboiled),
    )


def spoil_inspections(records: pl.DataFrame, recipe: Recipe) -> pl.DataFrame:
    """One of the latest inspections left cracks, and one job is entered again on the day of its report."""
    dice = Dice(recipe, "inspection slips", records.height)
    day, mechanism = pl.col("date"), pl.col("mechanism")
    is_latest = day == day.max().over("component_id")
    records = records.with_columns(cracks_left=pl.lit("no")).with_columns(
        _planted(dice, 1, "cracks_left", pl.lit("yes"), among=is_latest & (mechanism == "amine"))
    )
    again = records.filter(mechanism == "thinning").head(1).with_columns(day + pl.duration(days=7))
    return pl.concat([records, again])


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
        readings = readings.with_columns(_planted(dice, 1, column, pl.col(column) * 2))
        readings = readings.with_columns(_planted(dice, 1, column, pl.col(column) * 10**decimals))
    if is_last and site == INCH_SITE:
        # A deep pit is recorded under a date that cannot be, so it is set aside and its wall is to be verified.
        is_pit = _chosen(dice, 1, among=pl.col("component_id").str.contains("-L-", literal=True))
        readings = readings.with_columns(
            _planted(dice, 1, "component_id", pl.col("component_id").str.replace("-1", "-I", literal=True)),
            _planted(dice, 1, "date", pl.col("date").str.head(4) + "-02-30", among=is_pit),
            _planted(dice, 1, column, pl.lit(PIT_WALL_MM / mm_per_unit), among=is_pit),
        )
    as_text = readings.with_columns(pl.col(column).round(decimals).cast(pl.String))
    return as_text.with_columns(_planted(dice, 1, column, pl.lit("N/A")))
