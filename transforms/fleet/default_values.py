"""Read the [[defaults]] of rbi.toml as if their values stood in a register, or refuse them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import polars as pl

from transforms.findings.refusal import Refusal, nearest
from transforms.intake.structure.facts import as_text
from transforms.intake.structure.vocabulary import Name, vocabulary
from transforms.intake.text import quoted, shown
from transforms.intake.values.cells import Notation, parse_cells
from transforms.intake.values.dates import parse_day
from transforms.intake.values.pipe_sizes import PLAIN_PIPE, is_plain_pipe
from transforms.registry.inputs.components import COMPONENTS
from transforms.registry.model import Column
from transforms.registry.units import FRACTION, PERCENT, unit_of
from transforms.settings import SETTINGS_FILE
from transforms.settings.basis import Basis
from transforms.settings.register import DefaultRule

NAMING_COLUMNS = ("component_id", "equipment_id", "loop_id")
MATCHED_KINDS = ("id", "text", "code", "flag")


@dataclass(frozen=True)
class Block:
    """`values` are by column, in SI."""

    number: int
    where: Mapping[str, list[str]]
    values: Mapping[str, object]


class _Fault(ValueError):
    """It finishes a sentence that opens with the key."""


def default_blocks(basis: Basis) -> list[Block]:
    blocks: list[Block] = []
    faults: list[str] = []
    for number, rule in enumerate(basis.settings.defaults, 1):
        values: dict[str, object] = {}
        problems = list(_where_faults(rule))
        for key, given in rule.values.items():
            try:
                name = _name(key)
                if name.column.name in values:
                    raise _Fault(f"gives {name.column.name} a second time. Keep one.")
                values[name.column.name] = _value(name, as_text(given), basis)
            except _Fault as fault:
                problems.append(f"{key} {fault}")
        faults += (f"{SETTINGS_FILE}: in [[defaults]] block {number}, {problem}" for problem in problems)
        blocks.append(Block(number, rule.where, values))
    if faults:
        raise Refusal(*faults)
    return blocks


def register_column(header: str) -> Column | None:
    name = vocabulary("components").name(header)
    return name.column if name and name.column in COMPONENTS.columns else None


def _where_faults(rule: DefaultRule) -> Iterator[str]:
    for column in COMPONENTS.columns:
        if column.name in rule.where and column.kind not in MATCHED_KINDS:
            yield f"`where` names {column.name}, but only ids, texts and codes can be matched. Use one of those."


def _name(key: str) -> Name:
    if key in NAMING_COLUMNS or ((column := register_column(key)) and column.name in NAMING_COLUMNS):
        raise _Fault("says which equipment a row is about, and cannot have a default. Take it out of `values`.")
    name = vocabulary("components").name(key)
    if name is None or column is None or name.odd_unit:
        closest = nearest(key, (each.name for each in COMPONENTS.columns), cutoff=0)
        raise _Fault(f"is not a column of the register, in a unit that fits. The nearest is {closest}.")
    return name


def _value(name: Name, text: str, basis: Basis) -> object:
    column, order = name.column, basis.settings.date_order
    said = f"is {quoted(text)}."
    if column.name == "component_type" and is_plain_pipe(text):
        return PLAIN_PIPE
    if column.kind == "date" and order is None and (day := parse_day(text)) and day.reads_both_ways:
        raise _Fault(f"{said} That reads both ways. Write it as 2025-12-31.")
    parsed = parse_cells(pl.Series([text or None], dtype=pl.String), column, Notation(None, order), basis.constants)
    if not (bad := parsed.remarks.filter("is_bad")).is_empty():
        raise _Fault(f"{said} {bad['message'][0]}")
    if parsed.values[0] is None or not shown(text).strip(". "):
        raise _Fault(f"{said} That is no value. Give one, or take the key out.")
    if (own := unit_of(column)) and parsed.bare[0] is not None:
        if name.unit is None and own not in (FRACTION, PERCENT):
            raise _Fault(f"names no unit. End the name in one, as in {column.name}.")
        parsed = parsed.converted(*(name.unit or own).to(own))
    if column.kind in ("number", "integer") and not pl.select(column.in_bounds(pl.lit(parsed.values))).item():
        raise _Fault(f"{said} As {column.name} it must be {column.bounds_in_words}. Check the value and its unit.")
    return parsed.values[0]
