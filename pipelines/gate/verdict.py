"""The gate's one entry point: judge a run's stored tables, and say what stops it."""

from collections.abc import Collection
from dataclasses import dataclass

from duckdb import DuckDBPyConnection

from pipelines.cli.terminal import printable
from pipelines.gate.evidence import gather_evidence
from pipelines.gate.helper import judge_in_helper
from pipelines.gate.losses import find_losses
from pipelines.gate.outcome import Outcome
from pipelines.gate.rules import CHECKS, RULES, SHRINK_CHECK
from pipelines.store.parts import Part, Tables
from pipelines.store.tasks import Tasks


@dataclass(frozen=True)
class Verdict:
    outcomes: list[Outcome]
    # The message of each check that stops the run, by the check's name.
    objections: dict[str, str]
    losses_in_words: str


def judge_run(
    tasks: Tasks,
    tables: Tables,
    register_rows: list[Part],
    previous: DuckDBPyConnection | None,
    files: Collection[str],
    accept_shrink: bool,
) -> Verdict:
    """`register_rows` is the register as it was read, before any stage could lose a row. `files` are the folder's."""
    evidence, ids = gather_evidence(tasks, tables, register_rows)
    losses = find_losses(previous, tasks.cache, tables, ids, files)
    outcomes = judge_in_helper(RULES, {**evidence, **losses.evidence})
    objections = {}
    for check in CHECKS:
        failed = [outcome for outcome in outcomes if outcome.check_name == check and not outcome.passed]
        if failed and check != SHRINK_CHECK:
            objections[check] = own_fault(
                [f"{o.rule}: broken by {o.unexpected:,} of {o.examined:,}: {o.detail}." for o in failed]
            )
        elif failed and not accept_shrink:
            objections[check] = losses.refusal
    return Verdict(outcomes, objections, losses.in_words)


def own_fault(faults: list[str]) -> str:
    return "\n".join(
        [
            "Nothing was published: the results failed a check.",
            *(f"  {printable(fault)}" for fault in faults),
            "Look for an extreme value in those rows or in constants/. If there is none, please report the fault.",
        ]
    )
