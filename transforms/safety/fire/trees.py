"""Each fault tree to its exact results, or to the finding that refuses it whole."""

from dataclasses import dataclass
from typing import Any

import polars as pl

from rbi_core.fire.trees import Basic, Event, Gate, TooLarge, Tree, find_cycle, kind_faults, solve, tops
from transforms.intake.tables import Validated
from transforms.registry.source import SHEET
from transforms.safety.fire.events import checked_events
from transforms.safety.rows import MOST_NAMED, PLACE, Check, Log

Row = dict[str, Any]
SOLVED_SCHEMA = pl.Schema(
    {
        "tree_key": pl.String,
        "event_key": pl.String,
        "is_top": pl.Boolean,
        "probability": pl.Float64,
        "frequency_per_yr": pl.Float64,
        "importance": pl.Float64,
    }
)
FAULT_SCHEMA = pl.Schema({"tree_key": pl.String, "fault": pl.String, "text": pl.String})
KIND_RULES = {
    "or": "mixes frequencies ({}) with probabilities, but 'or' takes inputs of one kind",
    "and": "has several frequencies ({}), but 'and' takes at most one",
    "vote": "has a frequency ({}), but 'vote' takes only probabilities",
}
LONGEST_LOOP_SHOWN = 100


@dataclass(frozen=True)
class Trees:
    """`tops` has every tree: `tree_key`, `tree_name`, `is_solved`, and `top_per_yr` if its top is a frequency."""

    results: pl.DataFrame
    tops: pl.DataFrame


def solve_trees(validated: Validated, log: Log) -> Trees:
    events = checked_events(validated, log)
    fed_to_strays = _inputs_of_strays(events)
    events = events.drop_nulls("tree_key").with_columns(pl.col("tree_id").first().over("tree_key"))
    rows_by_tree: dict[str, list[Row]] = {}
    for row in events.sort("event_key", maintain_order=True).iter_rows(named=True):
        rows_by_tree.setdefault(row["tree_key"], []).append(row)

    solved: list[tuple[Any, ...]] = []
    faults: list[tuple[str, str, str]] = []
    for tree_key, rows in rows_by_tree.items():
        found = _structure_faults(rows, fed_to_strays.get(tree_key, {}))
        if not found and all(row["reason"] is None for row in rows):
            try:
                solved += _solved_rows(tree_key, _tree_of(rows))
            except TooLarge as error:
                found = [("bad_tree", f"it is too large to solve exactly: {error}. Split it, or repeat fewer events")]
        faults += [(tree_key, *fault) for fault in found]

    first_rows = events.unique("tree_key", keep="first", maintain_order=True)
    refused = first_rows.join(pl.DataFrame(faults, FAULT_SCHEMA, orient="row"), "tree_key", maintain_order="left_right")
    message = pl.format("Tree {} is refused: {}.", "tree_id", "text")
    log.reject(
        refused, "tree_id", *(Check(c, "inputs", pl.col("fault") == c, message) for c in ("tree_cycle", "bad_tree"))
    )

    results = (
        events.select("tree_key", "event_key", "tree_id", "event_id", "gate", "description")
        .join(pl.DataFrame(solved, SOLVED_SCHEMA, orient="row"), on=["tree_key", "event_key"])
        .sort("tree_key", ~pl.col("is_top"), "event_key")
    )
    top_rows = results.filter("is_top").select("tree_key", is_solved="is_top", top_per_yr="frequency_per_yr")
    named = first_rows.select("tree_key", tree_name="tree_id")
    return Trees(results, named.join(top_rows, "tree_key", "left").with_columns(pl.col("is_solved").fill_null(False)))


def _inputs_of_strays(events: pl.DataFrame) -> dict[str, dict[str, str]]:
    """For each tree: the inputs of the gates beside it that have no `tree_id`, each with that gate's place."""
    key = pl.col("tree_key")
    beside = pl.concat_list(key.forward_fill().over(SHEET), key.backward_fill().over(SHEET))
    strays = events.select("tree_key", "input_keys", beside=beside, place=PLACE).filter(key.is_null())
    inputs: dict[str, dict[str, str]] = {}
    for _, input_keys, tree_key, place in strays.explode("beside").iter_rows():
        inputs.setdefault(tree_key, {}).update(dict.fromkeys(input_keys, place))
    return inputs


def _tree_of(rows: list[Row]) -> Tree:
    """Without the inputs that do not exist, so that the rest of a broken tree can still be checked."""
    known = {row["event_key"] for row in rows}

    def event(row: Row) -> Event:
        if row["gate"]:
            return Gate(row["gate"], tuple(key for key in row["input_keys"] if key in known), row["votes"] or 1)
        if row["probability"] is not None:
            return Basic(row["probability"])
        return Basic(row["frequency_per_yr"] * row["time_fraction"], is_frequency=True)

    return {row["event_key"]: event(row) for row in rows}


def _structure_faults(rows: list[Row], fed_to_strays: dict[str, str]) -> list[tuple[str, str]]:
    spelt = {row["event_key"]: row["event_id"] for row in rows}

    def listed(keys: list[str]) -> str:
        more = f" and {len(keys) - MOST_NAMED} more" if len(keys) > MOST_NAMED else ""
        return ", ".join(spelt[key] for key in keys[:MOST_NAMED]) + more

    if loop := find_cycle({row["event_key"]: row["input_keys"] for row in rows}):
        names = [spelt[key] for key in loop]
        shown = names if len(names) <= LONGEST_LOOP_SHOWN else [*names[:LONGEST_LOOP_SHOWN], "...", names[-1]]
        return [("tree_cycle", f"an event feeds itself, in the loop {' -> '.join(shown)}. Remove one of those inputs")]
    if not all(row["is_readable"] for row in rows):
        return []
    tree = _tree_of(rows)
    texts = [
        f"gate {spelt[key]} {KIND_RULES[gate.kind].format(listed(rates))}. Mend the gate or its inputs"
        for key, rates in kind_faults(tree).items()
        if isinstance(gate := tree[key], Gate)
    ]
    if len(loose := tops(tree)) > 1:
        texts.insert(0, f"it has several tops, as no gate takes {listed(loose)}. Connect or delete all but one")
    elif place := fed_to_strays.get(loose[0]):
        # Solved as it stands, a branch would pass for the whole tree.
        texts.insert(0, f"its top, {listed(loose)}, feeds the gate in {place}, which has no tree_id. Fill that in")
    return [("bad_tree", text) for text in texts[:MOST_NAMED]]


def _solved_rows(tree_key: str, tree: Tree) -> list[tuple[Any, ...]]:
    solution = solve(tree)
    return [
        (
            tree_key,
            key,
            key == solution.top,
            *((None, value) if key in solution.frequencies else (value, None)),
            solution.importance.get(key),
        )
        for key, value in solution.values.items()
    ]
