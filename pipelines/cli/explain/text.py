"""The audit trail as plain text: the verdict, the records, and the working."""

import re
from collections.abc import Iterator

import polars as pl

from pipelines.cli.explain import records
from pipelines.cli.explain.layout import labelled, section, source_of, wrapped
from pipelines.cli.explain.management import fms_source
from pipelines.cli.explain.stored import Stored
from pipelines.cli.explain.verdict import verdict_lines
from rbi_core.workings import Row, Step, figure, filled, shown
from transforms.registry.source import SOURCE
from transforms.whatif.replay import Replay, replay

ARITHMETIC = re.compile(r"(?:[-+/^(),. \d]|\b(?:x|pi|min|max|round|sqrt|log10|sinh|cosh|Phi|days|to)\b|(?<=\d)e)+")
READING_COLUMNS = ("cml_id", "point", "date", "thickness_mm", "status", "used")
INSPECTION_COLUMNS = ("date", "mechanism", "effectiveness", "cracks_left", "in_period", "credited_grade")
CML_COLUMNS = ("cml_id", "last_date", "last_thickness_mm", "t_min_mm", "rate_mm_yr", "retirement_date")


def explanation(stored: Stored, show_all: bool = False) -> Iterator[str]:
    result = stored.result
    rows = {"components": stored.register, "thickness": stored.readings, "inspections": stored.inspections}
    again = None
    if any(not frame.is_empty() for frame in rows.values()):
        fms, to_verify = result["fms"], result.get("cmls_to_verify")
        again = replay(result["component_id"], rows, fms, fms_source(stored), stored.basis, to_verify)
    # What is left out, in the order in which it would have come.
    folded: list[str] = []
    yield from verdict_lines(stored, again)
    yield from _record_lines(stored, again, show_all, folded)
    if again:
        yield from _working_lines(again, show_all, folded)
    if folded and not show_all:
        yield from ("", *wrapped(f"Folded away (--all shows them): {', '.join(dict.fromkeys(folded))}.", indent=0))


def _record_lines(stored: Stored, again: Replay | None, show_all: bool, folded: list[str]) -> Iterator[str]:
    for row in stored.register.filter(component_id=stored.result["component_id"]).to_dicts():
        yield from section(
            f"Register, in SI, from {source_of(row)}", records.register_lines(row, stored.filled, show_all)
        )
        folded.append("cells at their default")
    yield from section("Findings", records.finding_lines(stored.findings))

    # A CML that has a finding, or a reading that is not used, is in doubt, and so is shown.
    found = stored.readings.join(stored.findings, on=SOURCE, how="semi", nulls_equal=True)
    doubted = {*found["cml_id"], *stored.readings.filter(~pl.col("used"))["cml_id"]}
    readings = stored.readings.filter(pl.col("cml_id").is_in([*doubted, *(again.cml_ids if again else ())]))
    if readings.height < stored.readings.height:
        folded.append("readings of CMLs that decide nothing")
    yield from section("Readings", records.table(stored.readings if show_all else readings, *READING_COLUMNS))
    if stored.cmls.height > 1:
        yield from section("CMLs, as published", records.table(stored.cmls, *CML_COLUMNS))
    inspections = records.table(stored.inspections, *INSPECTION_COLUMNS)
    yield from section("Inspections", inspections)
    yield from section("Damage mechanisms", records.screening_lines(stored.screening, show_all))
    if "does_not_apply" in stored.screening["result"]:
        folded.append("mechanisms that do not apply")


def _working_lines(again: Replay, show_all: bool, folded: list[str]) -> Iterator[str]:
    for working in again.workings:
        if working.folded_as and not show_all:
            folded.append(working.folded_as)
            continue
        for row in working.rows.to_dicts():
            lines = []
            for step in working.steps:
                assumed = sorted(name for name in again.assumed if _rests_on(step, row, name))
                if step.idle_at is not None and row[step.column] == step.idle_at and not (show_all or assumed):
                    folded.append("steps that change nothing")
                else:
                    lines += _step_lines(step, row, assumed)
            yield from section(filled(working.title, row), lines)


def _rests_on(step: Step, row: Row, column: str) -> bool:
    return column == step.column or f"{column}}}" in step.template(row)


def _step_lines(step: Step, row: Row, assumed: list[str]) -> list[str]:
    value = row[step.column]
    text = f"{shown(value)} {step.unit if value is not None else ''}".strip()
    equation, _, note = (words := filled(step.template(row), row)).partition("; ")
    if not ARITHMETIC.fullmatch(equation):
        note = words
    elif equation != figure(value):
        text += f" = {equation}"
    if note:
        text += f"  [{note}]"
    if assumed:
        text += f"  [ASSUMED: {', '.join(assumed)}]"
    return labelled(step.label, text)
