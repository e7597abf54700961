"""The steps from one component's service to its areas and costs."""

from collections.abc import Sequence

import polars as pl

from rbi_core.consequence.calculation import INJURY_AREAS, Calculation
from rbi_core.consequence.holes import HOLES
from rbi_core.consequence.steps import areas, costs, releases, tanks
from rbi_core.constants import Constants
from rbi_core.workings import Step, Working, figure

MEAN_AREAS = {
    "area_damage_m2": "Damage area",
    "area_injury_flammable_m2": "Flammable injury area",
    "area_injury_toxic_m2": "Toxic injury area",
    "area_injury_nonflammable_m2": "Steam or acid injury area",
}
LARGEST_STEPS = (
    Step("area_injury_m2", "Injury area", "m2", f"max({', '.join(f'{{{area}}}' for area in INJURY_AREAS)})"),
    Step("area_m2", "Consequence area", "m2", "max({area_damage_m2}, {area_injury_m2})"),
)
SAFETY_STEP = Step("safety_consequence", "People injured", "", "{area_injury_m2} x {population_density_per_m2}")


def workings_of(
    calculation: Calculation, group_masses_kg: Sequence[float | None], constants: Constants
) -> list[Working]:
    """For a calculation of one component. A part that does not apply to it is left out."""
    if calculation.components["kind"].item() == "tank_bottom":
        floors = calculation.floors
        workings = [
            Working("Leak through the floor", floors, tanks.floor_steps(row, constants)) for row in floors.to_dicts()
        ]
    else:
        workings = _area_workings(calculation, group_masses_kg, constants)
    for row in calculation.costed.to_dicts():
        steps = costs.cost_steps(row, _mean(calculation.holes, "released_mass_kg"), constants)
        workings.append(Working("Financial consequence", calculation.costed, steps))
    return workings


def _area_workings(
    calculation: Calculation, group_masses_kg: Sequence[float | None], constants: Constants
) -> list[Working]:
    if calculation.holes.is_empty():
        return []
    components = calculation.components
    component = components.row(0, named=True)
    is_course = component["kind"] == "tank_course"
    source_steps = [] if is_course else releases.source_steps(component, group_masses_kg, constants)
    workings = [Working("Release of {fluid}", components, [*source_steps, *areas.ignition_steps(component)])]
    frequencies = constants.table("failure_frequencies").filter(component_type=component["component_type"])
    per_yr = {hole: figure(frequencies[f"{hole}_per_yr"][0]) for hole in HOLES}
    for hole_row, hole in enumerate(calculation.holes.iter_slices(1)):
        rows = hole.hstack(components.drop(hole.columns, strict=False))
        row = rows.row(0, named=True)
        steps = [
            Step("weight", "Share of failures", "", f"{per_yr[row['hole']]} / ({' + '.join(per_yr.values())})"),
            *(tanks.course_steps(row) if is_course else releases.hole_steps(row)),
            *areas.flammable_steps(row, constants),
            *areas.spray_steps(row),
        ]
        workings.append(Working("Hole: {hole}", rows, steps))
        for cloud in calculation.clouds.filter(hole_row=hole_row).sort("toxic").iter_slices(1):
            workings.append(Working("{toxic} from hole: {hole}", cloud, areas.cloud_steps(cloud.row(0, named=True))))
    means = [Step(area, label, "m2", _mean(calculation.holes, area), idle_at=0) for area, label in MEAN_AREAS.items()]
    safety_steps = [] if component["population_density_per_m2"] is None else [SAFETY_STEP]
    workings.append(
        Working("Consequence areas, as means over the holes", components, [*means, *LARGEST_STEPS, *safety_steps])
    )
    return [working for working in workings if working.steps]


def _mean(holes: pl.DataFrame, column: str) -> str:
    return " + ".join(f"{figure(weight)} x {figure(value)}" for weight, value in holes.select("weight", column).rows())
