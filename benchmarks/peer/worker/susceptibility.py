"""The peer's screening and susceptibility for each kind of cracking. None means that it does not apply."""

from collections.abc import Callable
from typing import Any

from benchmarks.peer.departures import Departure
from benchmarks.peer.worker.engine import BASIS, ZERO_C_K, Peer, Row, is_steel, kelvin
from benchmarks.peer.worker.outside import DRIVERS, is_exposed, is_insulated

LEVELS = ("none", "low", "medium", "high")
UNCRACKED = {"confirmed_cracking": False, "unrepaired_cracks": False}
AMINES = {"mea": "mea_or_dipa", "dipa": "mea_or_dipa", "dea": "dea"}
ALLOYS = {
    "regular": "regular_300ss_or_alloy600_800",
    "h_grade": "h_grade_300ss",
    "l_grade": "l_grade_300ss",
    "type_321": "321ss",
    "type_347": "347ss_alloy20_625_or_austenitic_overlay",
}
# Each gap between the peer's pH bands, and a pH in the band above it.
PH_GAPS = ((7.5, 7.6, 7.6), (8.3, 8.4, 8.4), (8.9, 9.0, 9.1))


def _level(result: Row) -> str:
    return str(result["susceptibility"])


def _hottest_k(row: Row) -> float:
    return kelvin(row, "max_temperature_c")


def _is_austenitic(row: Row) -> bool:
    return bool(row["material_class"] == "austenitic_stainless")


def caustic(peer: Peer, row: Row) -> str | None:
    if not (is_steel(row) and row["naoh_pct"]):
        return None
    strength_pct = min(row["naoh_pct"], 50)
    plot = {
        "maximum_metal_temperature_k": _hottest_k(row),
        "naoh_mass_fraction": strength_pct / 100,
        # The peer leaves the reading of the chart to its caller.
        "chart_area": "B" if _hottest_k(row) - ZERO_C_K > 82 - 0.72 * strength_pct else "A",
        "chart_unit_basis": "printed_si",
        "heat_traced": row["heat_traced"],
        "steamed_out_before_water_flush": row["steamed_out"],
        "plot_basis": BASIS,
    }
    history = {"cracking_history": "never_detected", "fabrication_history_basis": BASIS}
    return _level(peer("damage/caustic-figure-susceptibility", stress_relieved=row["pwht"], plot=plot, **history))


def amine(peer: Peer, row: Row) -> str | None:
    if not is_steel(row) or row["lean_amine"] in (None, "none"):
        return None
    result = peer(
        "damage/amine-figure-susceptibility",
        **UNCRACKED,
        stress_relieved=row["pwht"],
        solution="lean",
        amine_group=AMINES.get(row["lean_amine"], "other_treating_amine"),
        maximum_metal_temperature_k=_hottest_k(row),
        heat_traced=row["heat_traced"],
        steamed_out_before_water_flush=row["steamed_out"],
        applicability_basis=BASIS,
    )
    return _level(result)


def _sour_service(peer: Peer, row: Row) -> dict[str, Any]:
    ph = row["water_ph"]
    for low, high, above in PH_GAPS:
        if low < ph <= high and peer.departs(Departure.BAND_EDGES):
            ph = above
    water = {"water_ph": ph, "h2s_in_water_ppm": row["h2s_in_water_ppm"], "cyanides_present": row["cyanides"]}
    return {"environment": water, "service_basis": BASIS}


def _weld(row: Row) -> dict[str, Any]:
    return {"measured_brinnell_hardness": row["hardness_hb"], "pwht": row["pwht"]}


def _plate(row: Row) -> dict[str, Any]:
    form = "seamless_or_extruded_pipe" if row["seamless"] else "plate_or_welded"
    return {"steel_sulfur_weight_percent": row["steel_sulfur_pct"], "product_form": form, "pwht": row["pwht"]}


def ssc(peer: Peer, row: Row) -> str | None:
    if not (is_steel(row) and row["h2s_in_water_ppm"]):
        return None
    return _level(peer("damage/ssc-qualified-susceptibility", **_sour_service(peer, row), **_weld(row)))


def hic_h2s(peer: Peer, row: Row) -> str | None:
    if not (is_steel(row) and row["h2s_in_water_ppm"]):
        return None
    service = _sour_service(peer, row)
    return _level(peer("damage/hic-h2s-qualified-susceptibility", **service, **_plate(row), confirmed_cracking=False))


def carbonate(peer: Peer, row: Row) -> str | None:
    if not (is_steel(row) and row["carbonate_ppm"] and row["water_ph"] > 7.5):
        return None
    result = peer(
        "damage/acscc-water-susceptibility",
        water_ph=row["water_ph"],
        carbonate_ppm=row["carbonate_ppm"],
        pwht=row["pwht"],
        shared_ph_boundary_policy="higher_ph_row" if row["water_ph"] in (8, 9) else None,
        carbonate_measurement_basis=BASIS,
        traditional_alkalinity_only=False,
        service_fabrication_basis=BASIS,
    )
    return _level(result)


def pascc(peer: Peer, row: Row) -> str | None:
    if not ((_is_austenitic(row) or row["material_class"] == "nickel_alloy") and row["sulfur_exposure"]):
        return None
    grade = row["alloy_grade"].removesuffix("_stabilized")
    alloy = {
        "operating_temperature_k": _hottest_k(row),
        "material_group": ALLOYS[grade],
        "heat_treatment": "solution_annealed" if grade == row["alloy_grade"] else "stabilized_after_welding",
    }
    result = peer(
        "damage/pascc-figure-susceptibility",
        **UNCRACKED,
        alloy=alloy,
        sulfur_oxygen_water_during_operation=False,
        sulfur_oxygen_water_during_shutdown=True,
        qualified_rp0170_downtime_protection=row["downtime_protection"],
        protection_basis=BASIS if row["downtime_protection"] else None,
        service_alloy_basis=BASIS,
    )
    return _level(result)


def clscc(peer: Peer, row: Row) -> str | None:
    ppm = row["chloride_ppm"]
    if not (_is_austenitic(row) and ppm and _hottest_k(row) > 38 + ZERO_C_K):
        return None
    band = ("1-10", "11-100", "101-1000", ">1000")[sum(ppm > edge for edge in (10, 100, 1000))]
    water = {"ph_over_10": row["water_ph"] > 10, "chloride_band_ppm": band}
    return _level(peer("damage/clscc-susceptibility", temperature_k=_hottest_k(row), **water))


def hsc_hf(peer: Peer, row: Row) -> str | None:
    return _level(peer("damage/hsc-hf-susceptibility", **_weld(row))) if is_steel(row) and row["hf_present"] else None


def hic_hf(peer: Peer, row: Row) -> str | None:
    return _level(peer("damage/hic-hf-susceptibility", **_plate(row))) if is_steel(row) and row["hf_present"] else None


def _outside(peer: Peer, row: Row, mechanism: str) -> str | None:
    surface_k = kelvin(row, "surface_temperature_c")
    if not (_is_austenitic(row) and is_exposed(row) and 49 <= surface_k - ZERO_C_K <= 149):
        return None
    climate = {"temperature_k": surface_k, "driver": DRIVERS[row["external_driver"]], "mechanism": mechanism}
    return str(peer("damage/external-clscc-base-susceptibility", **climate)["base_susceptibility"])


def external_clscc(peer: Peer, row: Row) -> str | None:
    return None if is_insulated(row) else _outside(peer, row, "external_clscc")


def cui_clscc(peer: Peer, row: Row) -> str | None:
    if not is_insulated(row) or (level := _outside(peer, row, "cui_clscc")) is None:
        return None
    # The peer leaves these shifts to its caller.
    shift = {"high": 1, "low": -1}.get(row["complexity"], 0) + {"poor": 1, "good": -1}.get(
        row["insulation_condition"], 0
    )
    return LEVELS[min(max(LEVELS.index(level) + shift - row["chloride_free_insulation"], 0), 3)]


SUSCEPTIBILITIES: dict[str, Callable[[Peer, Row], str | None]] = {
    rate.__name__: rate
    for rate in (caustic, amine, ssc, hic_h2s, carbonate, pascc, clscc, hsc_hf, hic_hf, external_clscc, cui_clscc)
}
