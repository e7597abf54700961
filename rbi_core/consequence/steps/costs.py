"""The steps to the five costs of a failure."""

from rbi_core.consequence.financial import COSTS
from rbi_core.consequence.holes import HOLES
from rbi_core.consequence.steps.areas import blend_in_words
from rbi_core.consequence.steps.tanks import RELATIVE_FLOOR_AREA
from rbi_core.constants import Constants
from rbi_core.workings import Row, Step, figure

AREA_COST_STEPS = (
    Step("cost_surroundings", "Surrounding plant", "", "{area_damage_m2} x {equipment_cost_per_m2}", idle_at=0),
    Step(
        "rebuild_days",
        "Time to rebuild it",
        "days",
        "10^1.242 x ({cost_surroundings} / {cost_index} / 1e6)^0.585",
        idle_at=0,
    ),
    Step(
        "cost_injury", "Injuries", "", "{area_injury_m2} x {population_density_per_m2} x {cost_per_injury}", idle_at=0
    ),
)


def cost_steps(row: Row, mean_mass: str, constants: Constants) -> list[Step]:
    """`mean_mass` is the equation for the mean over the holes of the mass released."""
    is_bottom = row["kind"] == "tank_bottom"
    repair = _table_mean(row, "repair_cost_usd", constants, f" x {RELATIVE_FLOOR_AREA}" if is_bottom else "")
    material = "{cost_material}" if row["cost_material"] else "{metal_class}" if row["metal_class"] else "carbon steel"
    return [
        Step("mean_repair_usd", "Mean repair cost", "", repair),
        Step("material_factor", "Factor for the material", "", f"material_costs.csv for {material}", idle_at=1),
        Step("cost_repair", "Repair", "", "{mean_repair_usd} x {material_factor} x {cost_index}"),
        *(() if is_bottom else AREA_COST_STEPS),
        Step("mean_outage_days", "Mean time to repair", "days", _table_mean(row, "outage_days", constants)),
        Step("outage_days", "Outage", "days", "{mean_outage_days} x {outage_multiplier} + {rebuild_days}"),
        Step("cost_outage", "Lost production", "", "{outage_days} x {production_cost_per_day}", idle_at=0),
        *_clean_up_steps(row, mean_mass, constants),
        Step("financial_consequence", "Financial consequence", "", " + ".join(f"{{{cost}}}" for cost in COSTS)),
    ]


def _table_mean(row: Row, column: str, constants: Constants, rupture_scale: str = "") -> str:
    table = constants.table("consequence/hole_costs")
    values = {each["hole"]: each[column] for each in table.to_dicts() if each["component_type"] == row["cost_type"]}
    terms = (
        f"{{{hole}_weight}} x {figure(values.get(hole))}{rupture_scale if hole == 'rupture' else ''}"
        for hole in HOLES
        if row[f"{hole}_weight"]
    )
    return " + ".join(terms) + "; hole_costs.csv"


def _clean_up_steps(row: Row, mean_mass: str, constants: Constants) -> list[Step]:
    mass = Step("released_mass_kg", "Mean mass released", "kg", mean_mass)
    if row["kind"] not in ("tank_course", "tank_bottom"):
        if row["spill_m3"] == 0:
            return [Step("cost_environment", "Clean-up", "", "no liquid is left", idle_at=0)]
        spill = "{released_mass_kg} / {liquid_density_kg_m3} x {unevaporated_fraction}; evaporation.csv gives the share"
        return [
            mass,
            Step("spill_m3", "Spill left to clean up", "m3", spill),
            Step("cost_environment", "Clean-up", "", "{spill_m3} x {cleanup_cost_per_m3}"),
        ]
    if row["fluid"] == "Water":
        return [Step("cost_environment", "Clean-up", "", "water needs no clean-up", idle_at=0)]
    table = constants.table("consequence/spill_costs").to_dicts()
    prices = {
        each["place"]: each["cost_usd_per_m3"]
        for each in table
        if each["environmental_sensitivity"] == row["sensitivity"]
    }

    def price(place: str) -> str:
        return figure(prices.get(place))

    beyond_site = blend_in_words((row["spill_offsite_pct"] or 0) / 100, price("offsite"), price("water"))
    beyond_dike = blend_in_words((row["spill_onsite_pct"] or 0) / 100, price("onsite"), beyond_site)
    above = blend_in_words(row["dike_escape_pct"] and row["dike_escape_pct"] / 100, beyond_dike, price("dike"))
    indexed = " x {cost_index}; spill_costs.csv for {sensitivity} sensitivity"
    surface = Step("surface_cost_per_m3", "Price of a spill above ground", "per m3", above + indexed)
    if row["kind"] == "tank_course":
        spilt = "{released_mass_kg} / {liquid_density_kg_m3} x {surface_cost_per_m3}"
        return [mass, surface, Step("cost_environment", "Clean-up", "", spilt)]
    below = blend_in_words(row["groundwater_fraction"], price("groundwater"), price("subsoil"))
    both = blend_in_words(
        row["rupture_weight"], "{volume_m3} x {surface_cost_per_m3}", "{leak_m3} x {ground_cost_per_m3}"
    )
    return [
        surface,
        Step("ground_cost_per_m3", "Price of a leak into the ground", "per m3", below + indexed),
        Step("cost_environment", "Clean-up", "", both + "; the rupture, and the leak"),
    ]
