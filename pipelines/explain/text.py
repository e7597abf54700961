"""The audit trail as plain text."""

import math
import textwrap
from collections.abc import Iterator, Mapping
from typing import Any

import polars as pl

from pipelines.explain.stored import Stored
from pipelines.terminal import printable, table_lines
from rbi_core.workings import Working, shown
from transforms.registry.inputs.components import COMPONENTS
from transforms.replay import replay

WIDTH = 118
LABEL_WIDTH = 44
COMPARED = ("df_total", "risk_m2_per_yr", "due_date")
IS_ASSUMED = pl.col("code") == "assumed_value"


def explanation(stored: Stored) -> Iterator[str]:
    result, study = stored.result, stored.study
    component_id = result["component_id"]
    yield printable(f"{component_id} on site {shown(result['site'])}, as of {study.as_of} (run {result['run_id']})")
    yield from _wrapped(f"INCOMPLETE: {result['reason']}" if result["reason"] else "Assessed.", indent="")
    if overridden := study.constants.overridden:
        yield from _wrapped(f"The owner's constants replace: {', '.join(overridden)}.", indent="")

    rows = {"components": stored.register, "thickness": stored.readings, "inspections": stored.inspections}
    has_rows = any(not frame.is_empty() for frame in rows.values())
    again = replay(component_id, rows, result["fms"], study, result.get("cmls_to_verify")) if has_rows else None
    if again and (moved := [name for name in COMPARED if not _same(again.outcome[name], result[name])]):
        published = ", ".join(f"{name} = {shown(result[name])}" for name in moved)
        yield from _wrapped(
            f"WARNING: version {result['product_version']} published {published}. This version works it out "
            "differently, as below. Run the folder again.",
            indent="",
        )

    assumed = again.assumed if again else set()
    yield from _section("Register", _register_lines(stored.register.filter(component_id=component_id)))
    yield from _section("Filled cells", _filled_lines(stored.filled))
    yield from _section("Assumed values", _finding_lines(stored.findings.filter(IS_ASSUMED)))
    yield from _section("Other findings", _finding_lines(stored.findings.filter(~IS_ASSUMED)))
    yield from _section("Readings", _rows(stored.readings, "cml_id", "point", "date", "thickness_mm", "status", "used"))
    yield from _section("Inspections", _rows(stored.inspections, "date", "mechanism", "effectiveness", "in_period"))
    yield from _section("Damage mechanisms", _screening_lines(stored.screening))
    for working in again.workings if again else []:
        for row in working.rows.to_dicts():
            yield from _section(_filled(working.title, row), _step_lines(working, row, assumed))


def _section(title: str, lines: Iterator[str]) -> Iterator[str]:
    if body := list(lines):
        yield from ("", printable(title), *body)


def _register_lines(register: pl.DataFrame) -> Iterator[str]:
    for row in register.to_dicts():
        yield f"  From {_source(row)}, in SI"
        faulty = row["faulty"] or []
        defaults = [c.name for c in COMPONENTS.columns if c.default is not None and row.get(c.name) == c.default]
        for column in COMPONENTS.columns:
            if column.name in faulty or (row.get(column.name) is not None and column.name not in defaults):
                value = "MISSING OR FAULTY" if column.name in faulty else shown(row[column.name])
                yield printable(f"  {column.name:<{LABEL_WIDTH}} {value}")
        yield from _wrapped("At their DEFAULT: " + ", ".join(f"{name}={shown(row[name])}" for name in defaults))


def _filled_lines(filled: pl.DataFrame) -> Iterator[str]:
    if rows := [(row["register_column"], row["value"], row["origin"], _source(row)) for row in filled.to_dicts()]:
        yield from (f"  {line}" for line in table_lines(["column", "value", "origin", "source"], rows))


def _finding_lines(findings: pl.DataFrame) -> Iterator[str]:
    for row in findings.to_dicts():
        yield from _wrapped(f"{row['severity']} {row['code']} ({_source(row)}): {row['message']}")


def _rows(frame: pl.DataFrame, *columns: str) -> Iterator[str]:
    filled = [name for name in columns if frame[name].is_not_null().any()]
    if rows := [(*(row[name] for name in filled), _source(row)) for row in frame.to_dicts()]:
        yield from (f"  {line}" for line in table_lines([*filled, "source"], rows))


def _screening_lines(screening: pl.DataFrame) -> Iterator[str]:
    for result, words in (("applies", "Apply"), ("does_not_apply", "Do not apply")):
        if names := screening.filter(result=result)["mechanism"].to_list():
            yield from _wrapped(f"{words}: {', '.join(names)}")
    if not (unknown := screening.filter(result="unknown")).is_empty():
        yield "  UNKNOWN, so they add nothing below, which does not mean safe:"
        for mechanism, reason in unknown.select("mechanism", "reason").rows():
            yield from _wrapped(f"{mechanism:<{LABEL_WIDTH - 2}} {reason}", indent="    ")


def _step_lines(working: Working, row: Mapping[str, Any], assumed: set[str]) -> Iterator[str]:
    for step in working.steps:
        value = row[step.column]
        text = f"{shown(value)} {step.unit if value is not None else ''}".strip()
        if step.equation:
            text += f"  = {_filled(step.equation, row)}"
        if rests_on := sorted(name for name in assumed if name == step.column or f"{name}}}" in step.equation):
            text += f"  [ASSUMED: {', '.join(rests_on)}]"
        yield from _wrapped(f"{step.label:<{LABEL_WIDTH}} {text}", hanging=LABEL_WIDTH + 5)


def _filled(template: str, row: Mapping[str, Any]) -> str:
    return template.format_map({name: shown(value) for name, value in row.items()})


def _source(row: Mapping[str, Any]) -> str:
    places = (row["source_file"], row["source_sheet"], row["source_row"] and f"row {row['source_row']}")
    return printable(", ".join(filter(None, places)))


def _wrapped(text: str, indent: str = "  ", hanging: int = 4) -> list[str]:
    return textwrap.wrap(printable(text), WIDTH, initial_indent=indent, subsequent_indent=" " * hanging)


def _same(one: object, other: object) -> bool:
    return (
        math.isclose(one, other, rel_tol=1e-9) if isinstance(one, float) and isinstance(other, float) else one == other
    )
