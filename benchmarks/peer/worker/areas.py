"""Flammable, toxic, steam and acid areas, by the peer. Each is a mean over the holes."""

import math
from functools import cache

from benchmarks.peer.departures import Departure
from benchmarks.peer.worker.engine import BASIS, Peer, Refused, Row, api581, is_course, kelvin
from benchmarks.peer.worker.release import Leak, Release

MITIGATIONS = {"blowdown": "inventory_blowdown", "deluge": "deluge_and_monitors"}
EFFECTS = ("equipment", "personnel")
HEAVY_CUTS = ("C13-C16", "C17-C25", "C25+")
# These round to 0 in SI, and the peer has them so: a and b for a continuous release of gas.
FROM_US_UNITS = {
    ("Methanol", "personnel"): (0.0033, 1.008),
    ("EEA", "equipment"): (0.00042, 1.035),
    ("EEA", "personnel"): (0.0033, 0.946),
}
# Autoignition temperatures at which the peer uses only its `likely` curves, or only the others.
ALWAYS_K, NEVER_K = 1.0, 1e6
GASES = ("hf", "h2s", "ammonia", "chlorine")
TOXICS = (*GASES, *api581.level1_toxic.MISC)


def _type_0(peer: Peer, row: Row, release: Release, hole: Row) -> list[float]:
    name = row["fluid"]
    autoignition_k = release.fluid["autoignition_temperature_k"] or ALWAYS_K

    def areas(fluid: str, ignites_at_k: float) -> Row:
        heat = {"operating_temperature_k": kelvin(row), "autoignition_temperature_k": ignites_at_k}
        return peer("level1/flammable-area", fluid=fluid, **heat, **hole)

    if name == "C5" and release.phase == "liquid" and peer.departs(Departure.FLAMMABLE_GAPS):
        share = areas("C6-C8", autoignition_k)["autoignition_likely_weight"]
        likely, unlikely = areas("C6-C8", ALWAYS_K), areas(name, NEVER_K)
        return [share * likely[f"{e}_area_m2"] + (1 - share) * unlikely[f"{e}_area_m2"] for e in EFFECTS]
    borrows = name in HEAVY_CUTS and release.phase == "gas" and peer.departs(Departure.FLAMMABLE_GAPS)
    result = areas("C9-C12" if borrows else name, autoignition_k)
    return [result[f"{effect}_area_m2"] for effect in EFFECTS]


def _type_1(peer: Peer, row: Row, hole: Row, effect: str, ignites: bool) -> float:
    case = {"fluid": row["fluid"], "effect": effect, "autoignition": "likely" if ignites else "not_likely"}
    try:
        area_m2 = float(peer("level1/type1-flammable-area", **case, **hole)["area_m2"])
        if area_m2 or not hole["adjusted_rate_kg_s"] or not peer.departs(Departure.FLAMMABLE_GAPS):
            return area_m2
    except Refused:
        peer.require(Departure.FLAMMABLE_GAPS)
    if ignites:
        return _type_1(peer, row, hole, effect, ignites=False)
    a_m2, b = FROM_US_UNITS[row["fluid"], effect]
    return float(a_m2 * hole["adjusted_rate_kg_s"] ** b * (1 - hole["mitigation_fraction"]))


def flammable_areas(peer: Peer, row: Row, release: Release) -> list[float]:
    """The damage area, then the injury area."""
    is_type_1 = row["fluid"] in api581.level1_type1.TYPE1_COEFFICIENTS
    if not is_type_1 and (row["fluid"] not in api581.level1.COEFFICIENTS or row["fluid"] == "HF"):
        return [0.0, 0.0]
    is_idle = (row["mitigation"], row["isolation"]) == ("blowdown", "C") and peer.departs(Departure.IDLE_BLOWDOWN)
    system = "none" if is_idle else MITIGATIONS.get(row["mitigation"], row["mitigation"])
    credit = peer("level1/mitigation", system=system, isolation_class=row["isolation"])
    means = [0.0, 0.0]
    for leak in release.leaks:
        amounts = {"adjusted_rate_kg_s": leak.adjusted_rate_kg_s, "released_mass_kg": leak.released_mass_kg}
        hole = {"release_phase": release.phase, "release_type": leak.release_type, **amounts, **credit}
        if is_type_1:
            ignites = kelvin(row) >= release.fluid["autoignition_temperature_k"]
            areas = [_type_1(peer, row, hole, effect, ignites) for effect in EFFECTS]
        else:
            areas = _type_0(peer, row, release, hole)
        means = [mean + leak.weight * area for mean, area in zip(means, areas, strict=True)]
    return means


def _toxic_phase(peer: Peer, toxic: str, phase: str) -> str:
    if toxic in GASES or toxic == "alcl3":
        return "gas" if toxic in GASES else "powder"
    tabulated = api581.level1_toxic.MISC[toxic]
    return next(iter(tabulated)) if phase not in tabulated and peer.departs(Departure.ONLY_PHASE) else phase


def _plume_m2(peer: Peer, toxic: str, phase: str, rate_kg_s: float, duration_s: float) -> float:
    """The peer's area for exactly this toxic rate and duration."""
    leak = Leak("", 1.0, rate_kg_s, rate_kg_s, 1e30, 0.0, longest_s=duration_s)
    return _ask_cloud(peer, toxic, phase, 1.0, leak, "continuous")


@cache
def _first_curve(toxic: str, phase: str) -> tuple[float, float]:
    """The shortest duration that the peer accepts, and the exponent of its curve, found by asking it."""
    for duration_s in (1e-9, 90.0, 180.0, 300.0, 600.0):
        try:
            at_one, at_ten = (_plume_m2(Peer(()), toxic, phase, rate, duration_s) for rate in (1.0, 10.0))
        except Refused:
            continue
        return duration_s, math.log10(at_ten / at_one)
    return 0.0, 1.0


def _ask_cloud(peer: Peer, toxic: str, phase: str, share: float, leak: Leak, release_type: str) -> float:
    misprint = (toxic, release_type) == ("hf", "instantaneous") and peer.departs(Departure.HF_INTERCEPT)
    cloud = peer(
        "level1/toxic-component-consequence",
        fluid=toxic,
        release_phase=phase,
        release_type=release_type,
        theoretical_rate_kg_s=leak.theoretical_rate_kg_s,
        released_mass_kg=leak.released_mass_kg,
        available_mass_kg=leak.available_mass_kg,
        detection_maximum_duration_s=leak.longest_s,
        toxic_mass_fraction=share,
        nonignition_probability=1.0,
        **({"hf_instantaneous_intercept": 0.33606, "intercept_qualification": BASIS} if misprint else {}),
    )
    return float(cloud["personnel_area_m2"])


def _cloud_m2(peer: Peer, toxic: str, share: float, phase: str, leak: Leak) -> float:
    phase, release_type = _toxic_phase(peer, toxic, phase), leak.release_type
    if release_type == "instantaneous" and toxic not in GASES and peer.departs(Departure.NO_PUFF_CURVE):
        release_type = "continuous"
    first_s, exponent = _first_curve(toxic, phase)
    rate = leak.theoretical_rate_kg_s
    lasts_s = min(leak.longest_s, leak.available_mass_kg / rate) if rate else math.inf
    if release_type == "continuous" and lasts_s < first_s and peer.departs(Departure.SHORT_TOXIC_RELEASE):
        return _plume_m2(peer, toxic, phase, share * rate, first_s) * float((lasts_s / first_s) ** min(exponent, 1))
    return _ask_cloud(peer, toxic, phase, share, leak, release_type)


def toxic_area(peer: Peer, row: Row, release: Release) -> float:
    own, carried = (name.lower().replace(" ", "_") for name in (row["fluid"], row["toxic"] or row["fluid"]))
    share = 1.0 if row["toxic_mass_pct"] is None else row["toxic_mass_pct"] / 100
    shares = {name: part for name, part in {own: 1.0, carried: share}.items() if name in TOXICS}
    return sum(
        leak.weight * max((_cloud_m2(peer, *toxic, release.phase, leak) for toxic in shares.items()), default=0.0)
        for leak in release.leaks
    )


def nonflammable_area(peer: Peer, row: Row, release: Release) -> float:
    def mean(name: str, with_mass: bool, **inputs: float) -> float:
        total = 0.0
        for leak in release.leaks:
            mass = {"released_mass_kg": leak.released_mass_kg} if with_mass else {}
            area = peer(name, adjusted_rate_kg_s=leak.adjusted_rate_kg_s, **mass, **inputs)["personnel_area_m2"]
            total += leak.weight * area
        return total

    if row["fluid"] == "Acid":
        gauge_pa = 0.0 if is_course(row) else max(row["operating_pressure_kpag"], 0.0) * 1000
        held_pa = peer.held(gauge_pa, 103_400.0, 413_700.0, Departure.ACID_PRESSURE)
        return mean("level1/acid-caustic-area", with_mass=False, differential_pressure_pa=held_pa)
    is_vapour = row["fluid"] == "Water" and release.phase == "gas" and peer.departs(Departure.WATER_AS_STEAM)
    return mean("level1/steam-area", with_mass=True) if is_vapour or row["fluid"] == "Steam" else 0.0


def final_areas(peer: Peer, row: Row, release: Release) -> Row:
    damage, injury = flammable_areas(peer, row, release)
    return peer(
        "consequence/final-area",
        flammable_equipment_area_m2=damage,
        flammable_personnel_area_m2=injury,
        toxic_personnel_areas_m2=[toxic_area(peer, row, release)],
        nfnt_personnel_area_m2=nonflammable_area(peer, row, release),
    )
