"""rbi_core's assessment alone, beside api581-engine on a sample of the same fleet."""

import time
from collections.abc import Callable, Iterator

from benchmarks.figure import Figure
from benchmarks.fleets import AS_OF, COMPONENTS, synthetic_fleet
from benchmarks.peer.timing import time_peer
from rbi_core.consequence import assess_consequence
from rbi_core.damage import assess_damage
from rbi_core.planning.plan import risks_and_targets
from transforms.assessment.batch import Batch, assess_batch
from transforms.contracts import validate
from transforms.history import build_history
from transforms.intake import read_folder
from transforms.study import load_study

REPEATS = 3


def core_assessment() -> Iterator[Figure]:
    """Each side's best pass, per component. We have every core, and the peer has one."""
    for title, all_columns in (("Damage factors, areas and target dates", False), ("With the optional columns", True)):
        folder = synthetic_fleet(COMPONENTS, all_columns)
        study = load_study(folder, AS_OF)
        history = build_history(validate(read_folder(folder, study), study), study)
        batch = Batch(history.components, history.inspections, study.constants)
        ours_s, whole_s = _best_s(_as_far_as_the_peer, batch), _best_s(assess_batch, batch)
        peer = time_peer(history, study)
        yield Figure(title, 1e6 * ours_s, "us")
        yield Figure("  with the plan and its options too", 1e6 * whole_s, "us")
        yield Figure("  api581-engine, functions called directly", 1e6 * peer.fastest_s, "us")
        yield Figure("  api581-engine, through api581.evaluate", 1e6 * peer.documented_s, "us")
        yield Figure("  its results that equal ours", 100 * peer.agreeing / peer.components, "%", at_least=99)
        yield Figure("  its direct calls over ours", peer.fastest_s / ours_s, "x", at_least=100)
        yield Figure("  api581.evaluate over ours", peer.documented_s / ours_s, "x")


def _as_far_as_the_peer(batch: Batch) -> None:
    damage = assess_damage(batch.components, batch.inspections, batch.constants)
    consequence = assess_consequence(batch.components, batch.constants)
    risks_and_targets(batch.components, damage, consequence.summary, batch.constants)


def _best_s(assess: Callable[[Batch], object], batch: Batch) -> float:
    passes = []
    for _ in range(REPEATS):
        started = time.perf_counter()
        assess(batch)
        passes.append(time.perf_counter() - started)
    return min(passes) / batch.components.height
