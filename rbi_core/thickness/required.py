"""Required thickness (t_min): by code, by structure, or as given.

Units: mm and MPa. The tank formula takes feet and psi inside.
Source: ASME VIII-1 UG-27 and UG-32, ASME B31.3 304.1.2 and API 653 4.3.3. The structural minima are our choice.
Manual: docs/method/thickness.md#required-thickness
"""

import polars as pl

from rbi_core.dates import TOLERANCE
from rbi_core.doubts import ASSUMED, BAD, INCOMPLETE, Doubt, is_blank, is_faulty, or_default
from rbi_core.kinds import KIND
from rbi_core.units import KPA_PER_PSI, MM_PER_FT, MM_PER_IN

GEOMETRIES = ("cylinder", "sphere", "hemispherical_head", "elliptical_head", "torispherical_head")
DEFAULT_JOINT_EFFICIENCY = 0.7
VESSEL_MINIMUM_MM = 1.6
TANK_MINIMUM_MM = 2.54
BOTTOM_OVER_BARRIER_MM = 1.27
# The structural minimum of pipe, up to each outside diameter.
PIPE_MINIMUM_MM = {61: 1.8, 90: 2.0, 115: 2.3, 460: 2.8}
LARGE_PIPE_MINIMUM_MM = 3.1
# Below this, buckling may ask for far more wall than internal pressure does.
VACUUM_KPAG = -10.0

GEOMETRY = pl.col("geometry")
OUTSIDE_MM, INSIDE_MM = pl.col("outside_diameter_mm"), pl.col("inside_diameter_mm")
PRESSURE_MPA, STRENGTH_MPA = pl.col("design_pressure_mpa"), pl.col("joint_strength_mpa")
IS_UNDER_VACUUM = ((KIND == "vessel") & (pl.col("operating_pressure_kpag") < VACUUM_KPAG - TOLERANCE)).fill_null(False)


def _code_fraction() -> tuple[pl.Expr, pl.Expr]:
    """The numerator and denominator of the code thickness, in mm."""
    p, se = PRESSURE_MPA, STRENGTH_MPA
    diameter = pl.col("corroded_diameter_mm")
    head_ft = pl.col("fill_height_m") * 1000 / MM_PER_FT - 1
    tank_load = 2.6 * head_ft.clip(lower_bound=0) * INSIDE_MM / MM_PER_FT * pl.col("specific_gravity") * MM_PER_IN
    is_vessel = KIND == "vessel"
    rules = [
        (KIND == "pipe", p * OUTSIDE_MM, 2 * (se + 0.4 * p)),  # ASME B31.3 304.1.2
        (KIND == "tank_course", tank_load, se * 1000 / KPA_PER_PSI),  # API 653 4.3.3
        (is_vessel & (GEOMETRY == "cylinder"), p * diameter / 2, se - 0.6 * p),  # ASME VIII-1 UG-27
        (is_vessel & GEOMETRY.is_in(["sphere", "hemispherical_head"]), p * diameter / 2, 2 * se - 0.2 * p),
        (is_vessel & (GEOMETRY == "elliptical_head"), p * diameter, 2 * se - 0.2 * p),  # UG-32
        (is_vessel & (GEOMETRY == "torispherical_head"), 0.885 * p * OUTSIDE_MM, se - 0.1 * p),
    ]
    return (
        pl.coalesce(pl.when(applies).then(numerator) for applies, numerator, _ in rules),
        pl.coalesce(pl.when(applies).then(denominator) for applies, _, denominator in rules),
    )


def _structural_minimum_mm() -> pl.Expr:
    by_size = (pl.when(limit + TOLERANCE >= OUTSIDE_MM).then(minimum) for limit, minimum in PIPE_MINIMUM_MM.items())
    return (
        pl.when(KIND == "vessel")
        .then(VESSEL_MINIMUM_MM)
        .when(KIND == "pipe")
        .then(pl.coalesce(*by_size, pl.lit(LARGE_PIPE_MINIMUM_MM)))
        .when((KIND == "tank_bottom") & pl.col("release_barrier"))
        .then(BOTTOM_OVER_BARRIER_MM)
        .when(KIND.is_not_null())
        .then(TANK_MINIMUM_MM)
    )


def _rests_on_faulty_cell() -> pl.Expr:
    """A faulty cell might have asked for a thicker wall than any stand-in does."""
    shared = is_faulty("allowable_stress_mpa", "joint_efficiency", "inside_diameter_mm", "outside_diameter_mm")
    pressure = is_faulty("design_pressure_kpag")
    by_kind = (
        pl.when(KIND == "vessel")
        .then(shared | pressure | is_faulty("geometry", "corrosion_allowance_mm"))
        .when(KIND == "tank_course")
        .then(shared | is_faulty("fill_height_m", "specific_gravity"))
        .when(KIND == "tank_bottom")
        .then(False)
        .otherwise(shared | pressure)
    )
    return by_kind | is_faulty("t_min_mm", "structural_t_min_mm")


def with_required_thickness(components: pl.DataFrame) -> pl.DataFrame:
    """Add the component's `design_t_min_mm`. Where it has none, `stand_in_allowance_mm` lets each CML find one."""
    numerator, denominator = _code_fraction()
    efficiency = or_default("joint_efficiency", pl.when(KIND == "pipe").then(1.0).otherwise(DEFAULT_JOINT_EFFICIENCY))
    code_mm, floor_mm, in_doubt = pl.col("code_thickness_mm"), pl.col("structural_minimum_mm"), pl.col("t_min_in_doubt")
    calculated = pl.when(KIND == "tank_bottom").then(floor_mm).when(code_mm.is_not_null())
    return (
        components.with_columns(
            design_pressure_mpa=pl.when(pl.col("design_pressure_kpag") > 0).then(pl.col("design_pressure_kpag") / 1000),
            used_joint_efficiency=efficiency,
            joint_strength_mpa=pl.col("allowable_stress_mpa") * efficiency,
            corroded_diameter_mm=INSIDE_MM + 2 * pl.col("corrosion_allowance_mm").fill_null(0),
            structural_minimum_mm=or_default("structural_t_min_mm", _structural_minimum_mm()),
        )
        .with_columns(
            code_thickness_mm=pl.when(denominator > TOLERANCE).then(numerator / denominator),
            pressure_beyond_code=(denominator <= TOLERANCE).fill_null(False),
        )
        .with_columns(t_min_in_doubt=_rests_on_faulty_cell() | pl.col("pressure_beyond_code"))
        .with_columns(
            design_t_min_mm=pl.coalesce(
                "t_min_mm", pl.when(~in_doubt).then(calculated.then(pl.max_horizontal(code_mm, floor_mm)))
            ),
            stand_in_allowance_mm=pl.when(~in_doubt).then("corrosion_allowance_mm"),
        )
    )


def with_vacuum_rule(components: pl.DataFrame) -> pl.DataFrame:
    """Under vacuum, each CML's nominal wall less the allowance stands in for a vessel's t_min.

    The wall that was calculated for internal pressure becomes the minimum, below which the stand-in cannot go.
    """
    vacuum_sets = pl.col("vacuum_sets_t_min")
    return components.with_columns(vacuum_sets_t_min=IS_UNDER_VACUUM & is_blank("t_min_mm")).with_columns(
        design_t_min_mm=pl.when(~vacuum_sets).then("design_t_min_mm"),
        structural_minimum_mm=pl.coalesce(pl.when(vacuum_sets).then("design_t_min_mm"), "structural_minimum_mm"),
    )


def with_cml_t_min(cmls: pl.DataFrame) -> pl.DataFrame:
    """Add `t_min_mm`: the CML's own, else the component's, else its nominal thickness less the allowance."""
    known_mm = pl.coalesce("own_t_min_mm", "design_t_min_mm")
    left_mm = pl.col("cml_nominal_mm") - pl.col("stand_in_allowance_mm")
    stand_in_mm = pl.when(left_mm > 0).then(pl.max_horizontal(left_mm, "structural_minimum_mm"))
    return cmls.with_columns(
        t_min_mm=pl.coalesce(known_mm, stand_in_mm),
        t_min_stands_in=known_mm.is_null() & stand_in_mm.is_not_null(),
    )


REQUIRED_THICKNESS_DOUBTS = (
    Doubt(
        BAD,
        "design_pressure_kpag",
        pl.col("pressure_beyond_code"),
        pl.format(
            "No wall holds {} kPag at an allowable stress of {} MPa. Check the units of both.",
            pl.col("design_pressure_kpag").round(1),
            pl.col("allowable_stress_mpa").round(1),
        ),
    ),
    Doubt(
        ASSUMED,
        "joint_efficiency",
        is_blank("joint_efficiency") & is_blank("t_min_mm") & pl.col("code_thickness_mm").is_not_null(),
        pl.format("joint_efficiency is blank, so t_min assumes {}. Give the design value.", "used_joint_efficiency"),
        pl.col("used_joint_efficiency"),
    ),
)

# For the component frame once it has its governing wall.
VACUUM_DOUBTS = (
    Doubt(
        ASSUMED,
        "t_min_mm",
        pl.col("vacuum_sets_t_min") & pl.col("t_min_stands_in"),
        "It runs under vacuum, which internal pressure does not size it for, so t_min is at least the nominal "
        "thickness less the corrosion allowance. Give t_min_mm from the calculation for external pressure.",
        pl.col("t_min_mm"),
    ),
    Doubt(
        INCOMPLETE,
        "t_min_mm",
        pl.col("vacuum_sets_t_min") & pl.col("lacks_t_min"),
        "under vacuum, the design pressure gives no t_min",
    ),
)
