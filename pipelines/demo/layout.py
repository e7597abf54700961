"""The plant: loops that each carry one service through some equipment and its piping."""

import numpy as np
import polars as pl

from pipelines.demo.recipe import Dice, Recipe, plant_table

YOUNGEST_YR, OLDEST_YR = 18, 34
# No layout has fewer parts than this, with or without tank bottoms.
FEWEST_PARTS = 5
# Loops with old paint, few inspections and no stress relief; and loops that the last survey could not reach.
NEGLECTED_SHARE, MISSED_SHARE = 0.15, 0.02

IS_PIPE = pl.col("letter") == "L"
IS_BOTTOM = pl.col("component_type") == "TANKBOTTOM"
IS_COURSE = pl.col("component_type").str.starts_with("COURSE")
IS_TANK = IS_BOTTOM | IS_COURSE
IS_NEGLECTED = pl.col("is_neglected")


def _loops(recipe: Recipe) -> pl.DataFrame:
    """More loops than are needed. Services come in shuffled rounds, so that a fleet of the demo's size has them all."""
    services = plant_table("services")
    one_round = np.repeat(np.arange(services.height), services["share"].to_numpy())
    rounds = recipe.components // (FEWEST_PARTS * len(one_round)) + 1
    dice = Dice(recipe, "loops", rounds * len(one_round))
    order = dice.generator.permuted(np.tile(one_round, (rounds, 1)), axis=1).ravel()
    kelvin = (pl.col("operating_temperature_c") + 273) * dice.uniform(0.985, 1.015)
    return (
        services[order]
        .with_row_index("loop")
        .with_columns(
            loop_number=pl.int_range(pl.len()).over("unit_number") + 101,
            in_service_date=recipe.years_before(dice.uniform(YOUNGEST_YR, OLDEST_YR)).dt.month_start(),
            size_m=pl.col("size_m") * dice.uniform(0.7, 1.3),
            operating_pressure_kpag=(pl.col("operating_pressure_kpag") * dice.uniform(0.85, 1.15)).round_sig_figs(2),
            operating_temperature_c=(kelvin - 273).round(),
            rate_mm_yr=pl.col("rate_mm_yr") * dice.scatter(0.35),
            # A unit is surveyed in one season, and its loops over a few weeks.
            survey_lag_yr=0.1 + (pl.col("unit_number") * 0.37) % 1.4 + dice.uniform(0, 0.1),
            tank_height_m=dice.uniform(10.2, 11.8).round(1),
            is_neglected=dice.chance(NEGLECTED_SHARE),
            is_missed=dice.chance(MISSED_SHARE),
        )
    )


def lay_out(recipe: Recipe) -> pl.DataFrame:
    """One row per component, with its tag, its loop's service and, for a pipe, its size."""
    parts = plant_table("layouts").filter(~IS_BOTTOM | recipe.all_columns)
    parts = parts.with_columns(copy=pl.int_ranges(1, pl.col("copies") + 1)).explode("copy")
    rows = _loops(recipe).join(parts, on="layout", maintain_order="left_right").head(recipe.components)
    pipes = plant_table("pipes")
    sizes = pipes[Dice(recipe, "pipes", rows.height).places(pipes["pipe_share"])]
    tag = pl.format("{}-{}-{}", "unit_number", "letter", "loop_number")
    return (
        rows.hstack(sizes)
        .with_columns(
            equipment_id=tag,
            component_id=pl.when(IS_PIPE).then(pl.format("{}-{}", tag, "copy")).otherwise(tag + "/" + pl.col("part")),
            component_type=pl.when(IS_PIPE).then("pipe_type").otherwise("component_type"),
            inventory_group=pl.when(~IS_TANK).then(pl.format("{}-{}", "unit_number", "loop_number")),
        )
        .sort("unit_number", "loop_number", maintain_order=True)
    )
