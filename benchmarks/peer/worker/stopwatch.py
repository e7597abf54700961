"""The least work in which the peer gives a component's damage factors, area and target date, and its time."""

import time

from benchmarks.peer.departures import Departure
from benchmarks.peer.worker.areas import final_areas
from benchmarks.peer.worker.costs import bottom_costs, costs
from benchmarks.peer.worker.damage import frequencies, total
from benchmarks.peer.worker.engine import Curve, Peer, Row, is_bottom
from benchmarks.peer.worker.release import release_of

REPEATS = 3


def _first_day_above(curve: Curve, allowed: float, below_day: int, above_day: int) -> int:
    while above_day - below_day > 1:
        middle = (below_day + above_day) // 2
        below_day, above_day = (below_day, middle) if curve(middle) > allowed else (middle, above_day)
    return above_day


def _consequences(peer: Peer, row: Row) -> tuple[float | None, float | None]:
    """The area, and the cost if a target needs it."""
    needs_cost = row["financial_risk_target_per_yr"] is not None
    if is_bottom(row):
        return None, bottom_costs(peer, row)["financial_consequence"] if needs_cost else None
    release = release_of(peer, row)
    areas = final_areas(peer, row, release)
    return areas["consequence_area_m2"], costs(peer, row, release, areas)[
        "financial_consequence"
    ] if needs_cost else None


def _assess(peer: Peer, row: Row) -> Row:
    area_m2, cost = _consequences(peer, row)
    pof_per_df = frequencies(peer, row)["total_per_year"] * row["fms"]
    targets = ((row["area_risk_target_m2_yr"], area_m2), (row["financial_risk_target_per_yr"], cost))
    allowed = min([row["damage_factor_target"], *(target / (pof_per_df * size) for target, size in targets if size)])
    curve = total(peer, row)
    now, planned = curve(row["as_of"]), curve(row["plan_date"])
    target_day = row["as_of"] if now > allowed else None
    if now <= allowed < planned:
        target_day = _first_day_above(curve, allowed, row["as_of"], row["plan_date"])
    return {"df_total": now, "plan_df_total": planned, "area_m2": area_m2, "target_date": target_day}


def _timed(rows: list[Row], audited: bool) -> tuple[float, list[Row]]:
    peer = Peer(frozenset(Departure), audited)
    started = time.process_time()
    results = [_assess(peer, row) for row in rows]
    return (time.process_time() - started) / len(rows), results


def time_rows(rows: list[Row]) -> Row:
    """The best of a few passes, so that warming up is not counted."""
    passes = [_timed(rows, audited=False) for _ in range(REPEATS)]
    return {
        "fastest_s": min(seconds for seconds, _ in passes),
        "documented_s": min(_timed(rows, audited=True)[0] for _ in range(2)),
        "results": passes[0][1],
    }
