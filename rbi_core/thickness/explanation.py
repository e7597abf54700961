"""The steps from readings to a CML's code due date, labelled for an audit trail."""

import polars as pl

from rbi_core.workings import Step, Working

P, SE, D = "{design_pressure_mpa}", "{allowable_stress_mpa} x {used_joint_efficiency}", "{corroded_diameter_mm}"
SPHERE = f"ASME VIII-1: {P} x {D} / 2 / (2 x {SE} - 0.2 x {P})"
CODE_EQUATIONS = {
    "cylinder": f"ASME VIII-1 UG-27: {P} x {D} / 2 / ({SE} - 0.6 x {P})",
    "sphere": SPHERE,
    "hemispherical_head": SPHERE,
    "elliptical_head": f"ASME VIII-1 UG-32: {P} x {D} / (2 x {SE} - 0.2 x {P})",
    "torispherical_head": f"ASME VIII-1 UG-32: 0.885 x {P} x {{outside_diameter_mm}} / ({SE} - 0.1 x {P})",
    "pipe": f"ASME B31.3: {P} x {{outside_diameter_mm}} / (2 x ({SE} + 0.4 x {P}))",
    "tank_course": "API 653: 2.6 x ({fill_height_m} m - 1 ft) x {inside_diameter_mm} mm x {specific_gravity} / "
    f"({SE} MPa), worked in feet, psi and inches",
}
INTERVAL_RULES = {
    "vessel": "API 510: half the life, at most 10; for a life under 4 years all of it, at most 2",
    "pipe": "API 570: half the life, at most 5 in class 1, 10 in other classes, 3 at an injection point",
    "tank_course": "API 653: half the life, at most 15, or 5 without a long-term rate",
    "tank_bottom": "API 653: the whole life, at most 20, 30 over a barrier, or 10 without a reading",
}
LAST = "{last_thickness_mm}"
RATE_STEPS = (
    Step("last_thickness_mm", "Last wall", "mm", "the thinnest value on {last_date}"),
    Step(
        "long_term_rate_mm_yr",
        "Long-term rate",
        "mm/yr",
        f"({{first_thickness_mm}} - {LAST}) / years since {{first_date}}",
    ),
    Step(
        "short_term_rate_mm_yr",
        "Short-term rate",
        "mm/yr",
        f"({{prior_thickness_mm}} - {LAST}) / years since {{prior_date}}",
    ),
    Step(
        "regression_rate_mm_yr", "Regression rate, which does not govern", "mm/yr", "least squares of {surveys} values"
    ),
    Step("carried_rate_mm_yr", "Rate carried over the renewal", "mm/yr"),
    Step(
        "nominal_rate_mm_yr",
        "Rate from nominal",
        "mm/yr",
        f"({{cml_nominal_mm}} - {LAST}) / years since {{in_service_date}}",
    ),
    Step("estimated_rate_mm_yr", "Estimated rate", "mm/yr"),
    Step("rate_mm_yr", "Governing rate", "mm/yr", "the largest of these and {minimum_rate_mm_yr} ({rate_basis})"),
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
            Step("code_thickness_mm", "Code thickness", "mm", CODE_EQUATIONS.get(shape, "")),
            Step("structural_minimum_mm", "Structural minimum", "mm"),
            Step("design_t_min_mm", "t_min", "mm", "the larger of these"),
        ]
    return Working("Steel and required thickness", component, [step for step in steps if row[step.column] is not None])


def cml_working(cml: pl.DataFrame) -> Working:
    """For one row of `assess_cmls`."""
    row = cml.row(0, named=True)
    if row["own_t_min_mm"] is not None:
        t_min_source = "given with this CML's readings"
    elif row["t_min_stands_in"]:
        t_min_source = "ASSUMED: max({cml_nominal_mm} - {stand_in_allowance_mm}, {structural_minimum_mm})"
    else:
        t_min_source = "the component's"
    life = f"max(0, {LAST} - {{t_min_mm}}) / {{rate_mm_yr}}"
    if row["cladding_mm"]:
        life = "years to t_min: {cladding_left_mm} mm of cladding at {rate_mm_yr}, then {base_rate_mm_yr} mm/yr"
    limit = "; the statutory limit is {max_interval_years}" if row["max_interval_years"] else ""
    steps = [
        *RATE_STEPS,
        Step("t_min_mm", "t_min", "mm", t_min_source),
        Step("remaining_life_yr", "Remaining life", "yr", life),
        Step("retirement_date", "Retirement date", "", "{last_date} + {remaining_life_yr} yr"),
        Step("code_interval_yr", "Code interval", "yr", INTERVAL_RULES.get(row["kind"], "") + limit),
        Step("code_due_date", "Code due date", "", "{last_date} + {code_interval_yr} yr"),
    ]
    title = "CML {cml_id}" if row["surveys"] else "No usable reading: the nominal wall on the in-service date stands in"
    return Working(title, cml, [step for step in steps if row[step.column] is not None])


GOVERNING_STEPS = (
    Step("governing_cml_id", "Governing CML", "", "the one that retires first"),
    Step("thickness_mm", "Wall", "mm", "on {thickness_date}"),
    Step("t_min_mm", "t_min", "mm"),
    Step("rate_mm_yr", "Corrosion rate", "mm/yr"),
    Step("retirement_date", "Retirement date"),
    Step("code_due_date", "Code due date", "", "the earliest of any CML"),
)
