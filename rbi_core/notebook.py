"""One-off sums on plain numbers, in SI. Each runs the pipeline's own expressions on a frame of one row.

An impossible argument raises ValueError.

Units: those in the names.
Source: each function names its own.
Manual: docs/method/thickness.md, docs/method/damage.md#wall-loss, docs/method/consequence.md#areas
"""

import math
from collections.abc import Collection, Iterable, Mapping
from datetime import date
from typing import NamedTuple

import polars as pl

from rbi_core.consequence import assess_consequence, assessment
from rbi_core.consequence.flammable import MITIGATION_CREDITS
from rbi_core.constants import BUILT_IN
from rbi_core.damage import reliability
from rbi_core.damage.mechanisms.thinning import LOWEST_DF
from rbi_core.thickness.life import life_yr
from rbi_core.thickness.rates import measured_rates
from rbi_core.thickness.required import GEOMETRIES, with_required_thickness
from rbi_core.units import ATMOSPHERE_KPA, ZERO_C_K


class CorrosionRates(NamedTuple):
    """Losses, so growth is negative. A rate is None where the readings are too few, or under 182 days apart."""

    long_term_mm_yr: float | None
    short_term_mm_yr: float | None
    regression_mm_yr: float | None


class Areas(NamedTuple):
    damage_m2: float
    injury_m2: float


def corrosion_rates(thickness_mm_by_date: Mapping[date, float]) -> CorrosionRates:
    """The rates of one CML. Every reading is used as given: none is set aside for growth.

    By API 510, 570 and 653. See docs/method/thickness.md#corrosion-rates.

    Calculated independently, for a published piping example in inches: 0.444 in 8 years, and 0.14 in the last 2.

    >>> inches = {date(2016, 6, 1): 0.844, date(2022, 6, 2): 0.54, date(2024, 6, 1): 0.4}
    >>> rates = corrosion_rates({day: 25.4 * wall for day, wall in inches.items()})
    >>> round(rates.long_term_mm_yr, 2), round(rates.short_term_mm_yr, 2)
    (1.41, 1.78)
    """
    if not thickness_mm_by_date:
        raise ValueError("thickness_mm_by_date is empty")
    _positive(**{f"the thickness on {day}": mm for day, mm in thickness_mm_by_date.items()})
    values = pl.DataFrame(
        sorted(thickness_mm_by_date.items()), schema={"date": pl.Date, "thickness_mm": pl.Float64}, orient="row"
    )
    rates = measured_rates(values.with_columns(cml_key=0, renewed=False))
    return CorrosionRates(
        *rates.select("long_term_rate_mm_yr", "short_term_rate_mm_yr", "regression_rate_mm_yr").row(0)
    )


def required_thickness_mm(
    shape: str,
    *,
    allowable_stress_mpa: float,
    joint_efficiency: float,
    design_pressure_kpag: float | None = None,
    inside_diameter_mm: float | None = None,
    outside_diameter_mm: float | None = None,
    corrosion_allowance_mm: float = 0.0,
    fill_height_m: float | None = None,
    specific_gravity: float | None = None,
) -> float:
    """The larger of the code thickness and the structural minimum.

    `shape` is "pipe", "tank_course" or a vessel's geometry, such as "cylinder". A pipe or a torispherical head
    needs its outside diameter, the others their inside one. A tank course needs its fill height and specific
    gravity, the others their pressure.

    By ASME VIII-1, ASME B31.3 or API 653. See docs/method/thickness.md#required-thickness.

    Calculated independently, for a published example of 8.625 in pipe at 741 psig and 16,000 psi: 0.196 in.

    >>> pipe = dict(outside_diameter_mm=219.075, design_pressure_kpag=5109, allowable_stress_mpa=110.3)
    >>> round(required_thickness_mm("pipe", joint_efficiency=1, **pipe) / 25.4, 3)
    0.196
    """
    _one_of("shape", shape, ("pipe", "tank_course", *GEOMETRIES))
    numbers = {
        "allowable_stress_mpa": allowable_stress_mpa,
        "joint_efficiency": joint_efficiency,
        "design_pressure_kpag": design_pressure_kpag,
        "inside_diameter_mm": inside_diameter_mm,
        "outside_diameter_mm": outside_diameter_mm,
        "fill_height_m": fill_height_m,
        "specific_gravity": specific_gravity,
    }
    diameter = "outside_diameter_mm" if shape in ("pipe", "torispherical_head") else "inside_diameter_mm"
    load = ("fill_height_m", "specific_gravity") if shape == "tank_course" else ("design_pressure_kpag",)
    _positive(**{name: numbers[name] for name in ("allowable_stress_mpa", "joint_efficiency", diameter, *load)})
    _not_negative(corrosion_allowance_mm=corrosion_allowance_mm)
    if joint_efficiency > 1:
        raise ValueError(f"joint_efficiency is a fraction, at most 1, not {joint_efficiency}")
    row = _row(
        {**numbers, "corrosion_allowance_mm": corrosion_allowance_mm, "t_min_mm": None, "structural_t_min_mm": None},
        {"kind": "vessel" if shape in GEOMETRIES else shape, "geometry": shape},
    )
    t_min_mm: float | None = with_required_thickness(row)["design_t_min_mm"].item()
    if t_min_mm is None:
        raise ValueError("no wall holds this design_pressure_kpag at this allowable_stress_mpa: check their units")
    return t_min_mm


def remaining_life_yr(*, thickness_mm: float, t_min_mm: float, rate_mm_yr: float) -> float | None:
    """Years from the reading to t_min: 0 at or below it, and None if the wall does not thin.

    By API 510, 570 and 653. See docs/method/thickness.md#life-and-interval.

    Calculated independently: (10.16 - 6.35) / 1.778.

    >>> round(remaining_life_yr(thickness_mm=10.16, t_min_mm=6.35, rate_mm_yr=1.778), 2)
    2.14
    """
    _positive(thickness_mm=thickness_mm, t_min_mm=t_min_mm)
    _not_negative(rate_mm_yr=rate_mm_yr)
    wall = {"last_thickness_mm": thickness_mm, "t_min_mm": t_min_mm, "cladding_left_mm": 0.0}
    life: float | None = (
        _row({**wall, "rate_mm_yr": rate_mm_yr, "base_rate_mm_yr": rate_mm_yr}).select(life_yr()).item()
    )
    return life


def thinning_damage_factor(
    *,
    thickness_mm: float,
    t_min_mm: float,
    rate_mm_yr: float,
    age_yr: float,
    yield_strength_mpa: float,
    tensile_strength_mpa: float,
    allowable_stress_mpa: float,
    inspections: Iterable[str] = (),
    rate_confidence: str = "low",
) -> float:
    """The API 581 (2016) factor of a plain wall, `age_yr` after it was read. `inspections` are grades, A to E.

    See docs/method/damage.md#wall-loss.

    Published: 1,145 at an Art of 0.25, and 33.3 after one A. The wall is chosen to give that example's betas.

    >>> wall = dict(thickness_mm=10, t_min_mm=5.1313, rate_mm_yr=0.25, age_yr=10)
    >>> steel = dict(yield_strength_mpa=250, tensile_strength_mpa=400, allowable_stress_mpa=150)
    >>> round(thinning_damage_factor(**wall, **steel))
    1145
    >>> round(thinning_damage_factor(**wall, **steel, inspections="A"), 1)
    33.3
    """
    steel = {
        "allowable_stress_mpa": allowable_stress_mpa,
        "yield_strength_mpa": yield_strength_mpa,
        "tensile_strength_mpa": tensile_strength_mpa,
    }
    _positive(thickness_mm=thickness_mm, t_min_mm=t_min_mm, **steel)
    _not_negative(rate_mm_yr=rate_mm_yr, age_yr=age_yr)
    _one_of("rate_confidence", rate_confidence, reliability.PRIORS)
    grades = list(inspections)
    for grade in grades:
        _one_of("each of inspections", grade, (*"ABCDE",))
    wall = _row({"thickness_mm": thickness_mm, "t_min_mm": t_min_mm, **steel}, {"rate_confidence": rate_confidence})
    thickness = pl.col("thickness_mm")
    art = reliability.loss_fraction(pl.lit(rate_mm_yr * age_yr), thickness)
    allowable, yield_strength, tensile_strength = map(pl.col, steel)
    ratio = reliability.strength_ratio(allowable, yield_strength, tensile_strength, pl.col("t_min_mm"), thickness)
    weights = reliability.state_weights(pl.col("rate_confidence"), {g: pl.lit(grades.count(g)) for g in sorted(grades)})
    base = reliability.base_damage_factor(reliability.posteriors(weights), reliability.reliability_indices(art, ratio))
    return float(wall.select(base.clip(lower_bound=LOWEST_DF)).item())


def consequence_areas(
    *,
    component_type: str,
    fluid: str,
    stored_phase: str,
    inside_diameter_mm: float,
    operating_pressure_kpag: float,
    operating_temperature_c: float,
    component_mass_kg: float,
    inventory_mass_kg: float | None = None,
    detection: str = "C",
    isolation: str = "C",
    mitigation: str = "none",
) -> Areas:
    """The API 581 Level 1 areas of a vessel or pipe. The codes are the register's.

    See docs/method/consequence.md#areas.
    """
    types = BUILT_IN.table("failure_frequencies").filter(pl.col("kind").is_in(["vessel", "pipe"]))
    kinds = dict(types.select("component_type", "kind").rows())
    choices: dict[str, tuple[str, Collection[str]]] = {
        "component_type": (component_type, kinds),
        "fluid": (fluid, BUILT_IN.table("fluids")["fluid"].to_list()),
        "stored_phase": (stored_phase, ("liquid", "gas")),
        "detection": (detection, (*"ABC",)),
        "isolation": (isolation, (*"ABC",)),
        "mitigation": (mitigation, MITIGATION_CREDITS),
    }
    for name, (code, allowed) in choices.items():
        _one_of(name, code, allowed)
    sizes = {
        "inside_diameter_mm": inside_diameter_mm,
        "component_mass_kg": component_mass_kg,
        "inventory_mass_kg": component_mass_kg if inventory_mass_kg is None else inventory_mass_kg,
    }
    _positive(**sizes)
    _positive(**{"the absolute temperature": operating_temperature_c + ZERO_C_K})
    _not_negative(**{"the absolute pressure": operating_pressure_kpag + ATMOSPHERE_KPA})
    service = {"operating_pressure_kpag": operating_pressure_kpag, "operating_temperature_c": operating_temperature_c}
    codes = {name: code for name, (code, _) in choices.items()}
    row = _row(
        {**dict.fromkeys(assessment.NUMBERS), **sizes, **service},
        {**dict.fromkeys(assessment.CODES), **codes, "kind": kinds[component_type], "site": "default"},
    )
    return Areas(*assess_consequence(row, BUILT_IN).summary.select("area_damage_m2", "area_injury_m2").row(0))


def _row(numbers: Mapping[str, float | None], codes: Mapping[str, str | None] | None = None) -> pl.DataFrame:
    return pl.select(
        *(pl.lit(number, pl.Float64).alias(name) for name, number in numbers.items()),
        *(pl.lit(code, pl.String).alias(name) for name, code in (codes or {}).items()),
        component_key=pl.lit(0, pl.UInt32),
        in_register=True,
        release_barrier=False,
        faulty=pl.lit(None, pl.List(pl.String)),
    )


def _positive(**numbers: float | None) -> None:
    for name, number in numbers.items():
        if number is None or not 0 < number < math.inf:
            raise ValueError(f"{name} must be a number above 0, not {number}")


def _not_negative(**numbers: float) -> None:
    for name, number in numbers.items():
        if not 0 <= number < math.inf:
            raise ValueError(f"{name} must be a number of at least 0, not {number}")


def _one_of(name: str, code: str, choices: Collection[str]) -> None:
    if code not in choices:
        raise ValueError(f"{name} must be one of {', '.join(choices)}, not {code!r}")
