"""The financial consequence of vessels, pipes and tanks, by the peer."""

from benchmarks.peer.departures import Departure
from benchmarks.peer.worker.damage import frequencies
from benchmarks.peer.worker.engine import BASIS, Peer, Row, api581, is_course, kelvin
from benchmarks.peer.worker.release import FLUID_NAMES, Release, fluid_of, tank_contents

BARRELS_PER_M3 = 6.29
ADDED_OUTAGE_DAYS = {
    "COMPC": {"small": 2.0},
    "COMPR": {"small": 2.0, "rupture": 14.0},
    **{pump: {"rupture": 0.0} for pump in ("PUMP1S", "PUMP2S", "PUMPR")},
}
ADDED_EVAPORATION = {"Aromatics": 0.6, "AlCl3": 0.0}
TANK_FLUIDS = {
    "C6-C8": "gasoline",
    "C9-C12": "light_diesel",
    "C13-C16": "heavy_diesel",
    "C17-C25": "fuel_oil",
    "C25+": "heavy_fuel_oil",
}
# Conductivities at which the peer is sure to take its equation for free flow, and that for seepage.
OPEN_M_DAY, TIGHT_M_DAY = 1e9, 1e-12


def _repair(row: Row) -> Row:
    scale = {"price_factor_since_2001": row["cost_index"], "usd_to_output_currency": 1.0, "cost_basis_year": 2025}
    return {"material_id": row["cost_material"], **scale}


def _outage_multiplier(row: Row) -> float:
    """The peer takes no 0."""
    return float(max(row["outage_multiplier"], 1e-12))


def _harm(row: Row, areas: Row) -> Row:
    prices = {name: row[name] for name in ("equipment_cost_per_m2", "population_density_per_m2", "cost_per_injury")}
    return {"equipment_area_m2": areas["equipment_area_m2"], "personnel_area_m2": areas["personnel_area_m2"], **prices}


def _cleanup_m3(peer: Peer, row: Row, release: Release) -> float:
    autoignition_k = release.fluid["autoignition_temperature_k"]
    if row["fluid"] in ("TDI", "AlCl3") and peer.departs(Departure.UNBURNT_SPILL):
        autoignition_k = None
    eligible = peer(
        "financial/cleanup-eligibility",
        release_phase=release.phase,
        normal_boiling_point_k=release.fluid["normal_boiling_point_k"],
        autoignition_likely=row["fluid"] == "Pyrophoric" or bool(autoignition_k and kelvin(row) >= autoignition_k),
    )
    if not eligible["include_cleanup_cost"]:
        return 0.0
    name = FLUID_NAMES.get(row["fluid"], row["fluid"])
    if name in api581.cost_tables.LEAK:
        evaporated = peer("properties/leak-table", fluid=name)["evaporated_fraction_24h"]
    else:
        peer.require(Departure.EVAPORATION)
        evaporated = ADDED_EVAPORATION.get(row["fluid"], 1.0)
    spill = peer(
        "financial/spill-cleanup",
        released_mass_kg=sum(leak.weight * leak.released_mass_kg for leak in release.leaks),
        liquid_density_kg_m3=release.fluid["liquid_density_kg_m3"],
        evaporated_fraction=evaporated,
        cleanup_cost_per_m3=0.0,
        currency="USD",
    )
    return float(spill["remediation_volume_m3"])


def _tank_economics(peer: Peer, row: Row) -> Row:
    table = peer("tank/environment-cost-table", sensitivity=row["environmental_sensitivity"])
    scale = 0.0 if row["fluid"] == "Water" and peer.departs(Departure.WATER_TANK) else row["cost_index"]
    return {
        "repair": _repair(row),
        "outage_multiplier": _outage_multiplier(row),
        "production_cost_per_day": row["production_cost_per_day"],
        "generic_frequency_by_hole_per_year": frequencies(peer, row)["by_hole_per_year"],
        "cost_by_location_per_bbl": {
            place: usd * scale for place, usd in table["cost_by_location_usd_per_bbl"].items()
        },
        "fraction_leaving_dike": row["dike_escape_pct"] / 100,
        "fraction_on_site": row["spill_onsite_pct"] / 100,
        "fraction_off_site": row["spill_offsite_pct"] / 100,
        "currency": "USD",
        "cost_basis": BASIS,
        "generic_frequency_source": BASIS,
    }


def costs(peer: Peer, row: Row, release: Release, areas: Row) -> Row:
    """For any component but a tank bottom."""
    if is_course(row):
        barrels_per_kg = BARRELS_PER_M3 / release.fluid["liquid_density_kg_m3"]
        barrels = {leak.hole: leak.released_mass_kg * barrels_per_kg for leak in release.leaks}
        inputs = {**_tank_economics(peer, row), **_harm(row, areas)}
        return peer("tank/shell-financial-consequence", released_volume_by_hole_bbl=barrels, **inputs)
    kind = row["component_type"]
    added = ADDED_OUTAGE_DAYS[kind] if kind in ADDED_OUTAGE_DAYS and peer.departs(Departure.ADDED_OUTAGES) else {}
    return peer(
        "financial/level1-consequence",
        repair={"component_type": kind, "currency": "USD", **_repair(row)},
        outage={"component_type": kind, "outage_multiplier": _outage_multiplier(row), "override_days": added},
        production_cost_per_day=row["production_cost_per_day"],
        weighted_cleanup_volume_m3=_cleanup_m3(peer, row, release),
        cleanup_cost_per_m3=row["cleanup_cost_per_m3"],
        **_harm(row, areas),
    )


def _floor_flow_bbl_day(peer: Peer, row: Row, density_kg_m3: float, conductivity_m_day: float) -> float:
    diameter_m, barrier = row["inside_diameter_mm"] / 1000, {"has_release_prevention_barrier": row["release_barrier"]}
    floor = {
        "hole_diameter_m": peer("tank/bottom-hole-sizes", tank_diameter_m=diameter_m, **barrier)["diameter_by_hole_m"][
            "small"
        ],
        "number_of_holes": peer("tank/bottom-hole-count", tank_diameter_m=diameter_m)["small_hole_count"],
        "liquid_height_m": row["fill_height_m"],
        "liquid_density_kg_m3": density_kg_m3,
        "transition_hole_basis": "per_hole_scaled",
    }

    def flow(conductivity: float) -> float:
        result = peer("tank/bottom-flow", product_hydraulic_conductivity_m_day=conductivity, **floor, **barrier)
        return float(result["native_rate_bbl_day"])

    if peer.departs(Departure.FLOOR_FLOW):
        return min(flow(OPEN_M_DAY), flow(TIGHT_M_DAY) * float((conductivity_m_day / TIGHT_M_DAY) ** 0.74))
    return flow(conductivity_m_day)


def _soil(peer: Peer, row: Row, density_kg_m3: float) -> tuple[float, float | None]:
    """Its conductivity to the fluid, and the days until a leak reaches groundwater."""
    viscosity = row["viscosity_pa_s"]
    if viscosity is None and row["fluid"] in TANK_FLUIDS:
        viscosity = peer("tank/fluid-table", fluid=TANK_FLUIDS[row["fluid"]])["dynamic_viscosity_pa_s"]
    soil = peer("tank/soil-table", soil=row["soil_type"])
    porosity = soil.pop("porosity")
    conductivity = peer(
        "tank/fluid-conductivity",
        **peer("tank/soil-water-conductivity", **soil),
        liquid_density_kg_m3=density_kg_m3,
        dynamic_viscosity_pa_s=viscosity or 0.001,
        water_density_kg_m3=1000.0,
        water_dynamic_viscosity_pa_s=0.001,
    )
    speed = peer("tank/seepage-velocity", **conductivity, porosity=porosity)
    arrival = peer("tank/groundwater-arrival", distance_to_groundwater_m=row["groundwater_depth_m"], **speed)
    return conductivity["product_hydraulic_conductivity_m_day"], arrival["arrival_time_days"]


def bottom_costs(peer: Peer, row: Row) -> Row:
    fluid = fluid_of(peer, row, kelvin(row))
    density, contents = fluid["liquid_density_kg_m3"], tank_contents(peer, row, fluid)
    conductivity, arrival_days = _soil(peer, row, density)
    days = peer(
        "tank/bottom-detection-time",
        foundation="concrete_asphalt" if row["soil_type"] == "concrete_asphalt" else "other",
        has_release_prevention_barrier=row["release_barrier"],
        overlap_basis="foundation_priority",
    )["detection_time_days"]
    leak = peer(
        "tank/release-volume",
        release_case="leak",
        native_rate_bbl_day=_floor_flow_bbl_day(peer, row, density, conductivity),
        available_volume_m3=contents["available_volume_m3"],
        liquid_density_kg_m3=density,
        detection_time_days=days,
    )
    return peer(
        "tank/bottom-financial-consequence",
        tank_diameter_m=row["inside_diameter_mm"] / 1000,
        leaked_volume_by_hole_bbl={"small": leak["released_volume_bbl"], "medium": 0.0, "large": 0.0},
        total_tank_volume_bbl=contents["available_volume_bbl"],
        detection_time_days=days,
        groundwater_arrival_time_days=arrival_days,
        **_tank_economics(peer, row),
    )
