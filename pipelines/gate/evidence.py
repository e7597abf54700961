"""Gather what the gate's rules judge.

Great Expectations takes only pandas and charges by the expectation. So remembered tasks first reduce each part to the
few cells that decide each rule, and one expectation then serves every column of every table.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import polars as pl

from pipelines.gate import components
from pipelines.gate.outcome import Evidence
from pipelines.gate.profiles import profile, profiled_columns
from pipelines.gate.rules import RULES
from pipelines.store.parts import Part, Tables, joined_up, row_count
from pipelines.store.tasks import Tasks
from transforms.registry.model import Output
from transforms.registry.outputs import OUTPUTS
from transforms.registry.source import SOURCE

BATCH_ROWS = 500_000
BATCH_PARTS = 64


def gather_evidence(tasks: Tasks, tables: Tables, register_rows: list[Part]) -> tuple[Evidence, list[Part]]:
    """The evidence of every rule but those on losses, and each shard's component ids."""
    results = _select(tables["component_risk"], *components.RESULT_COLUMNS)
    made = joined_up(tasks.map(components.profile_components, [[part] for part in results]))
    ids = made["ids"]
    calls = [call for name in sorted(tables) if name in OUTPUTS for call in _calls(OUTPUTS[name], tables, ids)]
    pieces = [
        made,
        *tasks.map(profile, calls),
        tasks.run(components.profile_ids, _select(ids, "component_id", "match")),
        *_follow_register(tasks, register_rows, ids, tables["findings"]),
    ]
    samples = tasks.cache.read(joined_up(pieces)["samples"])
    names = dict.fromkeys(rule.evidence for rule in RULES if rule.evidence != "losses")
    return {name: samples.filter(pl.col("evidence") == name).to_dict(as_series=False) for name in names}, ids


def _calls(output: Output, tables: Tables, ids: list[Part]) -> Iterator[Sequence[Any]]:
    parts = _select(tables[output.name], *profiled_columns(output))
    if not row_count(parts):
        return
    if not output.is_sharded:
        # A key must be seen whole. Such tables are small.
        yield from ((output.name, batch, None) for batch in ([parts] if output.key else _batches(parts)))
        return
    owners: Sequence[Part | None] = [None] * len(parts)
    if output.name == "reading_values":
        owners = tables["cml_names"]
    # An inspection of an unknown component is shown as it was read.
    elif output.key[:1] == ("component_id",) and output.name != "inspection_history":
        owners = _select(ids, "component_id")
    yield from ((output.name, [part], owner) for part, owner in zip(parts, owners, strict=True) if part.rows)


def _follow_register(tasks: Tasks, parts: list[Part], ids: list[Part], findings: list[Part]) -> Iterator[Tables]:
    parts = _select(parts, "component_id", "is_tag_only", *SOURCE)
    rows = joined_up(tasks.map(components.sort_register_rows, [[batch] for batch in _batches(parts)]))
    if row_count(rows.get("named", [])):
        yield tasks.run(components.follow_named_rows, rows["named"], _select(ids, "match", "equipment"))
    if nameless := [part for part in rows.get("nameless", []) if part.rows]:
        findings = _select(findings, "severity", "code", *SOURCE)
        errors = joined_up(tasks.map(components.errors_of_rows, [[batch, nameless] for batch in _batches(findings)]))
        yield tasks.run(components.follow_nameless_rows, nameless, errors["errors"])


def _select(parts: list[Part], *columns: str) -> list[Part]:
    return [part.select(*columns) for part in parts]


def _batches(parts: list[Part]) -> Iterator[list[Part]]:
    """Thousands of small parts make few tasks. Digests decide the cuts, so a new part changes only its own batch."""
    batch: list[Part] = []
    for part in parts:
        if batch and not part.rows:
            continue
        batch.append(part)
        if int(part.digest, 16) % BATCH_PARTS == 0 or row_count(batch) >= BATCH_ROWS:
            yield batch
            batch = []
    if batch:
        yield batch
