"""Each compared quantity, by the peer as it stands and with our departures."""

from collections.abc import Callable, Collection
from functools import partial

from benchmarks.peer.departures import Departure
from benchmarks.peer.worker.areas import final_areas, flammable_areas, nonflammable_area, toxic_area
from benchmarks.peer.worker.costs import bottom_costs, costs
from benchmarks.peer.worker.damage import MECHANISMS, frequencies, total
from benchmarks.peer.worker.engine import Curve, Peer, Refused, Row, is_bottom
from benchmarks.peer.worker.release import Release, release_of
from benchmarks.peer.worker.wall_loss import co2_rate_mm_yr

# A quantity is a few numbers, or none where it does not apply.
Quantity = Callable[[Peer, Row], list[float]]
COSTS = (
    *("component_repair_cost", "surrounding_equipment_cost", "business_interruption_cost", "injury_cost"),
    *("environmental_cost", "financial_consequence"),
)


def _now_and_planned(build: Callable[[Peer, Row], Curve | None], peer: Peer, row: Row) -> list[float]:
    curve = build(peer, row)
    return [curve(row["as_of"]), curve(row["plan_date"])] if curve else []


def _pof(peer: Peer, row: Row) -> list[float]:
    frequency = peer(
        "frequency/adjusted",
        generic_frequency_per_year=frequencies(peer, row)["total_per_year"],
        total_damage_factor=total(peer, row)(row["as_of"]),
        management_factor=peer("frequency/management-factor", score=row["management_score"])["management_factor"],
    )
    return [frequency["annual_failure_frequency"]]


def _of_release(read: Callable[[Peer, Row, Release], list[float]]) -> Quantity:
    return lambda peer, row: [] if is_bottom(row) else read(peer, row, release_of(peer, row))


def _costs(peer: Peer, row: Row) -> list[float]:
    if is_bottom(row):
        result = bottom_costs(peer, row)
    else:
        release = release_of(peer, row)
        result = costs(peer, row, release, final_areas(peer, row, release))
    return [result[name] for name in COSTS]


QUANTITIES: dict[str, Quantity] = {
    "co2_rate": lambda peer, row: [co2_rate_mm_yr(peer, row)] if row["co2_mol_pct"] else [],
    **{name: partial(_now_and_planned, build) for name, build in MECHANISMS.items()},
    "df_total": partial(_now_and_planned, total),
    "pof": _pof,
    "release_rates": _of_release(lambda _peer, _row, release: [leak.theoretical_rate_kg_s for leak in release.leaks]),
    "released_masses": _of_release(lambda _peer, _row, release: [leak.released_mass_kg for leak in release.leaks]),
    "flammable_areas": _of_release(flammable_areas),
    "toxic_area": _of_release(lambda *case: [toxic_area(*case)]),
    "steam_or_acid_area": _of_release(lambda *case: [nonflammable_area(*case)]),
    "area": _of_release(lambda *case: [final_areas(*case)["consequence_area_m2"]]),
    "costs": _costs,
}


def _ask(quantity: Quantity, row: Row, adopted: Collection[Departure]) -> tuple[list[float] | None, set[Departure]]:
    """None if the peer refuses."""
    peer = Peer(adopted)
    try:
        return quantity(peer, row), peer.met
    except Refused:
        return None, peer.met


def answers(row: Row) -> Row:
    """For each quantity: the peer's own figures; those with every departure; and those with each left out in turn."""
    found = {}
    for name, quantity in QUANTITIES.items():
        adjusted, met = _ask(quantity, row, set(Departure))
        found[name] = {
            "own": _ask(quantity, row, ())[0] if met else adjusted,
            "adjusted": adjusted,
            "without": {one.name: _ask(quantity, row, set(Departure) - {one})[0] for one in sorted(met)},
        }
    return found
