"""The Dow penalties that can be calculated. The rest are the engineer's to judge.

Units: kPag, °C, kg, and mm a year. The curves take psig and billions of Btu inside.
Source: the Dow Fire and Explosion Index, 7th edition, at second hand. The manual marks what is from memory.
Manual: docs/method/fire.md#the-dow-index
"""

import polars as pl

from rbi_core.constants import Constants
from rbi_core.doubts import is_faulty
from rbi_core.fire.materials import FLASH_POINT_IS_UNKNOWN, IS_LIQUID
from rbi_core.fire.steps import IS_FROM_MEMORY, TracedStep, is_from_memory, polynomial, through_points
from rbi_core.safety.limits import rounded
from rbi_core.tables import look_up
from rbi_core.units import ATMOSPHERE_KPA, KJ_PER_BILLION_BTU, KPA_PER_PSI

VACUUM_KPA = 66.66
PHASE_MODIFIERS = {"liquid": 1.0, "gas": 1.2, "liquefied_gas": 1.3}
HIGH_PRESSURE_POINTS = ((1000, 0.86), (1500, 0.92), (2000, 0.96), (2500, 0.98), (3000, 1.0))
FLAMMABLE_BELOW_C = 37.8
HARD_TO_LIGHT_FROM_C = 60

PRESSURE_KPAG = pl.col("operating_pressure_kpag")
FLASH_POINT_C = rounded(pl.col("flash_point_c"))
IS_HARD_TO_LIGHT = IS_LIQUID & FLASH_POINT_C.ge(HARD_TO_LIGHT_FROM_C)
IS_TOO_COLD_TO_BURN = IS_HARD_TO_LIGHT & FLASH_POINT_C.gt(rounded(pl.col("operating_temperature_c")))
# The energy held, in billions of Btu.
ENERGY = pl.col("quantity_kg") * pl.col("heat_of_combustion_kj_kg") / KJ_PER_BILLION_BTU


def calculated_penalties(constants: Constants) -> list[TracedStep]:
    """Before these, `linked_rate_mm_yr` is the highest corrosion rate of the unit's components and their CMLs."""
    absolute_kpa = rounded(PRESSURE_KPAG + ATMOSPHERE_KPA)
    return [
        TracedStep(
            "penalty_toxicity",
            0.2 * pl.col("nfpa_health"),
            needs=("nfpa_health",),
            from_memory=is_from_memory("nfpa_health"),
        ),
        TracedStep("penalty_vacuum", 0.5 * (absolute_kpa < VACUUM_KPA).cast(pl.Float64), ("operating_pressure_kpag",)),
        _pressure_step(),
        *_quantity_steps(constants.table("fire/quantity_curves")),
        *_corrosion_steps(),
    ]


def pressure_curve(pressure_kpag: pl.Expr) -> pl.Expr:
    """The penalty for a liquid at this pressure in kPag.

    Calculated independently: at 1,000 psig the cubic is the sum of its coefficients.

    >>> round(pl.select(pressure_curve(pl.lit(6894.757))).item(), 5)
    0.86453
    """
    psig = _psig(pressure_kpag)
    return (
        pl.when(psig <= 1000)
        .then(polynomial(psig / 1000, 0.16109, 1.61503, -1.42879, 0.5172))
        .when(psig > 10_000)
        .then(1.5)
        .otherwise(through_points(psig, *HIGH_PRESSURE_POINTS))
    )


def _psig(pressure_kpag: pl.Expr) -> pl.Expr:
    # To seven figures, so that 1,000 psig comes back as 1,000 even if it was converted by hand.
    return (pressure_kpag / KPA_PER_PSI).round_sig_figs(7)


def _pressure_step() -> TracedStep:
    relief_kpag = pl.col("relief_pressure_kpag")
    operating = pressure_curve(PRESSURE_KPAG)
    by_phase = pl.col("phase").replace_strict(PHASE_MODIFIERS, default=None, return_dtype=pl.Float64)
    has_relief = relief_kpag.is_not_null() | is_faulty("relief_pressure_kpag")
    by_relief = pl.when(has_relief).then(operating / pressure_curve(relief_kpag)).otherwise(1.0)
    return TracedStep(
        "penalty_pressure",
        pl.when(PRESSURE_KPAG <= 0).then(0.0).otherwise(operating * by_phase * by_relief),
        needs=("operating_pressure_kpag", "phase"),
        needs_if={"relief_pressure_kpag": has_relief},
        from_memory=(PRESSURE_KPAG > 0) & (~IS_LIQUID | has_relief | (_psig(PRESSURE_KPAG) > 1000)),
    )


def _quantity_steps(curves: pl.DataFrame) -> list[TracedStep]:
    is_stored = pl.col("service") == "storage"
    curve = (
        pl.when(~is_stored)
        .then(pl.lit("process"))
        .when(is_stored & ~IS_LIQUID)
        .then(pl.lit("storage_gas"))
        .when(is_stored & IS_LIQUID & FLASH_POINT_C.lt(FLAMMABLE_BELOW_C))
        .then(pl.lit("storage_flammable"))
        .when(is_stored & IS_LIQUID & FLASH_POINT_C.ge(FLAMMABLE_BELOW_C))
        .then(pl.lit("storage_combustible"))
    )

    def of_curve(value: str | pl.Expr) -> pl.Expr:
        return look_up(curves, value, curve=pl.col("quantity_curve"))

    has_no_flash_point = pl.col("flash_point_c").is_null() & ~FLASH_POINT_IS_UNKNOWN
    may_burn = ~IS_TOO_COLD_TO_BURN | has_no_flash_point
    coefficients = (of_curve(f"c{power}") for power in range(5))
    return [
        TracedStep("quantity_curve", curve, ("service", "phase"), {"flash_point_c": is_stored & IS_LIQUID}),
        TracedStep(
            "held_energy",
            pl.when(may_burn & ENERGY.is_not_null() & pl.col("quantity_curve").is_not_null()).then(
                ENERGY.clip(of_curve("x_min"), of_curve("x_max"))
            ),
            needs=("quantity_curve", "quantity_kg", "heat_of_combustion_kj_kg"),
            needs_if={
                "phase": ~has_no_flash_point,
                "flash_point_c": IS_LIQUID & FLASH_POINT_IS_UNKNOWN,
                "operating_temperature_c": IS_HARD_TO_LIGHT & ~has_no_flash_point,
            },
        ),
        TracedStep(
            "penalty_quantity",
            pl.when(IS_TOO_COLD_TO_BURN)
            .then(0.0)
            .otherwise(10 ** polynomial(pl.col("held_energy").log10(), *coefficients)),
            needs=("held_energy",),
            from_memory=IS_TOO_COLD_TO_BURN
            | of_curve(IS_FROM_MEMORY)
            | is_from_memory("heat_of_combustion_kj_kg")
            | (IS_LIQUID & is_from_memory("flash_point_c")),
        ),
    ]


def _corrosion_steps() -> list[TracedStep]:
    is_readable = ~is_faulty("corrosion_rate_mm_yr")
    rate = rounded(pl.col("highest_rate_mm_yr"))
    # With no rate at all it is blank, like a penalty that was not judged.
    penalty = pl.when(rate < 0.127).then(0.1).when(rate <= 0.254).then(0.2).when(rate > 0.254).then(0.5).otherwise(0.0)
    return [
        TracedStep(
            "highest_rate_mm_yr",
            pl.when(is_readable).then(pl.max_horizontal("corrosion_rate_mm_yr", "linked_rate_mm_yr")),
        ),
        TracedStep(
            "penalty_corrosion",
            pl.when(is_readable).then(penalty),
            needs=("corrosion_rate_mm_yr",),
            from_memory=rate.is_not_null(),
        ),
    ]
