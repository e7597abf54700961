"""How much leaks through a tank's floor, and how much of that reaches groundwater.

Units: m, m³ and days; holes in mm.
Source: API RP 581 (2016) Level 1, by way of api581-engine. The seepage constant is in doubt, and taking the lesser flow
    is ours.
Manual: docs/method/consequence.md#tank-spills
"""

import polars as pl

from rbi_core.arithmetic import smallest
from rbi_core.consequence.fluid import DENSITY_KG_M3
from rbi_core.consequence.holes import RELEASE_TYPE, per_hole
from rbi_core.consequence.tank_course import DIAMETER_M, HAS_CONTENTS, SECONDS_PER_DAY, VOLUME_M3
from rbi_core.constants import Constants
from rbi_core.dates import TOLERANCE
from rbi_core.doubts import or_default
from rbi_core.kinds import IS_BOTTOM
from rbi_core.tables import look_up
from rbi_core.units import ROUNDED_GRAVITY_M_S2

WATER_DENSITY_KG_M3 = 1000.0
WATER_VISCOSITY_PA_S = 0.001
REFERENCE_DIAMETER_M = 30.5
HOLE_MM, HOLE_OVER_BARRIER_MM = 12.7, 3.175
HEAD_OVER_BARRIER_M = 0.0762
DAYS_ON_CONCRETE, DAYS_OVER_BARRIER, DAYS_ON_SOIL = 7.0, 30.0, 360.0

RELATIVE_FLOOR_AREA = (DIAMETER_M / REFERENCE_DIAMETER_M) ** 2


def hole_flow_m3_day(hole_mm: pl.Expr, head_m: pl.Expr, conductivity_m_day: pl.Expr) -> pl.Expr:
    """The m³ a day through one hole: free flow, or what the soil lets seep if that is less.

    Calculated independently: free flow would be 92, and seepage is 0.9889 x 12.7^0.2 x 10^0.9 x 0.01^0.74.

    >>> round(pl.select(hole_flow_m3_day(pl.lit(12.7), pl.lit(10.0), pl.lit(0.01))).item(), 3)
    0.432
    """
    free_flow = 0.04071 * hole_mm**2 * (2 * ROUNDED_GRAVITY_M_S2 * head_m).sqrt()
    seepage = 0.9889 * hole_mm**0.2 * head_m**0.9 * conductivity_m_day**0.74
    return smallest(free_flow, seepage)


def listed_viscosity_pa_s(constants: Constants) -> pl.Expr:
    return look_up(constants.table("consequence/viscosity"), "viscosity_pa_s", fluid=pl.col("fluid"))


def _by_barrier(with_barrier: pl.Expr | float, without: pl.Expr | float) -> pl.Expr:
    barrier = pl.col("release_barrier")
    return pl.when(barrier).then(with_barrier).when(~barrier).then(without)


def floor_leaks(components: pl.DataFrame, constants: Constants) -> pl.DataFrame:
    """One row per tank bottom that has a diameter, a fill height and a fluid."""
    soils, soil, height = constants.table("consequence/soils"), pl.col("soil_type"), pl.col("fill_height_m")
    conductivity, days = pl.col("conductivity_m_day"), pl.col("leak_days")
    fluidity = DENSITY_KG_M3 / WATER_DENSITY_KG_M3 * WATER_VISCOSITY_PA_S / pl.col("fluid_viscosity_pa_s")
    pore_depth_m = pl.col("groundwater_depth_m") * look_up(soils, "porosity", soil_type=soil)
    return (
        components.filter(IS_BOTTOM, HAS_CONTENTS)
        .with_columns(
            volume_m3=VOLUME_M3,
            fluid_viscosity_pa_s=or_default(
                "viscosity_pa_s", listed_viscosity_pa_s(constants).fill_null(WATER_VISCOSITY_PA_S)
            ),
            floor_holes=(RELATIVE_FLOOR_AREA + 0.5 + TOLERANCE).floor().clip(lower_bound=1),
            leak_days=pl.when(soil == "concrete_asphalt")
            .then(DAYS_ON_CONCRETE)
            .otherwise(_by_barrier(DAYS_OVER_BARRIER, DAYS_ON_SOIL)),
        )
        .with_columns(conductivity_m_day=look_up(soils, "water_conductivity_m_day", soil_type=soil) * fluidity)
        .with_columns(
            hole_flow_m3_day=hole_flow_m3_day(
                _by_barrier(HOLE_OVER_BARRIER_MM, HOLE_MM),
                _by_barrier(height.clip(upper_bound=HEAD_OVER_BARRIER_M), height),
                conductivity,
            ),
            groundwater_fraction=(1 - pore_depth_m / (conductivity * days)).fill_nan(1).clip(lower_bound=0),
        )
        .with_columns(leak_m3=smallest(pl.col("hole_flow_m3_day") * pl.col("floor_holes") * days, pl.col("volume_m3")))
    )


def bottom_releases(floors: pl.DataFrame) -> pl.DataFrame:
    """The small leak and the rupture of each row of `floor_leaks`. Neither has an area."""
    leak_rate_kg_s = DENSITY_KG_M3 * pl.col("hole_flow_m3_day") * pl.col("floor_holes") / SECONDS_PER_DAY

    def hole_columns(hole: str) -> dict[str, pl.Expr]:
        ruptures = hole == "rupture"
        return {
            "release_rate_kg_s": pl.lit(None, pl.Float64) if ruptures else leak_rate_kg_s,
            "released_mass_kg": DENSITY_KG_M3 * pl.col("volume_m3" if ruptures else "leak_m3"),
            "release_type": pl.lit("continuous", RELEASE_TYPE),
        }

    return per_hole(floors, [], hole_columns)
