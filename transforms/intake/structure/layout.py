"""Settle which columns are used, and give each column of readings its date."""

import re
from dataclasses import dataclass, replace

import polars as pl

from transforms.intake.log import SheetLog, columns_line
from transforms.intake.structure.fields import READING, SURVEY, Field, name_columns, survey_day
from transforms.intake.structure.recognise import Found
from transforms.intake.structure.vocabulary import (
    AMBIGUOUS,
    GRID_POINT,
    IGNORE,
    INITIAL,
    INITIAL_DATE,
    LOCATION,
    PREVIOUS,
    PREVIOUS_DATE,
    SETTINGS,
    THICKNESS_UNIT,
    unit_in,
    vocabulary,
)
from transforms.intake.text import fold, is_mark, quoted, without_accents
from transforms.registry.inputs.components import COMPONENTS
from transforms.registry.units import find_unit, split_name

_OWN_DATES = {PREVIOUS.name: PREVIOUS_DATE.name, INITIAL.name: INITIAL_DATE.name}
_DATES = ("date", *_OWN_DATES.values())
_TABLES_OF_COMPONENTS = ("components", "inspections", "cml_aliases")
# Sides, compass points and clock times that are no known spelling of a point.
_LIKE_A_POINT = re.compile(
    r"(?i)left|right|kiri|kanan|izquierda|derecha|esquerda|direita|links|rechts|middle|cent(er|re)|intrados|extrados"
    r"|[sw]|[ns][ew]|(north|south)[ -]?(east|west)|(1899-12-3[01] )?[0-9]{1,2}:[03]0(:00)?"
)


@dataclass(frozen=True)
class Layout:
    """`dates` gives the date column of each column of readings that has one, by position."""

    name: str
    fields: list[Field]
    dates: dict[int, Field]

    @property
    def readings(self) -> list[Field]:
        return [field for field in self.fields if field.is_reading]


def settle_layout(found: Found, cells: pl.DataFrame, log: SheetLog) -> Layout:
    fields = [_judged_by_cells(field, found, cells[field.key], log) for field in found.fields]
    if found.table.name != "thickness":
        return Layout("a row per record", fields, {})
    dates = _pair_dates(fields)
    has_cml = "cml_id" in found.meanings
    for at, field in enumerate(fields):
        if field.meaning in _OWN_DATES and at not in dates:
            fields[at] = _unused(field, "has no date column of its own", "Add one, headed Previous date", log)
        elif field.meaning in _DATES and field not in dates.values() and any(each.is_reading for each in fields):
            fields[at] = _unused(field, "is the date of no column of readings", "Check that the right one is", log)
        elif field.column is LOCATION and has_cml:
            fields[at] = replace(field, column=IGNORE)
    layout = Layout(_layout_name(fields), fields, dates)
    if not layout.readings:
        _refuse_no_readings(found, log)
    return layout


def _judged_by_cells(field: Field, found: Found, cells: pl.Series, log: SheetLog) -> Field:
    """Some headers mean what they say only if their cells agree."""
    if field.column is AMBIGUOUS:
        remedy = f"Rename it, or say what it is in a [[files]] block: {columns_line(field.header, '...')}"
        return _unused(field, "can mean more than one thing", remedy, log)
    if cells.null_count() == cells.len() or field.origin == SETTINGS:
        return field
    if field.column is None:
        if not field.header:
            return _unused(field, "has cells but no header", "Check that no row is shifted, or add a header", log)
        if _is_stray_readings(field, found):
            remedy = "If it holds readings, copy them to a file or sheet named thickness"
            _unused(field, f"names readings, but the table is {found.table.name}", remedy, log)
        elif guess := found.words.near_miss(field.header):
            _unused(field, f"is not a known header, though it is like {guess}", "If it is that, rename it", log)
        elif parent := _known_parent(field, found):
            remedy = f"Rename it, or say what it is in a [[files]] block: {columns_line(field.header, '...')}"
            _unused(field, f"stands under a header for {parent}, but is no known name or unit", remedy, log)
        elif _stands_among_readings(field, found):
            remedy = f"If it holds readings, say so in a [[files]] block: {columns_line(field.header, 'thickness')}"
            _unused(field, "stands among the readings, but is no known point or date", remedy, log)
    elif field.column.name == "status" and field.column.choices:
        given = {fold(cell) for cell in cells.drop_nulls().unique() if not is_mark(cell)}
        if given and given.isdisjoint(field.column.choices):
            return _unused(field, f"holds none of {', '.join(field.column.choices)}", "Use those codes", log)
    elif field.column is THICKNESS_UNIT or (field.meaning == "unit" and found.is_also_register):
        if any((unit := find_unit(cell)) and unit.quantity == "length" for cell in cells.drop_nulls().unique()):
            return replace(field, column=THICKNESS_UNIT)
        if found.is_also_register:
            return replace(field, column=COMPONENTS.column("unit"))
        # `Unit` is often the process unit. A column that is plainly for thickness units keeps its bad cells.
        if "thick" not in fold(field.header):
            return _unused(field, "holds no unit of thickness", "If it should, write mm, in or mils", log)
    return field


def _is_stray_readings(field: Field, found: Found) -> bool:
    if found.table.name not in _TABLES_OF_COMPONENTS:
        return False
    stacks = [found.header.stacks[field.position]]
    return name_columns(stacks, vocabulary("thickness"))[0].column is READING


def _known_parent(field: Field, found: Found) -> str | None:
    """The column of numbers that the cell just above an unknown header names."""
    stack = found.header.stacks[field.position]
    name = found.words.name(stack[-2]) if len(stack) > 1 else None
    return split_name(name.column.name)[0] if name and name.column.kind == "number" else None


def _stands_among_readings(field: Field, found: Found) -> bool:
    """One mistyped header in a grid may hide the thinnest point."""
    stem = unit_in(found.header.stacks[field.position][-1])[0]
    if found.table.name == "thickness" and _LIKE_A_POINT.fullmatch(without_accents(stem)):
        return True
    beside = [each for each in found.fields if abs(each.position - field.position) == 1 and each.is_reading]
    if any(each.column is GRID_POINT or each.column is SURVEY for each in beside):
        return len(beside) == 2 or any(char.isdigit() for char in field.header)
    return found.table.name == "thickness" and survey_day(unit_in(field.header)[0], found.words) is not None


def _unused(field: Field, why: str, remedy: str, log: SheetLog) -> Field:
    log.warn("ambiguous_header", f"{quoted(field.title)} {why}, so it was not used. {remedy}.", field.title)
    return replace(field, column=AMBIGUOUS)


def _pair_dates(fields: list[Field]) -> dict[int, Field]:
    readings = [field for field in fields if field.is_reading and field.day is None]
    plain = [field for field in fields if field.meaning == "date"]
    dates = {}
    for reading in readings:
        own = [field for field in fields if field.meaning == _OWN_DATES.get(reading.meaning or "", "")]
        if len(own) > 1:
            dates[reading.position] = _beside(reading, own, readings) or own[0]
        elif own:
            dates[reading.position] = own[0]
    readings = [reading for reading in readings if reading.position not in dates]
    for reading in readings:
        is_current = reading.meaning not in _OWN_DATES
        day = _beside(reading, plain, readings) if len(plain) > 1 else plain[0] if plain and is_current else None
        if day:
            dates[reading.position] = day
    return dates


def _beside(reading: Field, dates: list[Field], readings: list[Field]) -> Field | None:
    """The date to the right, or to the left if a date comes first. Another survey's readings may not lie between."""
    is_date_first = dates[0].position < readings[0].position
    side = [field for field in (*dates, *readings) if (field.position < reading.position) == is_date_first]
    is_current = reading.meaning not in _OWN_DATES
    for field in sorted(side, key=lambda field: abs(field.position - reading.position)):
        if not field.is_reading:
            return field
        is_same_survey = field.meaning not in _OWN_DATES if is_current else field.column is reading.column
        if not is_same_survey:
            break
    return None


def _layout_name(fields: list[Field]) -> str:
    readings = [field for field in fields if field.is_reading]
    if any(field.column is GRID_POINT for field in readings):
        return "grid"
    if any(field.column is SURVEY or field.day for field in readings):
        return "wide"
    return "long" if [field.column for field in readings] in ([READING], []) else "pairs"


def _refuse_no_readings(found: Found, log: SheetLog) -> None:
    headers = [field.header for field in found.fields if field.header]
    unused = [field for field in found.fields if field.header and not field.is_used]
    near = (field for field in unused if vocabulary("thickness").near_miss(field.header) == READING.name)
    guess = next(near, None) or next((field for field in unused if field.column is AMBIGUOUS), None)
    log.refuse(
        f"no column is known to hold the readings. Its headers are {', '.join(map(quoted, headers))}.",
        f"{columns_line(guess.header if guess else 'HEADER', 'thickness')}  # if that column holds them",
    )
