"""Which input table a sheet holds."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import PurePosixPath

from transforms.intake.formats.sheet import Sheet
from transforms.intake.structure.fields import Field, count_named, name_columns
from transforms.intake.structure.header import Header, find_header
from transforms.intake.structure.labels import ID_LABELS
from transforms.intake.structure.vocabulary import Vocabulary, vocabulary
from transforms.registry.inputs import INPUT_TABLES
from transforms.registry.model import Table

FEWEST_REGISTER_COLUMNS = 3
_MAIN_TABLES = ("cml_aliases", "inspections", "thickness", "components")


@dataclass(frozen=True)
class Found:
    table: Table
    origin: str
    header: Header
    words: Vocabulary
    fields: list[Field]

    @property
    def meanings(self) -> set[str]:
        return {field.meaning for field in self.fields if field.meaning}

    @property
    def is_also_register(self) -> bool:
        return self.table.name == "thickness" and "in_service_date" in self.meanings


def table_named(name: str | None) -> str | None:
    """The table whose name starts this one. `Inspection summary` is not `inspections`."""
    words = re.sub(r"[\W_]+", "_", (name or "").strip().lower())
    starting = [table for table in INPUT_TABLES if words.startswith((table, table.replace("_", "")))]
    return max(starting, key=len, default=None)


def table_of_path(file: str) -> tuple[str, str] | None:
    """The table that the file's name, or else its nearest folder's, stands for; and which of them it was."""
    for depth, part in enumerate(reversed(PurePosixPath(file).parts)):
        if table := table_named(part):
            return table, "the folder's name" if depth else "the file's name"
    return None


def read_as(sheet: Sheet, table: str, origin: str, entries: Mapping[str, str]) -> Found | None:
    """The sheet as this table, if it has a header that names two of its columns."""
    tables = ("thickness", "components") if table == "thickness" else (table,)
    header = find_header(sheet.head, sheet.merges, vocabulary(*tables, entries=entries))
    return _found(table, origin, header, entries) if header else None


def recognise(sheet: Sheet, named: tuple[str, str] | None, entries: Mapping[str, str]) -> Found | None:
    """By its name, if its headers bear that out; else by its headers."""
    by_name = read_as(sheet, *named, entries) if named else None
    if by_name and _is_borne_out(by_name):
        return by_name
    header = find_header(sheet.head, sheet.merges, vocabulary(entries=entries))
    if header is None:
        return None
    table = _by_headers({name: _found(name, "", header, entries) for name in INPUT_TABLES})
    return read_as(sheet, table, "its headers", entries) if table else None


def _found(table: str, origin: str, header: Header, entries: Mapping[str, str]) -> Found:
    def named_with(*tables: str) -> Found:
        words = vocabulary(*tables, entries=entries)
        return Found(INPUT_TABLES[table], origin, header, words, name_columns(header.stacks, words))

    if table == "thickness" and (both := named_with("thickness", "components")).is_also_register:
        return both
    return named_with(table)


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
    share_named = count_named(found.fields) / sum(bool(field.header) for field in found.fields)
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
