"""The steps from one component's service to its areas and costs."""

from rbi_core.consequence import financial, flammable, nonflammable, release, spill, tank_bottom, tank_course, toxic
from rbi_core.consequence.calculation import Calculation
from rbi_core.workings import Step, Working

WEIGHT_STEP = Step("weight", "Share of failures")
MEAN = "the mean over the holes"
AREA_STEPS = (
    Step("area_damage_m2", "Damage area", "m2", MEAN),
    Step("area_injury_flammable_m2", "Flammable injury area", "m2", MEAN),
    Step("area_injury_toxic_m2", "Toxic injury area", "m2", MEAN),
    Step("area_injury_nonflammable_m2", "Steam or acid injury area", "m2", MEAN),
    Step("area_injury_m2", "Injury area", "m2", "the largest of those three"),
    Step("area_m2", "Consequence area", "m2", "max({area_damage_m2}, {area_injury_m2})"),
)
SAFETY_STEP = Step("safety_consequence", "People injured", "", "{area_injury_m2} x {population_density_per_m2}")
BOTTOM_COST_STEPS = tuple(step for step in financial.STEPS if step.column not in ("cost_surroundings", "cost_injury"))


def _area_workings(calculation: Calculation) -> list[Working]:
    component = calculation.components.row(0, named=True)
    is_course = component["kind"] == "tank_course"
    source_steps: list[Step] = [] if is_course else [*release.SOURCE_STEPS]
    hole_steps = [WEIGHT_STEP, *(tank_course.HOLE_STEPS if is_course else release.HOLE_STEPS)]
    if component["flammable_type"] is not None:
        source_steps += flammable.SOURCE_STEPS
        hole_steps += flammable.HOLE_STEPS
    if component["is_steam"] or component["acid_pressure_kpag"] is not None:
        hole_steps += nonflammable.HOLE_STEPS
    safety_steps = [] if component["population_density_per_m2"] is None else [SAFETY_STEP]
    return [
        Working("Release of {fluid}", calculation.components, source_steps),
        Working("Hole: {hole}", calculation.holes, hole_steps),
        Working("{toxic} from hole: {hole}", calculation.clouds.sort("toxic", "hole"), toxic.CLOUD_STEPS),
        Working("Consequence areas", calculation.components, [*AREA_STEPS, *safety_steps]),
    ]


def workings_of(calculation: Calculation) -> list[Working]:
    """For a calculation of one component. A part that does not apply to it is left out."""
    kind = calculation.components["kind"].item()
    if kind == "tank_bottom":
        workings = [Working("Leak through the floor", calculation.floors, tank_bottom.STEPS)]
        cost_steps = [*BOTTOM_COST_STEPS, *spill.BOTTOM_STEPS]
    else:
        workings = _area_workings(calculation)
        cost_steps = [*financial.STEPS, *(spill.COURSE_STEPS if kind == "tank_course" else spill.VESSEL_STEPS)]
    workings.append(Working("Financial consequence", calculation.costed, [*cost_steps, financial.TOTAL_STEP]))
    return [working for working in workings if working.steps and not working.rows.is_empty()]
