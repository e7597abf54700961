"""Register cells that are possible, and are used as they stand, but look like mistakes that lower a risk."""

import polars as pl

from rbi_core.damage.compare import above, below, rounded_c
from rbi_core.doubts import ASSUMED, OUTSIDE_RANGE, SUSPECT, Doubt, is_blank, or_default
from rbi_core.kinds import IS_TANK, KIND
from rbi_core.steel import HOTTEST_RULE_C
from transforms.fleet.wrong_units import LEAST_T_MIN_MM, WRONG_UNITS

OPERATING_C = pl.col("operating_temperature_c")
CODE_SETS_T_MIN = is_blank("t_min_mm") & pl.col("code_thickness_mm").is_not_null()
LEAST_SHARE_OF_CODE = 0.9
CARBON_STEEL_CREEPS_C, WATER_BOILS_C = 400.0, 100.0

# A design pressure of 0 or less counts as blank.
ABOVE_DESIGN_PRESSURE = above(pl.col("operating_pressure_kpag"), pl.col("design_pressure_kpag")) & (
    pl.col("design_pressure_kpag") > 0
)
PRESSURE_SETS_T_MIN = (CODE_SETS_T_MIN & (KIND != "tank_course")).fill_null(False)
TOO_HOT_FOR_STRESS_RULE = pl.col("allowable_stress_mpa_assumed") & above(OPERATING_C, HOTTEST_RULE_C)


# The one rule here that depends on today.
NOT_YET_IN_SERVICE = Doubt(
    SUSPECT,
    "in_service_date",
    pl.col("in_service_date") > pl.col("as_of"),
    "It enters service after the as-of date, so it is assessed as new, without its records. Check the year.",
)

SUSPECT_CELLS = (
    *WRONG_UNITS,
    Doubt(
        SUSPECT,
        "design_pressure_kpag",
        ABOVE_DESIGN_PRESSURE & PRESSURE_SETS_T_MIN,
        "The design pressure, which sets t_min, is below the operating pressure. Check both, and their units.",
    ),
    Doubt(
        SUSPECT,
        "operating_pressure_kpag",
        ABOVE_DESIGN_PRESSURE & ~PRESSURE_SETS_T_MIN,
        "The operating pressure is above the design pressure. Check both, and their units.",
    ),
    Doubt(
        SUSPECT,
        "t_min_mm",
        below(pl.col("t_min_mm"), LEAST_SHARE_OF_CODE * pl.col("code_thickness_mm")),
        pl.format(
            "The t_min of {} mm is used, but the design data ask for {} mm, at a joint efficiency of {}. "
            "Check t_min_mm and the design data.",
            pl.col("t_min_mm").round(2),
            pl.col("code_thickness_mm").round(2),
            "used_joint_efficiency",
        ),
    ),
    Doubt(
        SUSPECT,
        "t_min_mm",
        above(pl.col("t_min_mm"), pl.col("nominal_thickness_mm")),
        "t_min is above the nominal thickness, so the wall was too thin when new. Check whether they are swapped.",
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
        TOO_HOT_FOR_STRESS_RULE,
        "It runs hotter than its design temperature, and too hot for the allowable stress that is assumed. "
        "Check both temperatures, and give allowable_stress_mpa.",
    ),
    Doubt(
        SUSPECT,
        "operating_temperature_c",
        (rounded_c(OPERATING_C) > rounded_c(pl.col("design_temperature_c"))) & ~TOO_HOT_FOR_STRESS_RULE,
        "The operating temperature is above the design temperature. Check both, and their units.",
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

# Service in which the method gives too low a risk, although every cell may be right.
BLIND_SPOTS = (
    Doubt(
        OUTSIDE_RANGE,
        "operating_temperature_c",
        (or_default("material_class", pl.col("steel_family")) == "carbon_steel")
        & (rounded_c(OPERATING_C) > CARBON_STEEL_CREEPS_C),
        "Carbon steel creeps above about 400 C, and no damage factor covers creep. Assess it separately.",
    ),
    Doubt(
        OUTSIDE_RANGE,
        "operating_temperature_c",
        (pl.col("fluid") == "Water")
        & (IS_TANK | (pl.col("stored_phase") == "liquid"))
        & (rounded_c(OPERATING_C) > WATER_BOILS_C),
        "Water above 100 C flashes to steam as it leaks, but as a liquid it is given no area. Assess the scalding "
        "separately, or give the fluid as Steam.",
    ),
    Doubt(
        ASSUMED,
        "inventory_mass_kg",
        ~IS_TANK & is_blank("inventory_mass_kg") & is_blank("inventory_group"),
        "inventory_mass_kg and inventory_group are blank, so nothing feeds a leak but the component's own contents. "
        "Give one of them.",
        pl.col("component_mass_kg"),
    ),
)

# For the component frame once it has its governing wall.
SUSPECT_WALLS = (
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
