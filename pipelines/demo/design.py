"""Plausible walls, materials and contents. The sizing is rough on purpose: the assessment works out the real t_min."""

import math

import polars as pl

from pipelines.demo.layout import IS_BOTTOM, IS_COURSE, IS_PIPE, IS_TANK
from pipelines.demo.recipe import Dice, Recipe, plant_table
from rbi_core.constants import BUILT_IN

COURSE_HEIGHT_M = 2.4
THINNEST_WALL_MM = 2.8
FILL_FRACTION = 0.5

ALLOWANCE_MM = pl.col("corrosion_allowance_mm")


def _with_steel(components: pl.DataFrame) -> pl.DataFrame:
    strengths = BUILT_IN.table("steels").select("material", "yield_strength_mpa", "tensile_strength_mpa")
    cold_stress = pl.min_horizontal(pl.col("tensile_strength_mpa") / 3.5, pl.col("yield_strength_mpa") / 1.5)
    derating = 1 - ((pl.col("design_temperature_c") - 250) / 1000).clip(lower_bound=0)
    return (
        components.join(plant_table("metals"), on="metal", maintain_order="left")
        .with_columns(
            material=pl.when(IS_PIPE).then("pipe").otherwise("plate"),
            design_temperature_c=((pl.col("operating_temperature_c") + 30) / 10).ceil().clip(lower_bound=6) * 10,
            corrosion_allowance_mm=pl.when(IS_TANK).then(1.5).otherwise(ALLOWANCE_MM),
        )
        .join(strengths, on="material", maintain_order="left")
        .with_columns(allowable_stress_mpa=(cold_stress * derating).floor())
    )


def _with_loads(components: pl.DataFrame) -> pl.DataFrame:
    fluids = BUILT_IN.table("fluids").select("fluid", "liquid_density_kg_m3", "molar_mass_kg_kmol")
    courses_below = pl.col("component_type").str.extract(r"^COURSE-(\d+)").cast(pl.Int32).fill_null(1) - 1
    design_kpag = ((pl.col("operating_pressure_kpag") * 1.15 + 200) / 50).ceil() * 50
    return components.join(fluids, on="fluid", maintain_order="left").with_columns(
        inside_diameter_mm=(pl.col("size_m") * pl.col("size_factor") * 20).round() * 50,
        outside_diameter_mm=pl.when(IS_PIPE).then("pipe_outside_mm"),
        fill_height_m=pl.when(IS_TANK).then(pl.col("tank_height_m") - COURSE_HEIGHT_M * courses_below).round(1),
        specific_gravity=pl.when(IS_COURSE).then(pl.col("liquid_density_kg_m3") / 1000).round(2),
        design_pressure_kpag=pl.when(~IS_TANK).then(design_kpag),
        operating_pressure_kpag=pl.when(~IS_TANK).then("operating_pressure_kpag"),
        joint_efficiency=pl.when(IS_PIPE | (pl.col("operating_pressure_kpag") > 2000)).then(1.0).otherwise(0.85),
    )


def _with_wall(components: pl.DataFrame, dice: Dice) -> pl.DataFrame:
    """Adds the nominal wall, and `spare_mm`: about what it can lose."""
    head_kpa = pl.col("fill_height_m") * pl.col("specific_gravity") * 9.81
    is_round = pl.col("geometry").is_in(["sphere", "hemispherical_head"])
    span_mm = pl.coalesce("inside_diameter_mm", "outside_diameter_mm") * pl.when(is_round).then(0.5).otherwise(1)
    strength_kpa = 1000 * pl.col("allowable_stress_mpa") * pl.col("joint_efficiency")
    hoop_mm = 1.04 * pl.coalesce("design_pressure_kpag", head_kpa, 0) * span_mm / (2 * strength_kpa)
    needed_mm = pl.col("loaded_mm") + ALLOWANCE_MM
    schedules = (pl.when(pl.col(wall) >= needed_mm).then(wall) for wall in ("standard_wall_mm", "heavy_wall_mm"))
    plate_mm = (needed_mm + dice.uniform(0, 2)).ceil().clip(lower_bound=pl.when(IS_TANK).then(7).otherwise(10))
    return (
        components.with_columns(loaded_mm=hoop_mm.clip(lower_bound=THINNEST_WALL_MM))
        .with_columns(
            nominal_thickness_mm=pl.when(IS_PIPE).then(pl.coalesce(*schedules, "heaviest_wall_mm")).otherwise(plate_mm)
        )
        .with_columns(spare_mm=pl.col("nominal_thickness_mm") - pl.col("loaded_mm"))
    )


def _contents_kg(dice: Dice) -> pl.Expr:
    bore_m = (
        pl.coalesce("inside_diameter_mm", pl.col("outside_diameter_mm") - 2 * pl.col("nominal_thickness_mm")) / 1000
    )
    length_m = pl.when(IS_PIPE).then(25 * dice.scatter(0.6)).otherwise(bore_m * pl.col("length_to_diameter"))
    gas_kg_m3 = (
        (pl.col("operating_pressure_kpag") + 101)
        * pl.col("molar_mass_kg_kmol")
        / (8.314 * (pl.col("operating_temperature_c") + 273))
    )
    liquid_kg_m3 = pl.col("liquid_density_kg_m3") * pl.when(IS_PIPE).then(1).otherwise(FILL_FRACTION)
    density = pl.when(pl.col("stored_phase") == "gas").then(gas_kg_m3).otherwise(liquid_kg_m3)
    return pl.when(~IS_TANK).then((math.pi / 4 * bore_m**2 * length_m * density).round_sig_figs(3))


def with_design(components: pl.DataFrame, recipe: Recipe) -> pl.DataFrame:
    dice = Dice(recipe, "design", components.height)
    return _with_wall(_with_loads(_with_steel(components)), dice).with_columns(
        component_mass_kg=_contents_kg(dice),
        # A floor corrodes from the soil as well.
        rate_mm_yr=pl.col("rate_mm_yr") * dice.scatter(0.25) * pl.when(IS_BOTTOM).then(2.0).otherwise(1.0),
    )
