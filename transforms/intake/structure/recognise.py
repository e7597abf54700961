"""Which input table a sheet holds."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import PurePosixPath

import polars as pl

from transforms.intake.formats.sheet import Sheet
from transforms.intake.structure.fields import Field, count_named, name_columns
from transforms.intake.structure.header import Header, header_of
from transforms.intake.structure.labels import ID_LABELS
from transforms.intake.structure.placing import Join, place_columns
from transforms.intake.structure.stacked_labels import labels_above
from transforms.intake.structure.vocabulary import GRID_POINT, SETTINGS, Vocabulary, vocabulary
from transforms.registry.inputs import INPUT_TABLES
from transforms.registry.model import Table
from transforms.settings.files import FileRule

FEWEST_REGISTER_COLUMNS = 3
_GAP = r"[\W_]*"
_WORD_END = r"((?![^\W\d_])|(?<=[a-z])(?=[A-Z])|(?=[A-Z][a-z]))"
_MAIN_TABLES = ("cml_aliases", "inspections", "thickness", "components")


@dataclass(frozen=True)
class Found:
    table: Table
    origin: str
    header: Header
    words: Vocabulary
    fields: list[Field]
    joins: list[Join] = field(default_factory=list)
    # A data sheet's values, gathered into one row.
    record: pl.DataFrame | None = None

    @property
    def all_fields(self) -> list[Field]:
        return [*self.fields, *(join.field for join in self.joins)]

    @property
    def meanings(self) -> set[str]:
        return {field.meaning for field in self.all_fields if field.meaning}

    @property
    def is_also_register(self) -> bool:
        return self.table.name == "thickness" and "components" in self.words.tables


def table_named(name: str | None) -> str | None:
    """The table whose name is the first words of this one, as in `ThicknessSurvey` and `thickness2024`."""
    starting = [
        table
        for table in INPUT_TABLES
        if re.match(rf"(?i:{table.replace('_', _GAP)}(e?s)?){_WORD_END}", (name or "").strip())
    ]
    return max(starting, key=len, default=None)


def table_of_path(file: str) -> tuple[str, str] | None:
    """The table that the file's name, or else its nearest folder's, stands for; and which of them it was."""
    for depth, part in enumerate(reversed(PurePosixPath(file).parts)):
        if table := table_named(part):
            return table, "the folder's name" if depth else "the file's name"
    return None


def read_as(sheet: Sheet, table: str, origin: str, rule: FileRule) -> Found | None:
    """The sheet as this table, if it has a header that names two of its columns, or rbi.toml places them."""
    header = header_of(sheet, ("thickness", "components") if table == "thickness" else (table,), rule)
    found = _found(table, origin, header, rule) if header else None
    return found if found and (found.header.score or found.meanings) else None


def recognise(sheet: Sheet, named: tuple[str, str] | None, rule: FileRule) -> Found | None:
    """By its name, if its headers bear that out; else by its headers."""
    by_name = read_as(sheet, *named, rule) if named else None
    if by_name and _is_borne_out(by_name):
        return by_name
    header = header_of(sheet, (), rule)
    table = _by_headers({name: _found(name, "", header, rule) for name in INPUT_TABLES}) if header else None
    if table is None:
        return by_name if by_name and _adds_to_register(by_name) else None
    found = read_as(sheet, table, "its headers", rule)
    return None if found and _has_only_points(sheet, found) else found


def _found(table: str, origin: str, header: Header, rule: FileRule) -> Found:
    def named_with(*tables: str) -> Found:
        words = vocabulary(*tables, entries=rule.columns)
        fields, joins = place_columns(name_columns(header.stacks, words), header.stacks, words, rule)
        return Found(INPUT_TABLES[table], origin, header, words, fields, joins)

    if table == "thickness":
        both = named_with("thickness", "components")
        if rule.also_register or "in_service_date" in both.meanings:
            return both
    return named_with(table)


def _adds_to_register(found: Found) -> bool:
    ids = found.meanings & set(ID_LABELS)
    return found.table.name == "components" and bool(ids) and bool(found.meanings - ids)


def _has_only_points(sheet: Sheet, found: Found) -> bool:
    """Any log or tally may have `Point 1` or `North` over its counts. A survey also says what was measured."""
    if any(each.column is not GRID_POINT or each.origin == SETTINGS for each in found.all_fields if each.is_used):
        return False
    labels = labels_above(sheet.top(found.header.first_named_row), found.words)
    return not any(label.meaning in ID_LABELS for label in labels)


def _is_borne_out(found: Found) -> bool:
    """A workbook or folder named after one table may hold others, and cover sheets."""
    meanings = found.meanings
    match found.table.name:
        case "thickness":
            return any(field.is_reading for field in found.fields)
        case "components":
            return not meanings.isdisjoint(ID_LABELS) and bool(meanings & {"component_type", "in_service_date"})
        case "inspections":
            return not meanings.isdisjoint(("mechanism", "effectiveness"))
    required = _required(found.table) - {"component_id"}
    share_named = count_named(found.all_fields) / max(1, sum(bool(field.header) for field in found.fields))
    return required <= meanings and share_named >= 0.5


def _by_headers(readings: Mapping[str, Found]) -> str | None:
    """The first table that the headers point to. A study's key word yields to a table that explains more of them."""
    candidates = list(_candidates(readings))
    main = next((name for name in candidates if name in _MAIN_TABLES), None)
    if main is None:
        return next(iter(candidates), None)
    first = readings[candidates[0]]
    lead = count_named(first.fields) - count_named(readings[main].fields)
    return candidates[0] if lead > 0 or (lead == 0 and _required(first.table) <= first.meanings) else main


def _required(table: Table) -> set[str]:
    return {column.name for column in table.columns if column.required}


def _candidates(readings: Mapping[str, Found]) -> Iterator[str]:
    yield from (name for name, found in readings.items() if found.table.known_by in found.meanings)
    thickness, register = readings["thickness"], readings["components"].meanings
    if "cml_id" in thickness.meanings or any(field.is_reading for field in thickness.fields):
        yield "thickness"
    if not register.isdisjoint(ID_LABELS) and len(register - set(ID_LABELS)) >= FEWEST_REGISTER_COLUMNS:
        yield "components"
    if {"mechanism", "method"} <= readings["inspections"].meanings:
        yield "inspections"
    for name, found in readings.items():
        # A tag and a date beside unknown headers are as likely to be a survey as a list of failures.
        named = count_named(found.fields)
        is_distinct = named > count_named(thickness.fields) or named == sum(bool(each.header) for each in found.fields)
        if len(_required(found.table)) >= 2 and _required(found.table) <= found.meanings and is_distinct:
            yield name
