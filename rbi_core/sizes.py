"""What a component's size gives: a pipe's wall, a volume, and the mass of the fluid in it.

Units: mm across and m along; m³, kg/m³, kPag and °C.
Source: ASME B36.10 as the `fluids` package tabulates it, geometry, and the ideal gas law.
Manual: docs/register.md#derived-cells
"""

import math
from functools import cache

import polars as pl

from rbi_core.units import ATMOSPHERE_KPA, ROUNDED_GAS_CONSTANT_J_MOL_K, ZERO_C_K

SCHEDULES = ("10", "20", "30", "40", "60", "80", "100", "120", "140", "160", "STD", "XS", "XXS")
DIAMETER_TOLERANCE = 0.01


@cache
def _schedule_walls() -> pl.DataFrame:
    from fluids.piping import schedule_lookup

    rows = [
        (schedule, outside_mm, wall_mm)
        for schedule in SCHEDULES
        for outside_mm, wall_mm in zip(*schedule_lookup[schedule][2:], strict=True)
    ]
    schema = {"schedule": pl.String, "listed_outside_mm": pl.Float64, "wall_mm": pl.Float64}
    return pl.DataFrame(rows, schema, orient="row")


def schedule_wall_mm(schedules: pl.Series, outside_diameters_mm: pl.Series) -> pl.Series:
    """The nominal wall of each pipe by ASME B36.10, as `fluids` tabulates it; null for a pair that it lacks.

    Published: NPS 4, schedule 40.

    >>> schedule_wall_mm(pl.Series(["40", "40"]), pl.Series([114.3, 120.0])).to_list()
    [6.02, None]
    """
    pipes = pl.DataFrame({"schedule": schedules, "outside_mm": outside_diameters_mm})
    is_near = (pl.col("outside_mm") / pl.col("listed_outside_mm") - 1).abs() <= DIAMETER_TOLERANCE
    walls = pipes.unique().join(_schedule_walls(), on="schedule").filter(is_near)
    return pipes.join(walls, on=pipes.columns, how="left", maintain_order="left")["wall_mm"]


def shell_volume_m3(bore_mm: pl.Expr, length_m: pl.Expr, has_heads: pl.Expr) -> pl.Expr:
    """A cylinder. Two 2:1 elliptical heads hold as much as a third of the bore of its length."""
    bore_m = bore_mm / 1000
    return math.pi / 4 * bore_m**2 * (length_m + pl.when(has_heads).then(bore_m / 3).otherwise(0.0))


def gas_density_kg_m3(molar_mass_kg_kmol: pl.Expr, pressure_kpag: pl.Expr, temperature_c: pl.Expr) -> pl.Expr:
    """Of the ideal gas.

    Published: the air of the standard atmosphere, at sea level and 15 °C.

    >>> round(pl.select(gas_density_kg_m3(pl.lit(28.964), pl.lit(0.0), pl.lit(15.0))).item(), 3)
    1.225
    """
    return (
        molar_mass_kg_kmol
        * (pressure_kpag + ATMOSPHERE_KPA)
        / (ROUNDED_GAS_CONSTANT_J_MOL_K * (temperature_c + ZERO_C_K))
    )
