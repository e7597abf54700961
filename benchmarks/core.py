"""rbi_core's assessment alone, beside api581-engine on a sample of the same fleet."""

import time
from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from benchmarks.figure import Figure
from benchmarks.fleets import AS_OF, COMPONENTS, synthetic_fleet
from benchmarks.peer.timing import time_peer
from pipelines.assets.execute import rehearsal
from rbi_core.consequence import assess_consequence
from rbi_core.damage import assess_damage
from rbi_core.planning.plan import risks_and_targets
from transforms.whatif.in_memory import prepare_in_memory

REPEATS = 3


def core_assessment() -> Iterator[Figure]:
    """Each side's best pass, per component. We have every core, and the peer has one."""
    with rehearsal(synthetic_fleet(COMPONENTS), AS_OF) as rehearsed:
        inputs, basis = rehearsed.inputs(), rehearsed.run.basis
    shard = prepare_in_memory(inputs, basis).shard
    # The peer takes one wall for each component, so both sides are given the governing one alone.
    lists = {name: dtype for name, dtype in shard.candidate_walls.schema.items() if dtype == pl.List}
    one_wall = shard.candidate_walls.with_columns(pl.lit(None, dtype).alias(name) for name, dtype in lists.items())
    shard = replace(shard, candidate_walls=one_wall)
    components, passes_s = shard.components_on(AS_OF), []
    for _ in range(REPEATS):
        started = time.perf_counter()
        damage = assess_damage(components, shard.credited, basis.constants)
        risks_and_targets(components, damage, assess_consequence(components, basis.constants).summary, basis.constants)
        passes_s.append(time.perf_counter() - started)
    ours_s, peer = min(passes_s) / components.height, time_peer(shard, basis)
    yield Figure("Damage factors, areas and target dates", 1e6 * ours_s, "us")
    yield Figure("  api581-engine's results that equal ours", 100 * peer.agreeing / peer.components, "%", at_least=99)
    yield Figure("  its direct calls over ours", peer.fastest_s / ours_s, "x")
    yield Figure("  api581.evaluate over ours", peer.documented_s / ours_s, "x")
