"""Every mechanism, and their total, by the peer."""

from collections.abc import Callable
from functools import partial

from benchmarks.peer.worker.ageless import AGELESS
from benchmarks.peer.worker.cracking import OUTSIDE, cracking
from benchmarks.peer.worker.engine import Curve, Peer, Row, is_bottom, is_course
from benchmarks.peer.worker.outside import cui, external
from benchmarks.peer.worker.susceptibility import SUSCEPTIBILITIES
from benchmarks.peer.worker.wall_loss import lining, thinning

EXTERNAL = ("external", "cui", *OUTSIDE)
TOTAL_TERMS = {
    "htha": "htha",
    "fatigue": "fatigue",
    "brittle_fracture": "brittle",
    "temper_embrittlement": "temper",
    "embrittlement_885f": "embrittlement_885",
    "sigma_embrittlement": "sigma",
}


def _ageless(mechanism: str, peer: Peer, row: Row) -> Curve | None:
    factor = AGELESS[mechanism](peer, row)
    return None if factor is None else lambda _day: factor


MECHANISMS: dict[str, Callable[[Peer, Row], Curve | None]] = {
    "thinning": thinning,
    "lining": lining,
    "external": external,
    "cui": cui,
    **{name: partial(cracking, name) for name in SUSCEPTIBILITIES},
    **{name: partial(_ageless, name) for name in AGELESS},
}


def total(peer: Peer, row: Row) -> Curve:
    curves = {name: curve for name, build in MECHANISMS.items() if (curve := build(peer, row))}

    def at(day: int) -> float:
        factors = {name: curve(day) for name, curve in curves.items()}
        combined = peer(
            "damage/combine",
            thinning=factors["thinning"],
            lining=factors.get("lining"),
            external=[factor for name, factor in factors.items() if name in EXTERNAL],
            scc=[factor for name, factor in factors.items() if name in SUSCEPTIBILITIES and name not in OUTSIDE],
            thinning_external_distribution=row["thinning_type"],
            **{term: factors.get(name, 0.0) for term, name in TOTAL_TERMS.items()},
        )
        return float(combined["total_damage_factor"])

    return at


def frequencies(peer: Peer, row: Row) -> Row:
    if is_bottom(row) or is_course(row):
        return peer("tank/generic-frequency", component_type="TANKBOTTOM" if is_bottom(row) else "COURSE-1-10")
    return peer("frequency/generic", component_type=row["component_type"])
