"""The peer's time per component, as a reference for the benchmark."""

from dataclasses import dataclass

import polars as pl

from benchmarks.peer.environment import ask_peer, install_peer
from benchmarks.peer.verdicts import TOLERANCE, relative_error
from rbi_core.consequence.inventory import with_inventory
from transforms.risk.shard import Shard, assess_shard
from transforms.settings.basis import DatedBasis

DAYS_APART = 2


@dataclass(frozen=True)
class PeerTiming:
    """CPU seconds for one component, on one core, with no start-up, reading or writing."""

    components: int
    # Its functions called directly, each date-independent step once, and the target date by bisection.
    fastest_s: float
    # The same calls through `api581.evaluate`, which also hashes each input and checks each output.
    documented_s: float
    # Those whose damage factors, area and target date equal ours: the proof that it did the same work.
    agreeing: int


def _agrees(ours: dict[str, float | None], theirs: dict[str, float | None]) -> bool:
    names = [name for name in ("df_total", "plan_df_total", "area_m2") if (ours[name], theirs[name]) != (None, None)]
    our_day, their_day = ours["target_date"], theirs["target_date"]
    same_day = our_day == their_day if our_day is None or their_day is None else abs(our_day - their_day) <= DAYS_APART
    return same_day and relative_error([ours[name] for name in names], [theirs[name] for name in names]) <= TOLERANCE


def time_peer(shard: Shard, basis: DatedBasis, components: int = 1000) -> PeerTiming:
    """Times a seeded sample of a synthetic fleet that has no field faults. Raises PeerUnavailable.

    Like rbi_core's assessment, the peer starts from each component's governing wall, rate and graded inspections.
    """
    install_peer()
    fleet = with_inventory(shard.components_on(basis.as_of)).with_columns(inventory_mass_kg="inventory_kg")
    sample = fleet.sample(min(components, fleet.height), seed=0)
    inspections = shard.credited.join(sample.select("component_key", "component_id"), on="component_key")
    reply = ask_peer("time", sample, inspections)
    tables = assess_shard(vars(shard), basis.as_of, basis.constants)
    ours = (
        sample.select("component_id")
        .join(tables["component_risk"], on="component_id", maintain_order="left")
        .join(tables["inspection_plan"], on="component_id", how="left", maintain_order="left")
        .select("df_total", "plan_df_total", "area_m2", pl.col("target_date").cast(pl.Int32))
    )
    agreeing = sum(map(_agrees, ours.to_dicts(), reply["results"]))
    return PeerTiming(sample.height, reply["fastest_s"], reply["documented_s"], agreeing)
