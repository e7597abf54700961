"""One column of text, read as a registry column."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import polars as pl

from rbi_core.constants import Constants
from rbi_core.workings import shown as shown_value
from transforms.findings.refusal import nearest
from transforms.intake.text import STORED_POINT, fold, is_mark, shown
from transforms.intake.values.dates import iso_dates, parse_day, without_times
from transforms.intake.values.numbers import (
    VALUE_BREAK,
    BadCell,
    DecimalMark,
    decimal_marks_shown,
    parse_number,
    parse_numbers,
    plain_numbers,
)
from transforms.registry.inputs.components import COMPONENTS
from transforms.registry.inputs.inspections import INSPECTIONS
from transforms.registry.inputs.thickness import THICKNESS
from transforms.registry.model import DTYPES, Column
from transforms.registry.units import Unit, fits, unit_of
from transforms.settings.files import DateOrder

REMARK_SCHEMA = pl.Schema({"at": pl.UInt32, "value": pl.String, "is_bad": pl.Boolean, "message": pl.String})
NO_REMARKS = REMARK_SCHEMA.to_frame()
FLAGS = {
    **dict.fromkeys(("yes", "y", "true", "1", "x", "ya", "si", "sim", "ja", "oui", "wahr", "verdadero"), True),
    **dict.fromkeys(("no", "n", "false", "0", "tidak", "nao", "nein", "non", "falsch", "falso"), False),
}
# NA may be nozzle A, or North America.
_NAMING_IDS = ("component_id", "equipment_id", "part", "cml_id", "old_cml_id", "location", "site", "unit", "point")
_LARGEST_COUNTS = ("operating_pressure_kpag", "design_pressure_kpag")
_BELONGS_ELSEWHERE = {("mechanism", "internal"): " Internal inspections belong in `examinations`."}
# Loose accents and odd spaces cannot be seen, and ="007" is how an export keeps Excel from making it 7.
_DISGUISED = rf"[{STORED_POINT}\u0300-\u036f\xa0\u202f]|^=\""
_MAYBE_ODD = rf"^[nN][/.]?[aArR]\.?$|^[-–—?#]|{_DISGUISED}"

# A value, the assumption that it rests on, and whether the cell gave its own unit.
Reading = tuple[object, str | None, bool]


@dataclass(frozen=True)
class Notation:
    """How a file writes its values. `decimal_mark` is None if it uses both."""

    decimal_mark: DecimalMark | None = "."
    date_order: DateOrder | None = None


@dataclass(frozen=True)
class Parsed:
    """`remarks` are the cells that are bad or rest on an assumption, by position.

    A number is as typed until `converted`, unless it is marked in `has_unit`: then it is already in the column's unit.
    """

    values: pl.Series
    remarks: pl.DataFrame = field(default_factory=lambda: NO_REMARKS)
    has_unit: pl.Series | None = None
    # What `converted` has multiplied the typed numbers by.
    scale: float | pl.Series = 1.0

    @property
    def bare(self) -> pl.Series:
        """The values whose cells gave no unit; the others are null."""
        return self.values if self.has_unit is None else self.values.set(self.has_unit, None)

    def converted(self, scale: float | pl.Series, offset: float = 0.0) -> "Parsed":
        if isinstance(scale, float) and scale == 1 and offset == 0:
            return self
        if isinstance(self.values.dtype, pl.List):
            assert isinstance(scale, float)
            return replace(self, values=self.values.list.eval((pl.element() * scale + offset).round_sig_figs(14)))
        # Rounding takes away the noise of the conversion, which could put 100 % just above 1.
        values = (self.values * scale + offset).round(10) if offset else (self.values * scale).round_sig_figs(14)
        values = values if self.has_unit is None else self.values.zip_with(self.has_unit, values)
        return replace(self, values=values, scale=scale)


def parse_cells(text: pl.Series, column: Column, notation: Notation, constants: Constants) -> Parsed:
    parsed = _parse_kind(text, column, notation, constants)
    may_be_filled = column.default is not None or column in COMPONENTS.columns
    may_be_filled |= bool(column.when_blank) and column in (*THICKNESS.columns, *INSPECTIONS.columns)
    if not may_be_filled or parsed.values.null_count() == text.null_count():
        return parsed
    # A blank may take a value in silence. A question mark or a broken formula is a doubt.
    cells = pl.DataFrame({"value": text, "parsed": parsed.values}).with_row_index("at")
    doubts = cells.filter(pl.col("parsed").is_null(), pl.col("value").str.contains(r"^[?#]"))
    default = "" if column.default is None else f", whose default is {shown_value(column.default)}"
    message = pl.lit(f"It is no value, so it counts as a blank{default}. Give the real one.")
    remarks = doubts.join(parsed.remarks, on="at", how="anti").select("at", "value", is_bad=False, message=message)
    return replace(parsed, remarks=pl.concat([parsed.remarks, remarks]))


def _parse_kind(text: pl.Series, column: Column, notation: Notation, constants: Constants) -> Parsed:
    dtype = DTYPES[column.kind]
    match column.kind:
        case "id" | "text":
            return Parsed(as_names(text, column.name))
        case "number":
            mark = notation.decimal_mark or _only_mark(text)
            return _parse_rest(text, plain_numbers(text, mark), lambda cell: _number(cell, column, mark))
        case "integer":
            return _parse_rest(text, text.cast(dtype, strict=False), lambda cell: _integer(cell, notation))
        case "numbers":
            return _parse_rest(text, _nulls(text, dtype), lambda cell: _numbers(cell, notation))
        case "date":
            days = iso_dates(text)
            if days.null_count() > text.null_count():
                text = without_times(text)
            return _parse_rest(text, days, lambda cell: _day(cell, notation.date_order))
        case "flag":
            return _parse_rest(text, _nulls(text, dtype), _flag)
        case "code":
            return _parse_rest(text, _nulls(text, dtype), _code_reader(column, constants))


def as_names(text: pl.Series, column: str) -> pl.Series:
    """Ids and free text stay as they are spelt, but a mark is no value."""
    distinct = text.unique()
    odd = distinct.filter(distinct.str.contains(_MAYBE_ODD)).to_list()
    marks = [cell for cell in odd if is_mark(cell) and not (cell.isalpha() and column in _NAMING_IDS)]
    if marks:
        text = text.replace(marks, [None] * len(marks))
    if not any(re.search(_DISGUISED, cell) for cell in odd):
        return text
    text = text.str.replace(STORED_POINT, ".", literal=True).str.replace('^="([^"]+)"$', "${1}")
    return text.str.replace_all("[\xa0\u202f]", " ").str.normalize("NFC")


def _nulls(text: pl.Series, dtype: pl.DataType) -> pl.Series:
    return pl.Series(dtype=dtype).clear(text.len())


def _parse_rest(text: pl.Series, plain: pl.Series, read: Callable[[str], Reading]) -> Parsed:
    """Read each distinct cell that the quick way left null."""
    if plain.null_count() == text.null_count():
        return Parsed(plain)
    is_left = plain.is_null()
    cells = text.filter(is_left).drop_nulls().unique()
    values, messages, bad, units = zip(*(_attempt(read, cell) for cell in cells), strict=True)
    which = text.replace_strict(cells, pl.int_range(cells.len(), eager=True), default=None, return_dtype=pl.UInt32)
    read_values = pl.Series(values, dtype=plain.dtype).gather(which)
    remarks = NO_REMARKS
    if any(messages):
        about = {"value": [shown(cell) for cell in cells], "is_bad": bad, "message": messages}
        remarks = pl.DataFrame(about)[which.fill_null(0)].with_row_index("at")
        remarks = remarks.filter(which.is_not_null(), pl.col("message").is_not_null())
    has_unit = pl.Series(units).gather(which).fill_null(False) if any(units) else None
    return Parsed(read_values.zip_with(is_left, plain), remarks, has_unit)


def _attempt(read: Callable[[str], Reading], cell: str) -> tuple[object, str | None, bool, bool]:
    if is_mark(cell):
        return None, None, False, False
    try:
        value, assumption, has_unit = read(cell)
    except BadCell as fault:
        return None, str(fault), True, False
    if cell.startswith("?") or cell.endswith("?"):
        return None, "The question mark puts it in doubt. Confirm the value, and take the mark away.", True, False
    return value, assumption, False, has_unit


def _only_mark(text: pl.Series) -> DecimalMark | None:
    marks = decimal_marks_shown([text])
    return marks.pop() if len(marks) == 1 else None


def _number(cell: str, column: Column, mark: DecimalMark | None) -> Reading:
    if column.name in _LARGEST_COUNTS and re.search(rf"{VALUE_BREAK}\W*\d", cell):
        return _largest(cell, column, mark)
    value, unit, assumption = parse_number(cell, mark)
    return (value, assumption, False) if unit is None else (_in_own_unit(value, unit, column), assumption, True)


def _largest(cell: str, column: Column, mark: DecimalMark | None) -> Reading:
    numbers = parse_numbers(cell, mark)
    if len({number.unit is None for number in numbers}) > 1:
        raise BadCell("It holds several values, and only some have a unit. Give a single value.")
    largest = max(_in_own_unit(value, unit, column) if unit else value for value, unit, _ in numbers)
    assumption = "It holds several values, and the largest was taken. Give the one that applies."
    return largest, assumption, numbers[0].unit is not None


def _in_own_unit(value: float, unit: Unit, column: Column) -> float:
    own = unit_of(column)
    if own is None and fold(column.name).endswith(fold(unit.name) or "%"):
        return value
    if own is None or not fits(unit, column):
        raise BadCell(f"{column.name} cannot be given in {unit.name}. Give the number in the column's unit.")
    scale, offset = unit.to(own)
    return round(value * scale + offset, 10) if offset else float(f"{value * scale:.14g}")


def _integer(cell: str, notation: Notation) -> Reading:
    value, unit, assumption = parse_number(cell, notation.decimal_mark)
    if unit is not None or not value.is_integer() or abs(value) > 2**53:
        raise BadCell("It is not a whole number. Give one, such as 2.")
    return int(value), assumption, False


def _numbers(cell: str, notation: Notation) -> Reading:
    numbers = parse_numbers(cell, notation.decimal_mark)
    if any(number.unit for number in numbers):
        raise BadCell("Give only numbers, split by semicolons, and put the unit in the header.")
    assumption = next((number.assumption for number in numbers if number.assumption), None)
    return [number.value for number in numbers], assumption, False


def _day(cell: str, order: DateOrder | None) -> Reading:
    day = parse_day(cell)
    if day is None:
        raise BadCell("It is not a date. Write it as 2025-12-31.")
    assumption = None
    if day.is_year_alone:
        assumption = "A year alone was taken as 1 January. Give the day, if it is known."
    elif order and day.order_shown not in (None, order):
        assumption = f"It can only be {day.under(order)}, though date_order is {order}. Check the file's other dates."
    return day.under(order), assumption, False


def _flag(cell: str) -> Reading:
    flag = FLAGS.get(fold(cell).removesuffix(".0"))
    if flag is None:
        raise BadCell("It is neither yes nor no. Give one of them.")
    return flag, None, False


def _code_reader(column: Column, constants: Constants) -> Callable[[str], Reading]:
    codes = column.codes(constants)
    exact = {code.casefold(): code for code in codes}
    certain = {fold(spelling): code for spelling, code in (*column.spellings.items(), *exact.items())}
    assumed = {fold(spelling): code for spelling, code in column.assumed_spellings.items()}

    def read(cell: str) -> Reading:
        if code := exact.get(cell.casefold()) or certain.get(fold(cell)):
            return code, None, False
        if code := assumed.get(fold(cell)):
            return code, f"It was taken as {code}. Write {code}, or the code that fits better.", False
        guess = nearest(cell[:100], codes, cutoff=0.75)
        hint = f" Did you mean {guess}?" if guess else ""
        advice = _BELONGS_ELSEWHERE.get((column.name, fold(cell)), "")
        raise BadCell(f"It is not a known {column.name}.{hint} Give one of: {', '.join(codes)}.{advice}")

    return read
