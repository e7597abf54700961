"""The mechanisms that neither age nor inspection changes, by the peer. None means that one does not apply."""

from collections.abc import Callable
from datetime import date
from typing import Any

from benchmarks.peer.departures import Departure
from benchmarks.peer.worker.engine import ZERO_C_K, Peer, Row, is_pipe, is_steel, kelvin
from benchmarks.peer.worker.wall_loss import UNIX_EPOCH

KSI_PA = 6_894_757.293168
SOURCES = {"reciprocating": "reciprocating_machinery", "valve": "high_pressure_drop_valve"}
FIXES = {"analysis": "complete_engineering_analysis", "experience": "experience_based_modification", "none": "none"}
JOINTS = {
    **dict.fromkeys(("threaded", "socket_weld", "saddle_on"), "threaded_socketweld_saddle_on"),
    **dict.fromkeys(("tee", "weldolet"), "tee_or_weldolet"),
}


def _factor(result: Row) -> float:
    return float(result["damage_factor"])


def _runs_between(row: Row, material_class: str, low_c: float, high_c: float) -> bool:
    return row["material_class"] == material_class and low_c <= kelvin(row, "max_temperature_c") - ZERO_C_K <= high_c


def htha(peer: Peer, row: Row) -> float | None:
    hottest_k = kelvin(row, "max_temperature_c")
    if not (is_steel(row) and row["h2_mol_pct"] and hottest_k > 177 + ZERO_C_K):
        return None
    hydrogen = peer(
        "properties/hydrogen-partial-pressure",
        total_pressure_pa_abs=row["operating_pressure_kpag"] * 1000 + 101_325,
        hydrogen_mole_fraction=row["h2_mol_pct"] / 100,
    )
    if hydrogen["hydrogen_partial_pressure_pa_abs"] <= 345_000:
        return None
    if row["material_class"] != "low_alloy":
        steel = {"material_group": row["material_class"], "damage_history": "none"}
        return _factor(peer("damage/htha-carbon-screen", exposure_temperature_k=hottest_k, **hydrogen, **steel))
    # The peer leaves the level of a low-alloy steel to its caller.
    margin_k = row["htha_limit_c"] + ZERO_C_K - hottest_k
    level = ("high", "medium", "low", "none")[sum(margin_k > edge for edge in (0, 28, 56))]
    return _factor(peer("damage/htha-factor", susceptibility=level))


def _toughness(peer: Peer, row: Row, shift_k: float) -> float:
    is_carbon = row["material_class"] == "carbon_steel"
    reference = peer(
        "damage/brittle-reference-temperature",
        material_group="carbon_steel" if is_carbon else "low_alloy_steel",
        minimum_yield_strength_pa=peer.held(
            row["yield_strength_mpa"] * 1e6, 30 * KSI_PA, (50 if is_carbon else 80) * KSI_PA
        ),
        exemption_curve=row["impact_curve"] or "A",
        interpolation="linear",
    )
    margin_k = kelvin(row, "min_temperature_c") - reference["reference_temperature_k"] - shift_k
    base = peer(
        "damage/brittle-base",
        component_thickness_m=peer.held(row["nominal_thickness_mm"], 6.4, 101.6) / 1000,
        cet_minus_reference_k=peer.held(margin_k, -56.0, 56.0),
        post_weld_heat_treated=row["pwht"],
        interpolation="linear",
    )
    return float(base["base_damage_factor"])


def brittle(peer: Peer, row: Row) -> float | None:
    if not is_steel(row) or row["min_temperature_c"] >= row["mdmt_c"]:
        return None
    wall_m = row["nominal_thickness_mm"] / 1000
    # `proven_service` vouches for every criterion of the peer's but the wall.
    service = peer(
        "damage/brittle-service-factor",
        component_thickness_m=wall_m,
        nominal_uncorroded_thickness_m=wall_m,
        equipment_type="piping" if is_pipe(row) else "pressure_vessel",
        stable_conditions_no_more_severe_future=row["proven_service"],
        **dict.fromkeys(("design_temperature_k", "cet_at_mawp_k"), 300.0),
        **dict.fromkeys(("p1_or_p3_steel", "construction_code_satisfied"), True),
        **dict.fromkeys(
            ("cyclic_fatigue_or_vibration_design_service", "environmental_cracking", "shock_chilling"), False
        ),
    )
    return _toughness(peer, row, 0.0) * float(service["service_experience_factor"])


def temper(peer: Peer, row: Row) -> float | None:
    if not _runs_between(row, "low_alloy", 343, 577):
        return None
    shift_k = row["fatt_shift_k"]
    if shift_k is None:
        year = date.fromordinal(UNIX_EPOCH + row["in_service_date"]).year
        year = 1987 if year == 1988 and peer.departs(Departure.BAND_EDGES) else year
        shift_k = peer("damage/temper-generation-shift", fabrication_year=year, source_basis="printed_C")[
            "delta_fatt_k"
        ]
    return _toughness(peer, row, shift_k)


def embrittlement_885(peer: Peer, row: Row) -> float | None:
    if not _runs_between(row, "ferritic_stainless", 371, 566):
        return None
    coldest_k = peer.held(kelvin(row, "min_temperature_c"), 28 - 56 + ZERO_C_K, float("inf"))
    return _factor(
        peer("damage/embrittlement-885f", minimum_evaluation_temperature_k=coldest_k, interpolation="linear")
    )


def sigma(peer: Peer, row: Row) -> float | None:
    if not _runs_between(row, "austenitic_stainless", 593, 927):
        return None
    coldest_k = peer.held(row["min_temperature_c"], -46, 649) + ZERO_C_K
    content = {"sigma_category": row["sigma_content"], "interpolation": "linear"}
    return _factor(peer("damage/sigma-embrittlement", evaluation_temperature_k=coldest_k, **content))


def fatigue(peer: Peer, row: Row) -> float | None:
    shakes, has_source = (row[column] not in (None, "none") for column in ("shaking", "cyclic_source"))
    if not (is_pipe(row) and (row["fatigue_failures"] or shakes or has_source)):
        return None
    weeks = row["shaking_weeks"]
    base = {
        "previous_failure_count": row["fatigue_failures"],
        "shaking_severity": row["shaking"] if shakes else "minor",
        "shaking_duration_band": ("less_than_2_weeks", "2_to_13_weeks", "13_to_52_weeks")[(weeks >= 2) + (weeks > 13)],
        "cyclic_loading": SOURCES.get(row["cyclic_source"], row["cyclic_source"]),
    }
    # The register has no column for large branches beside small ones, so the comparison's sample brings its own.
    has_both = row["small_branch"] and row.get("large_branch") and not peer.departs(Departure.SMALL_BRANCH)
    adjustments: dict[str, Any] = {
        "corrective_action": FIXES[row["fatigue_fix"]],
        "total_pipe_fittings": row["fittings"],
        "damaged_or_improper_supports": row["poor_supports"],
        "broken_or_directly_welded_gussets": False,
        "branch_design": JOINTS.get(row["joint_type"], row["joint_type"]),
        "any_branch_above_nps_2": bool(has_both or not row["small_branch"]),
    }
    return _factor(peer("damage/mechanical-fatigue", base=base, adjustments=adjustments))


AGELESS: dict[str, Callable[[Peer, Row], float | None]] = {
    factor.__name__: factor for factor in (htha, brittle, temper, embrittlement_885, sigma, fatigue)
}
