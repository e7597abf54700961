"""The CCPS ignition correlations, and the event tree that they feed.

Units: °C, kPag, kg, seconds and mJ. The correlations take °F, psi, lb and minutes inside.
Source: CCPS, from one second-hand account. The manual marks what is from memory.
Manual: docs/method/fire.md#ignition-and-outcomes
"""

import polars as pl

from rbi_core.arithmetic import largest
from rbi_core.fire.materials import IS_GAS, IS_LIQUID
from rbi_core.fire.release import release_steps
from rbi_core.fire.steps import TracedStep, apply_steps, from_memory_names, is_from_memory, joined, lacks
from rbi_core.safety.limits import rounded
from rbi_core.units import KG_PER_LB, KPA_PER_PSI, fahrenheit

PROBABILITIES = ("p_immediate", "p_delayed", "p_explosion")
BY_HOLE = ("released_mass_kg", *PROBABILITIES)
REACTIVITY_MODIFIERS = {"low": 0.5, "medium": 1.0, "high": 2.0}
INDOOR_MODIFIER = 1.5

TEMPERATURE_F = fahrenheit(pl.col("operating_temperature_c"))
PRESSURE_PSI = pl.col("ignition_pressure_psi")
ENERGY_MJ = pl.col("adjusted_mie_mj")
INDOORS = pl.col("indoors")
ROOM_MODIFIER = pl.when(INDOORS).then(INDOOR_MODIFIER).when(~INDOORS).then(1.0)


def with_ignition(leaks: pl.DataFrame) -> pl.DataFrame:
    """`leaks` has a row per unit and hole class. A list that is given by hole becomes this class's number."""
    place = pl.col("hole_number")
    leaks = leaks.with_columns(
        pl.col(name).list.get(pl.when(pl.col(name).list.len() > 1).then(place).otherwise(0)) for name in BY_HOLE
    )
    leaks = apply_steps(leaks, *release_steps(), *_immediate_steps(), *_delayed_steps(), _explosion_step())
    return leaks.with_columns(
        from_memory=from_memory_names("adjusted_mie_mj", *BY_HOLE), lacks=joined(*map(lacks, PROBABILITIES))
    )


def event_tree(leaks: pl.DataFrame) -> pl.DataFrame:
    """Four outcomes for each row that has the three probabilities. Their frequencies sum to `leak_per_yr`.

    Published, for the smallest hole at a methanol terminal: jet fire, explosion, pool fire and no ignition.

    >>> leak = pl.select(leak_per_yr=0.008972, p_immediate=0.014066, p_delayed=0.0649, p_explosion=0.1503)
    >>> [f"{each:.1e}" for each in event_tree(leak.with_columns(phase=pl.lit("liquid")))["frequency_per_yr"]]
    ['1.3e-04', '8.6e-05', '4.9e-04', '8.3e-03']
    """
    immediate, delayed, explosion = map(pl.col, PROBABILITIES)
    branches = (
        (pl.lit("jet_fire"), immediate),
        (pl.lit("explosion"), (1 - immediate) * delayed * explosion),
        (
            pl.when(IS_LIQUID).then(pl.lit("pool_fire")).otherwise(pl.lit("flash_fire")),
            (1 - immediate) * delayed * (1 - explosion),
        ),
        (pl.lit("unignited"), (1 - immediate) * (1 - delayed)),
    )
    known = leaks.drop_nulls(PROBABILITIES)
    return pl.concat(
        known.with_columns(outcome=outcome, frequency_per_yr=pl.col("leak_per_yr") * share)
        for outcome, share in branches
    )


def _immediate_steps() -> list[TracedStep]:
    at_temperature_mj = pl.col("mie_mj") * (0.0044 * (60 - TEMPERATURE_F)).exp()
    mist_modifier = pl.when(IS_LIQUID).then((10_000 / PRESSURE_PSI) ** 0.25).when(~IS_LIQUID).then(1.0)

    nearness = rounded(TEMPERATURE_F / fahrenheit(pl.col("autoignition_c")))
    auto = (
        pl.when(nearness < 0.9).then(0.0).when(nearness > 1.2).then(1.0).otherwise(1 - 5000 * (-9.5 * nearness).exp())
    )
    static = (0.003 * PRESSURE_PSI.cbrt() * ENERGY_MJ**-0.6).clip(upper_bound=1)
    return [
        TracedStep(
            "ignition_pressure_psi",
            (largest(pl.col("operating_pressure_kpag"), pl.col("head_kpa")) / KPA_PER_PSI).clip(1),
            needs=("operating_pressure_kpag", "head_kpa"),
            from_memory=is_from_memory("head_kpa"),
        ),
        TracedStep(
            "adjusted_mie_mj",
            at_temperature_mj * mist_modifier,
            needs=("mie_mj", "operating_temperature_c", "phase"),
            needs_if={"ignition_pressure_psi": IS_LIQUID},
            from_memory=is_from_memory("mie_mj") | (IS_LIQUID & is_from_memory("ignition_pressure_psi")),
        ),
        TracedStep(
            "p_immediate",
            pl.when(auto == 1).then(1.0).otherwise(auto + (1 - auto) * static),
            needs=("operating_temperature_c", "autoignition_c", "ignition_pressure_psi", "adjusted_mie_mj"),
            from_memory=(nearness >= 0.9) | is_from_memory("autoignition_c") | is_from_memory("ignition_pressure_psi"),
        ),
    ]


def _delayed_steps() -> list[TracedStep]:
    mass_lb = pl.col("released_mass_kg") / KG_PER_LB
    by_size = pl.when(IS_GAS).then((mass_lb / 1000) ** 0.5).when(~IS_GAS).then((mass_lb / 5000) ** 0.3)
    by_energy = 0.5 - 1.7 * ENERGY_MJ.log10()
    by_flash_point = 0.4 + (TEMPERATURE_F - 1.3 * fahrenheit(pl.col("flash_point_c"))) / 230
    forms_pool = IS_LIQUID & (rounded(pl.col("operating_temperature_c")) < rounded(pl.col("boiling_point_c")))

    strength, minutes = pl.col("ignition_source_strength"), pl.col("release_duration_s") / 60
    base = 1 - (1 - strength**2) * (-strength * minutes).exp()
    modifier = pl.col("size_modifier") * by_energy.clip(0.1, 3) * pl.col("temperature_modifier") * ROOM_MODIFIER
    return [
        TracedStep(
            "size_modifier", by_size.clip(upper_bound=2), needs=("phase", "released_mass_kg"), from_memory=IS_GAS
        ),
        TracedStep(
            "temperature_modifier",
            pl.when(forms_pool).then(by_flash_point.clip(0.001, 1)).when(~forms_pool).then(1.0),
            needs=("phase", "operating_temperature_c", "boiling_point_c"),
            needs_if={"flash_point_c": forms_pool},
            from_memory=~forms_pool
            | ~by_flash_point.is_between(0.001, 1)
            | is_from_memory("boiling_point_c")
            | is_from_memory("flash_point_c"),
        ),
        TracedStep(
            "p_delayed",
            pl.when(modifier > 1).then(1 - (1 - base) / modifier).otherwise(base * modifier),
            needs=(
                *("size_modifier", "adjusted_mie_mj", "temperature_modifier", "indoors"),
                *("ignition_source_strength", "release_duration_s"),
            ),
            from_memory=is_from_memory("size_modifier")
            | ~by_energy.is_between(0.1, 3)
            | is_from_memory("temperature_modifier")
            | INDOORS
            | (modifier > 1),
        ),
    ]


def _explosion_step() -> TracedStep:
    reactivity = pl.col("flame_reactivity").replace_strict(REACTIVITY_MODIFIERS, default=None, return_dtype=pl.Float64)
    return TracedStep(
        "p_explosion",
        (0.3 * reactivity * pl.col("size_modifier").sqrt() * ROOM_MODIFIER).clip(upper_bound=1),
        needs=("flame_reactivity", "size_modifier", "indoors"),
        from_memory=is_from_memory("flame_reactivity") | is_from_memory("size_modifier") | INDOORS,
    )
