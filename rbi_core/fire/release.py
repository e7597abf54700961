"""The mass that leaks through a hole of each class.

Units: kPa, °C, kg, m and seconds; holes in mm.
Source: orifice and isentropic flow. Its coefficients and constants differ from those of `consequence.release`.
Manual: docs/method/fire.md#ignition-and-outcomes
"""

from math import pi

import polars as pl

from rbi_core.doubts import is_faulty
from rbi_core.fire.materials import IS_GAS
from rbi_core.fire.steps import TracedStep, is_from_memory
from rbi_core.units import ATMOSPHERE_KPA, GAS_CONSTANT_J_KMOL_K, GRAVITY_M_S2, KPA_PER_PSI, ZERO_C_K

LIQUID_DISCHARGE_COEFFICIENT = 0.65


def liquid_flux_kg_m2_s(driving_kpa: pl.Expr) -> pl.Expr:
    return LIQUID_DISCHARGE_COEFFICIENT * (2 * pl.col("density_kg_m3") * driving_kpa * 1000).sqrt()


def gas_flux_kg_m2_s(driving_kpa: pl.Expr) -> pl.Expr:
    """Isentropic flow, choked once the pressure ratio falls to the critical one."""
    k = pl.col("heat_capacity_ratio")
    absolute_kpa = driving_kpa + ATMOSPHERE_KPA
    ratio = pl.max_horizontal(ATMOSPHERE_KPA / absolute_kpa, (2 / (k + 1)).pow(k / (k - 1)))
    density_per_pa = pl.col("molar_mass_kg_kmol") / (
        GAS_CONSTANT_J_KMOL_K * (pl.col("operating_temperature_c") + ZERO_C_K)
    )
    expansion = 2 * k / (k - 1) * (ratio.pow(2 / k) - ratio.pow((k + 1) / k))
    return absolute_kpa * 1000 * (density_per_pa * expansion).sqrt()


def release_steps() -> list[TracedStep]:
    head_m, quantity_kg = pl.col("liquid_head_m"), pl.col("quantity_kg")
    has_head = ~IS_GAS & (head_m > 0)
    head_kpa = pl.col("density_kg_m3") * GRAVITY_M_S2 * head_m / 1000

    driving_kpa = (pl.col("operating_pressure_kpag") + pl.col("head_kpa")).clip(KPA_PER_PSI)
    flux = pl.when(IS_GAS).then(gas_flux_kg_m2_s(driving_kpa)).when(~IS_GAS).then(liquid_flux_kg_m2_s(driving_kpa))
    mean_area_m2 = pi / 4 * ((pl.col("from_mm") / 1000) ** 2 + (pl.col("to_mm") / 1000) ** 2) / 2
    mass_kg = flux * mean_area_m2 * pl.col("release_duration_s")
    return [
        # A tank's head is most of what drives its leak, so there a blank cannot pass for 0.
        TracedStep(
            "liquid_head_m",
            pl.when(pl.col("service") == "process").then(0.0),
            needs_if={"service": is_faulty("service")},
        ),
        TracedStep(
            "head_kpa",
            pl.when(IS_GAS | (head_m == 0)).then(0.0).when(has_head).then(head_kpa),
            needs=("phase", "liquid_head_m"),
            needs_if={"density_kg_m3": has_head},
            from_memory=has_head & is_from_memory("density_kg_m3"),
        ),
        TracedStep(
            "released_mass_kg",
            pl.when(mass_kg > quantity_kg).then(quantity_kg).when(~is_faulty("quantity_kg")).then(mass_kg),
            needs=("phase", "operating_pressure_kpag", "head_kpa", "release_duration_s"),
            needs_if={
                "quantity_kg": is_faulty("quantity_kg"),
                "density_kg_m3": ~IS_GAS,
                **dict.fromkeys(("molar_mass_kg_kmol", "heat_capacity_ratio", "operating_temperature_c"), IS_GAS),
            },
            from_memory=pl.when(IS_GAS)
            .then(is_from_memory("molar_mass_kg_kmol") | is_from_memory("heat_capacity_ratio"))
            .otherwise(is_from_memory("density_kg_m3")),
        ),
    ]
