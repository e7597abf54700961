"""The steps to a leak through a tank's shell or floor."""

from rbi_core.consequence import tank_bottom, tank_course
from rbi_core.consequence.steps.releases import RATE_STEP
from rbi_core.constants import Constants
from rbi_core.workings import Row, Step, figure

VOLUME_M3 = "pi / 4 x ({inside_diameter_mm} / 1000)^2 x {fill_height_m}"
RELATIVE_FLOOR_AREA = "({inside_diameter_mm} / 1000 / 30.5)^2"


def course_steps(row: Row) -> list[Step]:
    days = tank_course.LEAK_DAYS.get(row["hole"])
    released = f"min({{release_rate_kg_s}} x {days} x 86400, {{available_mass_kg}}); a {days}-day leak"
    flux = "0.61 x {liquid_density_kg_m3} x sqrt(2 x 9.81 x {fill_height_m})"
    return [
        Step("hole_diameter_mm", "Hole diameter", "mm", "fixed for a tank" if days else "{inside_diameter_mm} / 4"),
        Step("mass_flux_kg_m2_s", "Flow per m2 of hole", "kg/s", flux),
        RATE_STEP,
        Step("available_mass_kg", "Mass above the course", "kg", VOLUME_M3 + " x {liquid_density_kg_m3}"),
        Step("released_mass_kg", "Mass released", "kg", released if days else "{available_mass_kg}; all of it"),
    ]


def floor_steps(row: Row, constants: Constants) -> list[Step]:
    soils = {soil["soil_type"]: soil for soil in constants.table("consequence/soils").to_dicts()}
    water_m_day, porosity = (
        figure(soils.get(row["soil_type"], {}).get(name)) for name in ("water_conductivity_m_day", "porosity")
    )
    hole_mm, head_m = tank_bottom.HOLE_MM, "{fill_height_m}"
    if row["release_barrier"]:
        hole_mm, head_m = tank_bottom.HOLE_OVER_BARRIER_MM, f"min({head_m}, {tank_bottom.HEAD_OVER_BARRIER_M})"
    flow = (
        f"min(0.04071 x {hole_mm}^2 x sqrt(2 x 9.81 x {head_m}), 0.9889 x {hole_mm}^0.2 x {head_m}^0.9 x "
        "{conductivity_m_day}^0.74); free flow, or seepage"
    )
    conductivity = f"{water_m_day} x {{liquid_density_kg_m3}} / 1000 x 0.001 / {{fluid_viscosity_pa_s}}"
    reach = f"max(0, 1 - {{groundwater_depth_m}} x {porosity} / ({{conductivity_m_day}} x {{leak_days}}))"
    viscosity = "viscosity.csv, else water's" if row["viscosity_pa_s"] is None else "from the register"
    return [
        Step("volume_m3", "Contents", "m3", VOLUME_M3),
        Step("fluid_viscosity_pa_s", "Viscosity", "Pa s", viscosity),
        Step("conductivity_m_day", "Conductivity of the soil", "m/day", conductivity + "; soils.csv for {soil_type}"),
        Step("hole_flow_m3_day", "Flow through one hole", "m3/day", flow),
        Step("floor_holes", "Holes in the floor", "", f"max(1, round({RELATIVE_FLOOR_AREA}))"),
        Step("leak_days", "Time until the leak is found", "days", "7 on concrete, 30 over a barrier, else 360"),
        Step("leak_m3", "Leak", "m3", "min({hole_flow_m3_day} x {floor_holes} x {leak_days}, {volume_m3})"),
        Step("groundwater_fraction", "Share that reaches groundwater", "", reach),
    ]
