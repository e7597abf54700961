"""Register numbers that are possible, but were more likely typed in another unit. The limits are ours."""

import polars as pl

from rbi_core.damage.compare import above, below, rounded_c
from rbi_core.doubts import SUSPECT, Doubt
from rbi_core.kinds import IS_TANK
from rbi_core.sizes import gas_density_kg_m3, shell_volume_m3

IS_PIPE = pl.col("kind") == "pipe"
BORE_MM, OPERATING_KPAG = pl.col("inside_diameter_mm"), pl.col("operating_pressure_kpag")
DESIGN_KPAG, OPERATING_C = pl.col("design_pressure_kpag"), pl.col("operating_temperature_c")

# Below these, a bore is more likely in inches, feet or metres. A pipe's is per inch of its type's size.
LEAST_VESSEL_BORE_MM, LEAST_TANK_BORE_MM, LEAST_PIPE_BORE_MM = 100.0, 1000.0, 3.0
MOST_TANK_HEIGHT_IN_BORES = 4.0
# The usual allowances run to a quarter of an inch.
LEAST_ALLOWANCE_MM, LEAST_T_MIN_MM = 0.3, 1.0
# One psi is 6.9 kPa, so a pressure in psi or bar is under this share of the design pressure.
LEAST_SHARE_OF_DESIGN = 0.15
# Up to these, a design pressure is often a customary minimum, or the rating of a class 150 flange.
CUSTOMARY_VESSEL_KPAG, CUSTOMARY_PIPE_KPAG = 1050.0, 2000.0
# The least contents: a head that is 6 % full of water, a pipe full of the lightest liquid, or hydrogen.
LEAST_VESSEL_LIQUID_KG_M3, LEAST_PIPE_LIQUID_KG_M3, HYDROGEN_KG_KMOL = 60.0, 400.0, 2.0
SUNLIT_STEEL_C, HIGHEST_COLDEST_C, HIGHEST_HTHA_LIMIT_C = 70.0, 200.0, 700.0
DEEPEST_GROUNDWATER_M = 500.0
THIN_FLUIDS, THICKEST_THIN_FLUID_PA_S = ["C5", "C6-C8", "C9-C12", "C13-C16", "Water"], 0.2


def _least_bore_mm() -> pl.Expr:
    pipe_size = pl.col("component_type").str.extract(r"(\d+)$").cast(pl.Float64)
    by_height_mm = 1000 * pl.col("fill_height_m") / MOST_TANK_HEIGHT_IN_BORES
    return (
        pl.when(IS_PIPE)
        .then(LEAST_PIPE_BORE_MM * pipe_size)
        .when(pl.col("kind") == "vessel")
        .then(LEAST_VESSEL_BORE_MM)
        .when(pl.col("kind").is_not_null())
        .then(pl.max_horizontal(LEAST_TANK_BORE_MM, by_height_mm))
    )


def _least_mass_kg() -> pl.Expr:
    """In a metre of pipe, or in one 2:1 head, which holds as much as a sixth of the bore of shell."""
    length_m = pl.when(IS_PIPE).then(1.0).otherwise(BORE_MM / 1000 / 6)
    density_kg_m3 = (
        pl.when(stored_phase="gas")
        .then(gas_density_kg_m3(pl.lit(HYDROGEN_KG_KMOL), OPERATING_KPAG, OPERATING_C))
        .when(IS_PIPE)
        .then(LEAST_PIPE_LIQUID_KG_M3)
        .otherwise(LEAST_VESSEL_LIQUID_KG_M3)
    )
    return shell_volume_m3(BORE_MM, length_m, has_heads=pl.lit(False)) * density_kg_m3


def _suspect(column: str, applies: pl.Expr, cause: str, unit: str) -> Doubt:
    return Doubt(SUSPECT, column, applies, f"{cause} Check whether it is in {unit}.")


def _is_hotter(column: str, limit_c: pl.Expr | float) -> pl.Expr:
    return rounded_c(pl.col(column)) > rounded_c(limit_c if isinstance(limit_c, pl.Expr) else pl.lit(limit_c))


IS_SMALL_BORE = _least_bore_mm() > BORE_MM
WRONG_UNITS = (
    Doubt(
        SUSPECT,
        "inside_diameter_mm",
        IS_SMALL_BORE,
        pl.format(
            "A bore of {} mm is very small for a {}, and shrinks t_min and the leaks. Check the diameter's unit.",
            BORE_MM.round(1),
            "component_type",
        ),
    ),
    _suspect(
        "corrosion_allowance_mm",
        pl.col("corrosion_allowance_mm").is_between(0, LEAST_ALLOWANCE_MM, closed="none"),
        "The corrosion allowance is very small, but not 0.",
        "inches",
    ),
    _suspect(
        "structural_t_min_mm",
        pl.col("structural_t_min_mm") < LEAST_T_MIN_MM,
        "The structural minimum is too thin to carry a load.",
        "inches",
    ),
    _suspect(
        "operating_pressure_kpag",
        (OPERATING_KPAG > 0)
        & below(OPERATING_KPAG, LEAST_SHARE_OF_DESIGN * DESIGN_KPAG)
        & above(DESIGN_KPAG, pl.when(IS_PIPE).then(CUSTOMARY_PIPE_KPAG).otherwise(CUSTOMARY_VESSEL_KPAG)),
        "The operating pressure is under 15 % of the design pressure, and it sets the size of the leaks.",
        "psi or bar",
    ),
    _suspect(
        "component_mass_kg",
        ~IS_TANK & (pl.col("component_mass_kg") < _least_mass_kg()),
        "The mass of fluid is very small for the component's bore.",
        "tonnes",
    ),
    _suspect(
        "inventory_mass_kg",
        ~IS_TANK & below(pl.col("inventory_mass_kg"), pl.col("component_mass_kg")),
        "The inventory is less than the component's own contents, which are used in its place.",
        "tonnes",
    ),
    _suspect(
        "max_temperature_c",
        _is_hotter("max_temperature_c", pl.max_horizontal("design_temperature_c", OPERATING_C))
        & pl.col("design_temperature_c").is_not_null(),
        "The hottest that the metal runs is above its design temperature.",
        "F or K",
    ),
    _suspect(
        "surface_temperature_c",
        _is_hotter("surface_temperature_c", pl.max_horizontal("max_temperature_c", OPERATING_C, SUNLIT_STEEL_C))
        & pl.col("heat_traced").ne_missing(True),
        "The surface is hotter than the metal ever runs, which may hide damage from outside.",
        "F or K",
    ),
    _suspect(
        "min_temperature_c",
        _is_hotter("min_temperature_c", HIGHEST_COLDEST_C) & ~_is_hotter("min_temperature_c", OPERATING_C),
        "The coldest that the metal gets, start-ups included, is above 200 C, which may hide embrittlement.",
        "K",
    ),
    _suspect(
        "htha_limit_c",
        _is_hotter("htha_limit_c", HIGHEST_HTHA_LIMIT_C),
        "The limit for hydrogen attack is above 700 C, which no low-alloy steel withstands.",
        "F or K",
    ),
    _suspect(
        "groundwater_depth_m",
        pl.col("groundwater_depth_m") > DEEPEST_GROUNDWATER_M,
        "The groundwater is over 500 m down.",
        "mm",
    ),
    _suspect(
        "viscosity_pa_s",
        pl.col("fluid").is_in(THIN_FLUIDS) & (pl.col("viscosity_pa_s") > THICKEST_THIN_FLUID_PA_S),
        "The viscosity is that of a heavy oil, but the fluid is a light one.",
        "cP",
    ),
)
