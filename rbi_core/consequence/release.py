"""How fast, and how much, a vessel or pipe leaks through each hole.

Units: Pa, K, kg, m² and seconds; diameters in mm.
Source: API RP 581 (2016) Level 1, by way of published papers and api581-engine.
Manual: docs/method/consequence.md#vessels-and-pipes
"""

import math

import polars as pl

from rbi_core.consequence.fluid import DENSITY_KG_M3
from rbi_core.consequence.holes import HOLES, RELEASE_TYPE, per_hole
from rbi_core.constants import Constants
from rbi_core.dates import TOLERANCE
from rbi_core.kinds import IS_TANK
from rbi_core.tables import with_table_columns
from rbi_core.units import ATMOSPHERE_PA, ROUNDED_GAS_CONSTANT_J_MOL_K, ZERO_C_K

HOLE_DIAMETERS_MM = {"small": 6.35, "medium": 25.4, "large": 101.6, "rupture": 406.4}
LIQUID_DISCHARGE_COEFFICIENT = 0.61
GAS_DISCHARGE_COEFFICIENT = 0.9
# So that a vented or vacuum service still leaks.
LEAST_PRESSURE_PA = 10_000.0
# The rest of the inventory feeds the leak for three minutes, at most as fast as through an 8-inch hole.
FEED_TIME_S = 180.0
FEED_AREA_M2 = 0.03245
INSTANTANEOUS_RATE_KG_S = 25.2
INSTANTANEOUS_MASS_KG = 4536.0


def hole_area_m2(diameter_mm: pl.Expr) -> pl.Expr:
    return math.pi / 4 * (diameter_mm / 1000) ** 2


def instantaneous_share(rate_kg_s: pl.Expr) -> pl.Expr:
    """How far a continuous release behaves as an instantaneous one."""
    return (rate_kg_s / INSTANTANEOUS_RATE_KG_S).clip(upper_bound=1)


def liquid_flux_kg_m2_s(pressure_pa: pl.Expr, density_kg_m3: pl.Expr) -> pl.Expr:
    """The kg a second through each m² of hole, from a gauge pressure in Pa.

    Calculated independently: water at 500 kPag leaves at 31.62 m/s, through 0.61 of the hole.

    >>> round(pl.select(liquid_flux_kg_m2_s(pl.lit(500e3), pl.lit(1000.0))).item())
    19290
    """
    return LIQUID_DISCHARGE_COEFFICIENT * (2 * density_kg_m3 * pressure_pa).sqrt()


def gas_flux_kg_m2_s(pressure_pa: pl.Expr, temperature_k: pl.Expr, molar_mass: pl.Expr, k: pl.Expr) -> pl.Expr:
    """Isentropic flow from a gauge pressure in Pa, with the molar mass in kg/kmol. It is sonic at the critical ratio.

    Calculated independently, by `API520_A_g` of the `fluids` package with a discharge coefficient of 0.9.

    >>> round(pl.select(gas_flux_kg_m2_s(*map(pl.lit, (1e6, 300.0, 28.0, 1.4)))).item())
    2274
    """
    absolute_pa = pressure_pa + ATMOSPHERE_PA
    ratio = pl.max_horizontal(ATMOSPHERE_PA / absolute_pa, (2 / (k + 1)) ** (k / (k - 1)))
    expansion = 2 * k / (k - 1) * ratio ** (2 / k) * (1 - ratio ** ((k - 1) / k))
    density_per_pa = molar_mass / (1000 * ROUNDED_GAS_CONSTANT_J_MOL_K * temperature_k)
    return GAS_DISCHARGE_COEFFICIENT * absolute_pa * (density_per_pa * expansion).sqrt()


def with_leak_conditions(components: pl.DataFrame, constants: Constants) -> pl.DataFrame:
    """Adds what all the holes of a component share: the flux, the detection credit and the leak durations."""
    credits = constants.table("detection_credit").select("detection", "isolation", "rate_reduction_fraction")
    durations = constants.table("leak_durations").select("detection", "isolation", *(f"{hole}_s" for hole in HOLES))
    pressure, phase = pl.col("leak_pressure_pa"), pl.col("stored_phase")
    temperature_k = pl.col("operating_temperature_c") + ZERO_C_K
    gas = gas_flux_kg_m2_s(pressure, temperature_k, pl.col("molar_mass_kg_kmol"), pl.col("heat_capacity_ratio"))
    liquid = liquid_flux_kg_m2_s(pressure, DENSITY_KG_M3)
    return (
        with_table_columns(
            components, with_table_columns(credits, durations, "detection", "isolation"), "detection", "isolation"
        )
        .with_columns(leak_pressure_pa=(pl.col("operating_pressure_kpag") * 1000).clip(lower_bound=LEAST_PRESSURE_PA))
        .with_columns(mass_flux_kg_m2_s=pl.when(phase == "gas").then(gas).when(phase == "liquid").then(liquid))
    )


def vessel_releases(components: pl.DataFrame, carried: list[str]) -> pl.DataFrame:
    """One row per hole of each vessel or pipe that has every input."""
    own = ["mass_flux_kg_m2_s", "component_mass_kg", "inventory_kg", "rate_reduction_fraction"]
    needed = pl.col(*own, "operating_temperature_c", *(f"{hole}_s" for hole in HOLES))
    flux, diameter = pl.col("mass_flux_kg_m2_s"), pl.col("inside_diameter_mm")
    complete = components.filter(~IS_TANK, diameter > 0, flux.is_finite(), pl.all_horizontal(needed.is_not_null()))

    def hole_columns(hole: str) -> dict[str, pl.Expr]:
        return {
            "hole_diameter_mm": diameter.clip(upper_bound=HOLE_DIAMETERS_MM[hole]),
            "duration_s": pl.col(f"{hole}_s").cast(pl.Float64),
        }

    rate, available = pl.col("release_rate_kg_s"), pl.col("available_mass_kg")
    fed_kg = FEED_TIME_S * pl.min_horizontal(rate, flux * FEED_AREA_M2)
    is_instantaneous = (
        (pl.col("hole") != "small")
        & (rate >= INSTANTANEOUS_RATE_KG_S - TOLERANCE)
        & (available > INSTANTANEOUS_MASS_KG + TOLERANCE)
    )
    return (
        per_hole(complete, [*carried, *own], hole_columns)
        .with_columns(release_rate_kg_s=flux * hole_area_m2(pl.col("hole_diameter_mm")))
        .with_columns(
            available_mass_kg=pl.min_horizontal(pl.col("component_mass_kg") + fed_kg, "inventory_kg"),
            rate_kg_s=rate * (1 - pl.col("rate_reduction_fraction")),
        )
        .with_columns(
            released_mass_kg=pl.min_horizontal(pl.col("rate_kg_s") * pl.col("duration_s"), available),
            release_type=pl.when(is_instantaneous)
            .then(pl.lit("instantaneous", RELEASE_TYPE))
            .otherwise(pl.lit("continuous", RELEASE_TYPE)),
        )
    )
