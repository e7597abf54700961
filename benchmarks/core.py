"""rbi_core's assessment alone, beside api581-engine on a sample of the same fleet."""

import time
from collections.abc import Iterator

from benchmarks.figure import Figure
from benchmarks.fleets import AS_OF, COMPONENTS, synthetic_fleet
from benchmarks.peer.timing import time_peer
from transforms.assessment.batch import Batch, assess_batch
from transforms.contracts import validate
from transforms.history import build_history
from transforms.intake import read_folder
from transforms.study import load_study

REPEATS = 3


def core_assessment() -> Iterator[Figure]:
    """Each side's best pass. Ours also gives the yearly forecast, the plan and its options; the peer's does not."""
    for title, all_columns in (("Assessment", False), ("Assessment with the optional columns", True)):
        folder = synthetic_fleet(COMPONENTS, all_columns)
        study = load_study(folder, AS_OF)
        history = build_history(validate(read_folder(folder, study), study), study)
        wall_s, cpu_s = min(
            _timed(Batch(history.components, history.inspections, study.constants)) for _ in range(REPEATS)
        )
        peer = time_peer(history, study)
        yield Figure(f"{title}, per component", 1e6 * wall_s / COMPONENTS, "us")
        yield Figure("  api581-engine, functions called directly", 1e6 * peer.fastest_s, "us")
        yield Figure("  api581-engine, through api581.evaluate", 1e6 * peer.documented_s, "us")
        yield Figure("  its results that equal ours", 100 * peer.agreeing / peer.components, "%", at_least=99)
        yield Figure("  its faster route over ours", peer.fastest_s * COMPONENTS / wall_s, "x", at_least=100)
        yield Figure("  the same in CPU time", peer.fastest_s * COMPONENTS / cpu_s, "x")


def _timed(batch: Batch) -> tuple[float, float]:
    wall_start, cpu_start = time.perf_counter(), time.process_time()
    assess_batch(batch)
    return time.perf_counter() - wall_start, time.process_time() - cpu_start
