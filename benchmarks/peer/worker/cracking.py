"""The damage factors of cracking, by the peer."""

import math

from benchmarks.peer.departures import Departure
from benchmarks.peer.worker.engine import Curve, Peer, Row, grades, years
from benchmarks.peer.worker.outside import uncoated_years
from benchmarks.peer.worker.susceptibility import SUSCEPTIBILITIES, UNCRACKED

NAMES = {"hic_h2s": "hic-sohic-h2s", "hic_hf": "hic-sohic-hf", "carbonate": "acscc"}
OUTSIDE = ("external_clscc", "cui_clscc")
MONITORING = {"process": "process_variables", "probes": "hydrogen_probes", "process_and_probes": "both", "none": "none"}


def _our_equivalent(counts: dict[str, int]) -> tuple[str, int]:
    """Pairs are promoted only as far as the best grade held."""
    best = min(grade for grade, count in counts.items() if count)
    total = 0
    for grade in "dcba"[: "dcba".index(best) + 1]:
        total = total // 2 + counts[grade]
    return best.upper(), min(total, 6)


def _first_year(peer: Peer, row: Row, mechanism: str, level: str) -> float:
    """The factor at an age of one year: the peer's base for these inspections, with its credit for monitoring."""
    held = grades(row, mechanism)
    counts = {grade: held.count(grade) for grade in "abcd"}
    name = "damage/" + NAMES.get(mechanism, mechanism).replace("_", "-")
    inputs: Row = {**UNCRACKED, "susceptibility": level, "years_since_qualifying_inspection": 1.0}
    if mechanism in OUTSIDE:
        inputs |= {"coating_age_years": 0.0, "coating_quality": "none_or_poor"}
    if mechanism.startswith("hic"):
        inputs["monitoring"] = MONITORING[row["hydrogen_monitoring"]]
    inspected = sum(counts.values())
    if inspected > 1 and peer.departs(Departure.PAIRED_INSPECTIONS):
        once = peer(name, **inputs, inspections={"a": 1, "b": 0, "c": 0, "d": 0})
        grade, count = _our_equivalent(counts)
        base = peer(
            "damage/scc-base", severity_index=once["severity_index"], inspection_grade=grade, inspection_count=count
        )
        return float(base["base_damage_factor"] / once.get("monitoring_factor", 1))
    if not inspected and level == "medium" and mechanism not in OUTSIDE:
        index = peer("damage/scc-severity", mechanism=name.removeprefix("damage/"), susceptibility=level)
        if index["severity_index"] == 500 and peer.departs(Departure.UNINSPECTED_500):
            return 500.0
    return float(peer(name, **inputs, inspections=counts)["damage_factor"])


def cracking(mechanism: str, peer: Peer, row: Row) -> Curve | None:
    if (level := SUSCEPTIBILITIES[mechanism](peer, row)) is None:
        return None
    base = _first_year(peer, row, mechanism, level)
    cleared = [day for name, day, grade in row["inspections"] if name == mechanism and grade in "ABC"]
    since_day = max(cleared, default=row["in_service_date"])

    def at(day: int) -> float:
        age_yr = uncoated_years(peer, row, since_day, day) if mechanism in OUTSIDE else years(since_day, day)
        # Every kind of cracking ages by this one law in the peer, which names it after the first.
        aged = peer("damage/caustic-escalation", base_damage_factor=base, years_since_qualifying_inspection=age_yr)
        return peer.held(aged["damage_factor"], -math.inf, 5000.0, Departure.CRACKING_CAP)

    return at
