"""The steps from readings to a CML's code due date, labelled for an audit trail."""

import polars as pl

from rbi_core.dates import years_between
from rbi_core.thickness.series import CALIBRATION_C
from rbi_core.workings import Row, Step, Working, figure, years_in_words

P, SE, D = "{design_pressure_mpa}", "{allowable_stress_mpa} x {used_joint_efficiency}", "{corroded_diameter_mm}"
SPHERE = f"{P} x {D} / 2 / (2 x {SE} - 0.2 x {P}); ASME VIII-1"
CODE_EQUATIONS = {
    "cylinder": f"{P} x {D} / 2 / ({SE} - 0.6 x {P}); ASME VIII-1 UG-27",
    "sphere": SPHERE,
    "hemispherical_head": SPHERE,
    "elliptical_head": f"{P} x {D} / (2 x {SE} - 0.2 x {P}); ASME VIII-1 UG-32",
    "torispherical_head": f"0.885 x {P} x {{outside_diameter_mm}} / ({SE} - 0.1 x {P}); ASME VIII-1 UG-32",
    "pipe": f"{P} x {{outside_diameter_mm}} / (2 x ({SE} + 0.4 x {P})); ASME B31.3",
    "tank_course": "25.4 x 2.6 x max(0, {fill_height_m} / 0.3048 - 1) x {inside_diameter_mm} / 304.8 x "
    f"{{specific_gravity}} / (145.038 x {SE}); API 653, in feet, psi and inches",
}
INTERVAL_RULES = {
    "vessel": "API 510: half the life, at most 10; for a life under 4 years all of it, at most 2",
    "pipe": "API 570: half the life, at most 5 in class 1, 10 in other classes, 3 at an injection point",
    "tank_course": "API 653: half the life, at most 15, or 5 without a long-term rate",
    "tank_bottom": "API 653: the whole life, at most 20, 30 over a barrier, or 10 without a reading",
}
CORRODED_STEP = Step(
    "corroded_diameter_mm",
    "Corroded bore",
    "mm",
    lambda row: f"{{inside_diameter_mm}} + 2 x {figure(row['corrosion_allowance_mm'] or 0)}",
)
VACUUM_STEP = Step(
    "structural_minimum_mm",
    "Least wall, before vacuum",
    "mm",
    "the code thickness or the structural minimum, whichever is larger. At {operating_pressure_kpag} kPag it "
    "runs under vacuum, so t_min is at least each CML's nominal wall less the allowance",
)
LAST = "{last_thickness_mm}"


def _rate_since(wall: str, day: str) -> str:
    return f"({{{wall}}} - {LAST}) / ({years_in_words(day, 'last_date')})"


CANDIDATE_STEPS = (
    Step("long_term_rate_mm_yr", "Long-term rate", "mm/yr", _rate_since("first_thickness_mm", "first_date")),
    Step("short_term_rate_mm_yr", "Short-term rate", "mm/yr", _rate_since("prior_thickness_mm", "prior_date")),
    Step(
        "verified_loss_rate_mm_yr",
        "Verified fast loss",
        "mm/yr",
        _rate_since("fast_loss_from_mm", "fast_loss_from_date"),
    ),
    Step("carried_rate_mm_yr", "Rate carried over the renewal", "mm/yr", "the faster rate of the wall before it"),
    Step("nominal_rate_mm_yr", "Rate from nominal", "mm/yr", _rate_since("cml_nominal_mm", "in_service_date")),
    Step("estimated_rate_mm_yr", "Estimated rate", "mm/yr", "the register's, or the CO2 rate if that is faster"),
)


def design_working(component: pl.DataFrame) -> Working:
    """For one row of the component frame."""
    row = component.row(0, named=True)
    steps = [
        Step("yield_strength_mpa", "Yield strength", "MPa"),
        Step("tensile_strength_mpa", "Tensile strength", "MPa"),
        Step("allowable_stress_mpa", "Allowable stress", "MPa"),
    ]
    if row["given_t_min_mm"] is not None:
        steps.append(Step("design_t_min_mm", "t_min", "mm", "as the register gives it"))
    else:
        shape = row["geometry"] if row["kind"] == "vessel" else row["kind"]
        steps += [
            *([CORRODED_STEP] if D in CODE_EQUATIONS.get(shape, "") else []),
            Step("code_thickness_mm", "Code thickness", "mm", CODE_EQUATIONS.get(shape, "")),
            VACUUM_STEP if row["vacuum_sets_t_min"] else Step("structural_minimum_mm", "Structural minimum", "mm"),
            Step(
                "design_t_min_mm",
                "t_min",
                "mm",
                "{structural_minimum_mm}"
                if shape == "tank_bottom"
                else "max({code_thickness_mm}, {structural_minimum_mm})",
            ),
        ]
    return Working("Steel and required thickness", component, [step for step in steps if row[step.column] is not None])


def hot_steel_working(readings: pl.DataFrame, folded_as: str = "") -> list[Working]:
    """For rows of the `readings` view, which has no temperature in a warehouse of an earlier release."""
    if "metal_temperature_when_read_c" not in readings:
        return []
    hot = readings.filter(pl.col("metal_temperature_when_read_c") > CALIBRATION_C)
    step = Step(
        "thickness_mm", "Wall when cold", "mm", "{as_read_mm} / (1 + ({metal_temperature_when_read_c} - 20) / 5500)"
    )
    return [] if hot.is_empty() else [Working("CML {cml_id}, read on hot steel on {date}", hot, [step], folded_as)]


def cml_working(cml: pl.DataFrame, folded_as: str = "") -> Working:
    """For one row of `assess_cmls`."""
    span_yr = years_between(pl.col("prior_date"), pl.col("last_date"))
    cml = cml.with_columns(gauge_limit_mm_yr=pl.col("long_term_rate_mm_yr") + pl.col("gauge_error_mm") / span_yr)
    row = cml.row(0, named=True)
    if row["own_t_min_mm"] is not None:
        t_min_source = "given with this CML's readings"
    elif row["t_min_stands_in"]:
        t_min_source = (
            "max({cml_nominal_mm} - {stand_in_allowance_mm}, {structural_minimum_mm}); nominal less allowance"
        )
    else:
        t_min_source = "the component's"
    limit = "; the statutory limit is {max_interval_years}" if row["max_interval_years"] else ""
    steps = [
        Step(
            "last_thickness_mm",
            "Last wall",
            "mm",
            "the thinnest value on {last_date}" if row["surveys"] else "as built",
        ),
        *_rate_steps(row),
        Step("t_min_mm", "t_min", "mm", t_min_source),
        Step("remaining_life_yr", "Remaining life", "yr", _life_in_words(row)),
        Step("retirement_date", "Retirement date", "", "{remaining_life_yr} yr after {last_date}"),
        Step("code_interval_yr", "Code interval", "yr", INTERVAL_RULES.get(row["kind"], "") + limit),
        Step("code_due_date", "Code due date", "", "{code_interval_yr} yr after {last_date}"),
    ]
    title = "CML {cml_id}" if row["surveys"] else "No usable reading: the nominal wall on the in-service date stands in"
    return Working(title, cml, [step for step in steps if row[step.column] is not None], folded_as)


def _rate_steps(row: Row) -> list[Step]:
    steps = [step for step in CANDIDATE_STEPS if row[step.column] is not None]
    counted = [step.column for step in steps]
    if row["gauge_error_mm"] and row["short_term_rate_mm_yr"] is not None:
        counts = row["counted_short_term_rate_mm_yr"] is not None
        counted = [column for column in counted if counts or column != "short_term_rate_mm_yr"]
        threshold = f"{{long_term_rate_mm_yr}} + {{gauge_error_mm}} / ({years_in_words('prior_date', 'last_date')})"
        verdict = "is above it, and counts" if counts else "is not above it, and does not count"
        steps.append(
            Step("gauge_limit_mm_yr", "Rate within gauge error", "mm/yr", f"{threshold}; the short-term rate {verdict}")
        )
    candidates = "".join(f"{{{column}}}, " for column in counted)
    largest = f"max({candidates}{{minimum_rate_mm_yr}}); basis {{rate_basis}}; the last is the floor"
    return [*steps, Step("rate_mm_yr", "Governing rate", "mm/yr", largest)]


def _life_in_words(row: Row) -> str:
    margin = f"max(0, {LAST} - {{t_min_mm}})"
    if row["remaining_life_yr"] == 0:
        return "the wall is at or below t_min"
    if not row["cladding_mm"]:
        return f"{margin} / {{rate_mm_yr}}"
    if not row["cladding_left_mm"]:
        return f"{margin} / {{base_rate_mm_yr}}; the cladding is gone"
    return (
        f"min({margin}, {{cladding_left_mm}}) / {{rate_mm_yr}} + "
        f"max(0, {LAST} - {{t_min_mm}} - {{cladding_left_mm}}) / "
        "{base_rate_mm_yr}; through the cladding, then the base metal"
    )


GOVERNING_STEPS = (
    Step("governing_cml_id", "Governing CML", "", "the one that retires first"),
    Step("thickness_mm", "Wall", "mm", "on {thickness_date}"),
    Step("t_min_mm", "t_min", "mm"),
    Step("rate_mm_yr", "Corrosion rate", "mm/yr"),
    Step("retirement_date", "Retirement date"),
    Step("code_due_date", "Code due date", "", "the earliest of any CML"),
)
