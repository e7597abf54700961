"""Thinning, linings, tank bottoms and CO2 corrosion, by the peer."""

import math
from datetime import date
from typing import Any

from benchmarks.peer.departures import Departure
from benchmarks.peer.worker.engine import (
    BASIS,
    ZERO_C_K,
    Curve,
    Peer,
    Row,
    grades,
    is_bottom,
    is_course,
    is_pipe,
    kelvin,
    years,
)

MONITORED_SERVICES = {
    "hcl": "hydrochloric_acid",
    "sulfidic": "high_temperature_sulfidic_naphthenic",
    "h2s_h2": "high_temperature_h2s_h2",
    "hf": "hydrofluoric_acid",
}
MONITORS = {
    "process": "key_process_variables",
    "probes": "electrical_resistance_probes",
    "coupons": "corrosion_coupons",
}
SETTLEMENTS = {"within": "meets_api653", "exceeds": "exceeds_api653", "not_evaluated": "never_evaluated"}
LININGS = {
    "alloy_strip": "strip_lined_resistant_alloy",
    "refractory": "castable_refractory",
    "refractory_severe": "castable_refractory_severe",
    "glass": "glass_lined",
    **{f"organic_{quality}": f"organic_{quality}_quality" for quality in ("low", "medium", "high")},
}
UNIX_EPOCH = date(1970, 1, 1).toordinal()


def reliability(peer: Peer, row: Row, mechanism: str) -> dict[str, Any]:
    """The inputs of the wall-loss model that do not change with the date."""
    efficiency = row["joint_efficiency"]
    flow_stress = peer(
        "damage/flow-stress",
        yield_strength_pa=row["yield_strength_mpa"] * 1e6,
        tensile_strength_pa=row["tensile_strength_mpa"] * 1e6,
        weld_efficiency=efficiency,
    )
    strength = peer(
        "damage/thinning-design-strength-ratio",
        **flow_stress,
        allowable_stress_pa=row["allowable_stress_mpa"] * 1e6,
        weld_efficiency=efficiency,
        starting_thickness_m=row["thickness_mm"] / 1000,
        minimum_required_thickness_m=row["t_min_mm"] / 1000,
        minimum_structural_thickness_m=0.0,
        design_thickness_basis=BASIS,
    )
    held = grades(row, mechanism)
    counts = {f"inspections_{grade}": held.count(grade) for grade in "abcd"}
    posterior = peer("damage/thinning-posterior", confidence=row["rate_confidence"], **counts)
    return {"strength_ratio": strength["strength_ratio"], "posterior": posterior["posterior_probabilities"]}


def _monitoring_factor(peer: Peer, row: Row) -> float:
    if row["online_monitoring"] == "none":
        return 1.0
    service = row["corrosion_service"]
    table_row = MONITORED_SERVICES.get(
        service, service.replace("slow", "low_velocity").replace("fast", "high_velocity")
    )
    methods = row["online_monitoring"].split("_and_")
    earns_both = len(methods) > 1 and service in ("hcl", "sulfuric_fast")
    cells = (
        peer(
            "damage/thinning-monitoring-table-factor",
            monitoring_row=table_row,
            monitoring_method=MONITORS[method],
            key_variables_with_probes=earns_both and method == "process",
        )
        for method in methods
    )
    return float(max(cell["table_monitoring_factor"] for cell in cells))


def _adjustments(peer: Peer, row: Row) -> dict[str, Any]:
    factors = dict.fromkeys(("welded_construction_factor", "maintenance_factor", "settlement_factor"), 1.0)
    if is_course(row) or is_bottom(row):
        factors = peer(
            "tank/bottom-thinning-adjustment-factors",
            construction="welded" if row["tank_welded"] else "riveted",
            maintained_per_api653=row["api653_maintained"],
            settlement_category=SETTLEMENTS[row["settlement"] if is_bottom(row) else "within"],
        )
    for column, flag in (("injection_point", "injection_or_mix_point_present"), ("deadleg", "deadleg_present")):
        factors[f"{column}_factor"] = 1.0
        if row[column]:
            factors |= peer(
                f"damage/thinning-{column.replace('_', '-')}-factor",
                component_scope="piping" if is_pipe(row) or peer.departs(Departure.PIPING_FEATURES) else "non_piping",
                highly_effective_targeted_inspection=False,
                **{flag: True},
            )
    return {**factors, "online_monitoring_factor": _monitoring_factor(peer, row)}


def _shell_base(peer: Peer, row: Row) -> Curve:
    fixed = reliability(peer, row, "thinning")
    wall_m, rate = row["thickness_mm"] / 1000, row["rate_mm_yr"] / 1000
    name, wall = "damage/thinning-wall-loss", {"starting_thickness_m": wall_m, "corrosion_rate_m_year": rate}
    if row["cladding_thickness_mm"]:
        name = "damage/thinning-clad-wall-loss"
        wall = {
            "starting_total_thickness_m": wall_m,
            "original_base_material_thickness_m": (row["nominal_thickness_mm"] - row["cladding_thickness_mm"]) / 1000,
            "cladding_corrosion_rate_m_year": rate,
            "base_corrosion_rate_m_year": peer.held(
                row["base_metal_rate_mm_yr"] / 1000, rate, math.inf, Departure.BASE_METAL_RATE
            ),
        }

    def at(day: int) -> float:
        loss = peer(name, **wall, elapsed_years=years(row["thickness_date"], day))["wall_loss_fraction"]
        return float(peer("damage/thinning-base", wall_loss_fraction=loss, **fixed)["base_damage_factor"])

    return at


def _floor_base(peer: Peer, row: Row) -> Curve:
    least = peer(
        "tank/bottom-minimum-thickness",
        release_prevention_barrier=row["release_barrier"],
        thickness_basis="api581_2016_default",
    )
    best = peer(
        "tank/bottom-inspection-selection", eligible_inspection_grades=grades(row, "thinning"), eligibility_basis=BASIS
    )

    def at(day: int) -> float:
        wall = peer(
            "tank/bottom-wall-parameter",
            starting_thickness_m=row["thickness_mm"] / 1000,
            corrosion_rate_m_year=row["rate_mm_yr"] / 1000,
            elapsed_years=years(row["thickness_date"], day),
            minimum_thickness_m=least["minimum_thickness_m"],
            corrosion_allowance_m=row["corrosion_allowance_mm"] / 1000,
        )
        base = peer(
            "tank/bottom-thinning-base",
            art_parameter=peer.held(wall["art_parameter"], 0.0, 1.0),
            inspection_grade=best["selected_inspection_grade"],
            lookup_policy="linear_between_rows",
        )
        return float(base["base_damage_factor"])

    return at


def thinning(peer: Peer, row: Row) -> Curve:
    base, factors = (_floor_base if is_bottom(row) else _shell_base)(peer, row), _adjustments(peer, row)
    return lambda day: peer("damage/thinning-adjust", base_damage_factor=base(day), **factors)["thinning_damage_factor"]


def lining(peer: Peer, row: Row) -> Curve | None:
    if row["lining"] in (None, "none"):
        return None
    is_organic = row["lining"].startswith("organic")
    resets = [
        {
            "inspection_id": str(day),
            "inspected_on": date.fromordinal(UNIX_EPOCH + day),
            "effectiveness": grade.lower(),
            "qualified_for_age_reset": True,
            "qualification_basis": BASIS,
        }
        for mechanism, day, grade in row["inspections"]
        if mechanism == "lining" and grade in "AB" and day >= row["lining_date"]
    ]
    age_yr = peer(
        "damage/lining-effective-age",
        lining_family="organic" if is_organic else "inorganic",
        installed_on=date.fromordinal(UNIX_EPOCH + row["lining_date"]),
        evaluated_on=date.fromordinal(UNIX_EPOCH + row["as_of"]),
        inspections=resets,
        age_basis_policy="figure51_organic_service_only" if is_organic else "step1_installation_or_last_ab",
        year_length_days=365.25,
    )["effective_age_years"]

    def at(day: int) -> float:
        base = peer(
            "damage/lining-base-factor",
            lining_type=LININGS.get(row["lining"], row["lining"]),
            age_years=peer.held(age_yr + years(row["as_of"], day), 1.0, 25.0),
            lookup_policy="linear_between_rows",
            first_year_policy="reject_below_first_year",
        )
        adjusted = peer(
            "damage/lining-adjust",
            base_damage_factor=base["base_damage_factor"],
            condition=row["lining_condition"],
            effective_online_monitoring=row["lining_monitored"],
        )
        return float(adjusted["lining_damage_factor"])

    return at


def co2_rate_mm_yr(peer: Peer, row: Row) -> float:
    gas = {
        "temperature_k": peer.held(kelvin(row), 20 + ZERO_C_K, 150 + ZERO_C_K),
        "co2_partial_pressure_pa_abs": row["co2_mol_pct"] * 10 * (row["operating_pressure_kpag"] + 101.325),
    }
    ph = row["water_ph"]
    if ph is None:
        ph = peer("damage/co2-ph-estimate", **gas, water_case="condensate", approximation_basis=BASIS)["estimated_ph"]
    if not 3.5 <= ph <= 6.5:
        peer.require(Departure.CURVE_ENDS)
    factor = peer(
        "damage/co2-temperature-ph-factor",
        temperature_k=gas["temperature_k"],
        ph=peer.held(ph, 3.5, 6.5),
        lookup_policy="bilinear",
        jump_policy="qualified_linear_across_jump",
        jump_qualification_basis=BASIS,
    )["temperature_ph_factor"]
    fugacity_pa = peer("damage/co2-fugacity", **gas, temperature_denominator_basis="kelvin_exact")["fugacity_pa"]
    shear_pa = row["wall_shear_pa"]
    if peer.departs(Departure.CO2_EXPONENT):
        # The shear at which the peer's exponent gives what ours gives at the true shear.
        bar = fugacity_pa / 1e5
        shear_pa = 19 * (min(shear_pa, 150) / 19) ** ((0.146 + 0.0324 * math.log10(bar)) / (0.146 + 0.0324 * bar))
    base = peer("damage/co2-base-rate", temperature_ph_factor=factor, fugacity_pa=fugacity_pa, shear_stress_pa=shear_pa)
    adjusted = peer(
        "damage/co2-rate-adjustment",
        base_corrosion_rate_m_year=base["base_corrosion_rate_m_year"],
        glycol={"composition_percent": row["glycol_pct"], "composition_basis": "equation_g_percent"},
        inhibitor_factor=1 - row["inhibitor_efficiency_pct"] / 100,
        inhibitor_effectiveness_basis=BASIS,
    )
    return float(adjusted["corrosion_rate_m_year"] * 1000)
