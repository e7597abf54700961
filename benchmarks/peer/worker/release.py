"""A fluid's properties, and what leaks from each hole, by the peer."""

import math
from dataclasses import dataclass

from benchmarks.peer.departures import Departure
from benchmarks.peer.worker.damage import frequencies
from benchmarks.peer.worker.engine import ZERO_C_K, Peer, Row, is_course, kelvin

FLUID_NAMES = {"HCl": "HCL", "Nitric acid": "Nitric Acid", "AlCl3": "ALCL3"}
ADDED_FLUIDS = ("Ammonia", "Chlorine", "Aromatics")
# The peer refuses these at plant temperatures, where its heat capacity overflows. Their other properties are fixed.
OVERFLOWING_FLUIDS, NO_OVERFLOW_K = ("Steam", "AlCl3"), 100.0
HOLE_DIAMETERS_M = {"small": 0.00635, "medium": 0.0254, "large": 0.1016, "rupture": 0.4064}
FEED_DIAMETER_M = math.sqrt(4 * 0.03245 / math.pi)
HOUR_S, UNTIL_EMPTY_S = 3600.0, 1e30


@dataclass(frozen=True)
class Leak:
    hole: str
    weight: float
    theoretical_rate_kg_s: float
    adjusted_rate_kg_s: float
    available_mass_kg: float
    released_mass_kg: float
    release_type: str = "continuous"
    longest_s: float = HOUR_S


@dataclass(frozen=True)
class Release:
    fluid: Row
    phase: str
    leaks: list[Leak]


def _our_heat_capacity(ours: Row, temperature_k: float) -> float | None:
    t, (a, b, c, d, e) = temperature_k, (ours[f"cp_{term}"] for term in "abcde")
    if ours["cp_form"] == "hyperbolic":
        return float(a + b * (c / t / math.sinh(c / t)) ** 2 + d * (e / t / math.cosh(e / t)) ** 2)
    return float(a + b * t + c * t**2 + d * t**3) if ours["cp_form"] else None


def fluid_of(peer: Peer, row: Row, temperature_k: float) -> Row:
    """`our_fluid` is read only for what the peer's table lacks."""
    name, ours = row["fluid"], row["our_fluid"]
    if name in OVERFLOWING_FLUIDS and peer.departs(Departure.HEAT_CAPACITY):
        temperature_k = NO_OVERFLOW_K
    if name not in ADDED_FLUIDS:
        return peer("properties/representative-fluid", fluid=FLUID_NAMES.get(name, name), temperature_k=temperature_k)
    peer.require(Departure.ADDED_FLUIDS)
    return {
        "molecular_weight_kg_kmol": float(ours["molar_mass_kg_kmol"]),
        "liquid_density_kg_m3": ours["liquid_density_kg_m3"],
        "normal_boiling_point_k": ours["boiling_point_c"] + ZERO_C_K,
        "ambient_state": ours["ambient_phase"],
        "autoignition_temperature_k": ours["autoignition_c"] and ours["autoignition_c"] + ZERO_C_K,
        "cp_note": 1,
        "cp_value_table_units": _our_heat_capacity(ours, temperature_k),
    }


def _heat_capacity_ratio(peer: Peer, row: Row) -> float:
    temperature_k = peer.held(kelvin(row), 200.0, 1000.0, Departure.HEAT_CAPACITY)
    fluid = fluid_of(peer, row, temperature_k)
    # The peer has none for these, or one for the liquid, or reads steam's constants in the wrong formula.
    if fluid["cp_note"] in (None, 3) or row["fluid"] == "AlCl3":
        peer.require(Departure.HEAT_CAPACITY)
        cp = _our_heat_capacity(row["our_fluid"], temperature_k)
    else:
        cp = fluid["cp_value_table_units"] / (1000 if fluid["cp_note"] == 2 else 1)
    return float(peer("properties/heat-capacity-ratio", cp_j_mol_k=cp)["heat_capacity_ratio"]) if cp else 1.4


def _vessel_leaks(peer: Peer, row: Row, fluid: Row, weights: dict[str, float]) -> list[Leak]:
    gauge_pa = peer.held(row["operating_pressure_kpag"] * 1000, 10_000.0, math.inf, Departure.LEAST_PRESSURE)
    source = {"upstream_pressure_pa_abs": gauge_pa + 101_325}
    if row["stored_phase"] == "gas":
        source["temperature_k"] = kelvin(row)
        source["molecular_weight_kg_kmol"] = fluid["molecular_weight_kg_kmol"]
        source["heat_capacity_ratio"] = _heat_capacity_ratio(peer, row)
    else:
        source["density_kg_m3"] = fluid["liquid_density_kg_m3"]
    flow = f"release/{row['stored_phase']}"
    feed_kg_s = peer(flow, diameter_m=FEED_DIAMETER_M, **source)["mass_rate_kg_s"]
    as_b = (row["detection"], row["isolation"]) == ("B", "A") and peer.departs(Departure.ISOLATION_A)
    ratings = {"detection": row["detection"], "isolation": "B" if as_b else row["isolation"]}
    credit = peer("release/detection-reduction", **ratings)
    leaks = []
    for hole, weight in weights.items():
        diameter_m = min(HOLE_DIAMETERS_M[hole], row["inside_diameter_mm"] / 1000)
        rate = peer(flow, diameter_m=diameter_m, **source)["mass_rate_kg_s"]
        available = peer(
            "release/available-inventory",
            component_mass_kg=row["component_mass_kg"],
            inventory_group_mass_kg=row["inventory_mass_kg"],
            release_rate_kg_s=rate,
            eight_inch_rate_kg_s=feed_kg_s,
        )["available_mass_kg"]
        amounts = {"theoretical_rate_kg_s": rate, "available_mass_kg": available}
        kind = peer("release/type", diameter_m=diameter_m, **amounts)["release_type"]
        if hole != "rupture":
            longest_s = peer("release/detection-duration", hole=hole, **ratings)["maximum_duration_s"]
        else:
            longest_s = HOUR_S if peer.departs(Departure.RUPTURE_HOUR) else UNTIL_EMPTY_S
        stopped = peer("release/magnitude", maximum_duration_s=longest_s, **credit, **amounts)
        adjusted, mass = stopped["adjusted_rate_kg_s"], stopped["released_mass_kg"]
        leaks.append(Leak(hole, weight, rate, adjusted, available, mass, kind, min(longest_s, HOUR_S)))
    return leaks


def tank_contents(peer: Peer, row: Row, fluid: Row) -> Row:
    size = {"tank_diameter_m": row["inside_diameter_mm"] / 1000, "fill_height_m": row["fill_height_m"]}
    return peer("tank/bottom-inventory", **size, liquid_density_kg_m3=fluid["liquid_density_kg_m3"])


def _course_leaks(peer: Peer, row: Row, fluid: Row, weights: dict[str, float]) -> list[Leak]:
    density = {"liquid_density_kg_m3": fluid["liquid_density_kg_m3"]}
    contents = tank_contents(peer, row, fluid)
    holes = peer("tank/shell-hole-sizes", tank_diameter_m=row["inside_diameter_mm"] / 1000)["diameter_by_hole_m"]
    leaks = []
    for hole, weight in weights.items():
        flow = peer("tank/shell-flow", hole_diameter_m=holes[hole], liquid_head_m=row["fill_height_m"], **density)
        found = peer("tank/shell-detection-time", hole_diameter_m=holes[hole], diameter_boundary_basis="inch_0_125")
        spill = peer(
            "tank/release-volume",
            release_case="rupture" if hole == "rupture" else "leak",
            native_rate_bbl_day=flow["native_rate_bbl_day"],
            available_volume_m3=contents["available_volume_m3"],
            detection_time_days=found["detection_time_days"],
            **density,
        )
        rate = flow["mass_rate_kg_s"]
        leaks.append(Leak(hole, weight, rate, rate, contents["available_mass_kg"], spill["released_mass_kg"]))
    return leaks


def release_of(peer: Peer, row: Row) -> Release:
    """For any component but a tank bottom."""
    fluid, generic = fluid_of(peer, row, kelvin(row)), frequencies(peer, row)
    weights = {hole: rate / generic["total_per_year"] for hole, rate in generic["by_hole_per_year"].items() if rate}
    phase = peer(
        "level1/release-phase",
        stored_phase="liquid" if is_course(row) else row["stored_phase"],
        ambient_phase="gas" if fluid["ambient_state"].lower() == "gas" else "liquid",
        normal_boiling_point_k=fluid["normal_boiling_point_k"],
    )["release_phase"]
    return Release(fluid, phase, (_course_leaks if is_course(row) else _vessel_leaks)(peer, row, fluid, weights))
