"""How fast, and how much, a tank leaks through a shell course.

Units: m, kg and seconds; diameters in mm.
Source: API RP 581 (2016) Level 1, by way of api581-engine. The holes and the rate have a second source.
Manual: docs/method/consequence.md#tank-courses
"""

import math

import polars as pl

from rbi_core.consequence.fluid import DENSITY_KG_M3
from rbi_core.consequence.holes import RELEASE_TYPE, per_hole
from rbi_core.consequence.release import hole_area_m2, liquid_flux_kg_m2_s
from rbi_core.kinds import IS_COURSE
from rbi_core.units import ROUNDED_GRAVITY_M_S2

SECONDS_PER_DAY = 86_400.0
HOLE_DIAMETERS_MM = {"small": 3.175, "medium": 6.35, "large": 50.8}
LEAK_DAYS = {"small": 7, "medium": 1, "large": 1}

DIAMETER_M = pl.col("inside_diameter_mm") / 1000
VOLUME_M3 = math.pi / 4 * DIAMETER_M**2 * pl.col("fill_height_m")
HAS_CONTENTS = (DIAMETER_M > 0) & (VOLUME_M3 * DENSITY_KG_M3).is_not_null()


def _hole_columns(hole: str) -> dict[str, pl.Expr]:
    if hole == "rupture":
        return {"hole_diameter_mm": pl.col("inside_diameter_mm") / 4, "leak_time_s": pl.lit(None, pl.Float64)}
    return {
        "hole_diameter_mm": pl.lit(HOLE_DIAMETERS_MM[hole]),
        "leak_time_s": pl.lit(LEAK_DAYS[hole] * SECONDS_PER_DAY),
    }


def course_releases(components: pl.DataFrame, carried: list[str]) -> pl.DataFrame:
    """One row per hole of each course that has every input. Detection and isolation earn nothing."""
    head_pa = DENSITY_KG_M3 * ROUNDED_GRAVITY_M_S2 * pl.col("fill_height_m")
    complete = components.filter(IS_COURSE, HAS_CONTENTS, pl.col("operating_temperature_c").is_not_null()).with_columns(
        mass_flux_kg_m2_s=liquid_flux_kg_m2_s(head_pa, DENSITY_KG_M3), available_mass_kg=VOLUME_M3 * DENSITY_KG_M3
    )
    rate = pl.col("release_rate_kg_s")
    return (
        per_hole(complete, [*carried, "fill_height_m", "mass_flux_kg_m2_s", "available_mass_kg"], _hole_columns)
        .with_columns(release_rate_kg_s=pl.col("mass_flux_kg_m2_s") * hole_area_m2(pl.col("hole_diameter_mm")))
        .with_columns(
            rate_kg_s=rate,
            # A rupture has no leak time, so it takes all.
            released_mass_kg=pl.min_horizontal(rate * pl.col("leak_time_s"), "available_mass_kg"),
            release_type=pl.lit("continuous", RELEASE_TYPE),
        )
    )
