"""Register cells that are possible, and are used as they stand, but look like slips that lower a risk."""

import polars as pl

from rbi_core.damage.compare import above, rounded_c
from rbi_core.doubts import SUSPECT, Doubt, is_blank, is_faulty
from rbi_core.steel import HOTTEST_RULE_C
from transforms.ids import match_key

KIND, OPERATING_C = pl.col("kind"), pl.col("operating_temperature_c")
CODE_SETS_T_MIN = is_blank("t_min_mm") & pl.col("code_thickness_mm").is_not_null()
# Below these, a bore is more likely in inches, feet or metres. A pipe's is per inch of its type's size.
LEAST_VESSEL_BORE_MM, LEAST_TANK_BORE_MM, LEAST_PIPE_BORE_MM = 100.0, 1000.0, 3.0
LEAST_T_MIN_MM = 1.0


def _least_bore_mm() -> pl.Expr:
    pipe_size = pl.col("component_type").str.extract(r"(\d+)$").cast(pl.Float64)
    return (
        pl.when(KIND == "pipe")
        .then(LEAST_PIPE_BORE_MM * pipe_size)
        .when(KIND == "vessel")
        .then(LEAST_VESSEL_BORE_MM)
        .when(KIND.is_not_null())
        .then(LEAST_TANK_BORE_MM)
    )


REGISTER_SLIPS = (
    Doubt(
        SUSPECT,
        "in_service_date",
        pl.col("in_service_date") > pl.col("as_of"),
        "It enters service after the as-of date, so it is assessed as new, without its records. Check the year.",
    ),
    Doubt(
        SUSPECT,
        "inside_diameter_mm",
        pl.col("inside_diameter_mm") < _least_bore_mm(),
        pl.format(
            "A bore of {} mm is very small for a {}, and shrinks t_min and the leaks. Check the diameter's unit.",
            pl.col("inside_diameter_mm").round(1),
            "component_type",
        ),
    ),
    Doubt(
        SUSPECT,
        "design_pressure_kpag",
        CODE_SETS_T_MIN
        & (KIND != "tank_course")
        & above(pl.col("operating_pressure_kpag"), pl.col("design_pressure_kpag")),
        "The design pressure, which sets t_min, is below the operating pressure. Check both, and their units.",
    ),
    Doubt(
        SUSPECT,
        "allowable_stress_mpa",
        CODE_SETS_T_MIN & above(pl.col("allowable_stress_mpa"), pl.col("yield_strength_mpa")),
        "The allowable stress, which sets t_min, is above the yield strength. Check both, and their units.",
    ),
    Doubt(
        SUSPECT,
        "design_temperature_c",
        pl.col("allowable_stress_mpa_assumed") & above(OPERATING_C, HOTTEST_RULE_C),
        "It runs hotter than its design temperature, and too hot for the allowable stress that is assumed. "
        "Check both temperatures, and give allowable_stress_mpa.",
    ),
    Doubt(
        SUSPECT,
        "min_temperature_c",
        rounded_c(pl.col("min_temperature_c")) > rounded_c(OPERATING_C),
        "The coldest that the metal gets is above its operating temperature, which may hide brittle fracture. "
        "Check both, and their units.",
    ),
    Doubt(
        SUSPECT,
        "material_class",
        pl.col("material_class") != pl.col("steel_family"),
        pl.format(
            "{} is {}, but the mechanisms are screened for {}. Check material and material_class.",
            "material",
            "steel_family",
            "material_class",
        ),
    ),
)

# For the component frame once it has its governing wall.
WALL_SLIPS = (
    Doubt(
        SUSPECT,
        "t_min_mm",
        pl.col("least_t_min_mm") < LEAST_T_MIN_MM,
        pl.format(
            "A t_min of {} mm, here or on a reading, is too thin to carry a load. Check whether it is in inches.",
            pl.col("least_t_min_mm").round(3),
        ),
    ),
)


def short_group(register_rows: pl.DataFrame, components: pl.DataFrame) -> Doubt:
    """A row with no id, or whose duplicate names another group, adds no mass to the group that it names."""
    group = pl.col("inventory_group")
    in_conflict = components.filter(is_faulty("inventory_group"))["match"]
    is_left_out = pl.col("component_id").is_null()
    if not in_conflict.is_empty():
        is_left_out |= match_key(pl.col("component_id")).is_in(in_conflict.implode())
    place = pl.struct(match_key(pl.col("site").fill_null("default")), match_key(group))
    places = register_rows.select("component_id", "site", group).filter(is_left_out, group.is_not_null()).select(place)
    is_short = pl.lit(False) if places.is_empty() else place.is_in(places.to_series().implode())
    return Doubt(
        SUSPECT,
        "inventory_group",
        is_short & is_blank("inventory_mass_kg"),
        pl.format(
            "A row that names group {} is in error and adds no mass, so the inventory may be too low. Mend that row.",
            group,
        ),
    )
