"""The meaning of each column, from the stack of header cells above it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

from transforms.intake.structure.vocabulary import (
    AMBIGUOUS,
    GRID_POINT,
    HINT,
    IGNORE,
    INITIAL,
    PREVIOUS,
    SETTINGS,
    Name,
    Vocabulary,
    header_unit,
    unit_in,
)
from transforms.intake.text import column_letter, fold, shown
from transforms.intake.values.dates import parse_day
from transforms.registry.inputs.thickness import THICKNESS
from transforms.registry.model import Column
from transforms.registry.units import Unit, find_unit, fits, split_name

READING = THICKNESS.column("thickness_mm")
SURVEY = Column("survey_mm", "number", "Readings of the day that heads the column")
READING_COLUMNS = (READING, GRID_POINT, SURVEY, PREVIOUS, INITIAL)

REFERENCE_COLUMN = "Ref: "
_NUMBERED = "a number under the readings"
# What may join a parent's word to its child's: Presión de Diseño, Auslegungsdruck.
_LINKS = (" ", " de ", "s ")
# Spellings of the readings that do not say which thickness they are.
_PLAIN_THICKNESS = (
    *("thk", "thickness", "wallthickness", "reading", "utreading", "measurement"),
    *("tebal", "ketebalan", "espesor", "espessura", "wanddicke", "wandstarke", "messwert"),
)

# The header cells of one column, from the top down.
Stack = tuple[str, ...]


@dataclass(frozen=True)
class Field:
    """One column of a sheet. `column` is None if it is not used."""

    position: int
    header: str
    column: Column | None = None
    origin: str = ""
    unit: Unit | None = None
    unit_origin: str = "the header"
    odd_unit: str | None = None
    point: str | None = None
    # The date that heads a column of readings.
    day: str | None = None

    @property
    def key(self) -> str:
        """Its name in the frame of cells."""
        return str(self.position)

    @property
    def meaning(self) -> str | None:
        return self.column.name if self.is_used and self.column else None

    @property
    def is_used(self) -> bool:
        return self.column is not None and self.column is not AMBIGUOUS and self.column is not IGNORE

    @property
    def is_reading(self) -> bool:
        return any(self.column is column for column in READING_COLUMNS)

    @property
    def is_name(self) -> bool:
        """Whether its cells name things, so that a number in them counts as it is shown."""
        return self.is_used and self.column is not None and (self.column.kind == "id" or self.meaning == "point")

    @property
    def is_cml(self) -> bool:
        return self.meaning in ("cml_id", "old_cml_id", "location")

    @property
    def is_reference(self) -> bool:
        """A work pack's survey sheet shows earlier results beside the cells to fill in."""
        return self.header.startswith(REFERENCE_COLUMN)

    @property
    def title(self) -> str:
        return self.header or f"column {column_letter(self.position)}"


def name_columns(stacks: Sequence[Stack], words: Vocabulary) -> list[Field]:
    fields = [_field(at, stack, words) for at, stack in enumerate(stacks)]
    # Points are numbered 1, 2, 3 or 0, 90, 180. Other numbers are the first record.
    numbers = [int(field.point) for field in fields if field.origin == _NUMBERED and field.point]
    if numbers and not (len(numbers) > 1 and numbers[0] <= 1 and numbers[0] < numbers[1]):
        fields = [Field(field.position, field.header) if field.origin == _NUMBERED else field for field in fields]
    is_wide = any(left.column is SURVEY and right.column is SURVEY for left, right in pairwise(fields))
    if not is_wide:
        fields = [Field(field.position, field.header) if field.column is SURVEY else field for field in fields]
    # One date above the readings may be any date. Several are those of the surveys.
    if not is_wide and len({field.day for field in fields if field.day}) < 2:
        fields = [replace(field, day=None) if field.day else field for field in fields]
    return fields


def count_named(fields: Sequence[Field]) -> int:
    return len({(field.meaning, fold(field.point or ""), field.day) for field in fields if field.is_used})


def is_unit_cell(text: str) -> bool:
    """Whether a header cell only says how the cells below are written."""
    is_bracketed = text.startswith(("(", "[")) and text.endswith((")", "]"))
    is_format = bool(HINT.fullmatch(text)) and ("/" in text or "-" in text or "." in text)
    return is_bracketed or is_format or (header_unit(text) is not None and fold(text) != "min")


# A campaign's files share their headers.
@lru_cache(maxsize=8192)
def _field(position: int, stack: Stack, words: Vocabulary) -> Field:
    header = " ".join(shown(" ".join(stack)).split())
    names, note = list(stack), None
    if len(names) > 1 and is_unit_cell(names[-1]) and not words.name(names[-1]):
        note = names.pop()
    if not names:
        return Field(position, header)
    *parents, child = names
    if child.startswith(REFERENCE_COLUMN):
        return Field(position, shown(child), IGNORE)
    name = words.name(header) if len(stack) > 1 else None
    if name is None or name.origin != SETTINGS:
        name = _name(parents, child, note, words)
    day = None
    if "thickness" in words.tables:
        name, day = _as_reading(name, parents, child, note, words)
    if name is None:
        return Field(position, header)
    if name.origin == SETTINGS or not parents:
        header = header if name.origin == SETTINGS or note else " ".join(shown(child).split())
    field = Field(position, header, name.column, name.origin, name.unit, odd_unit=name.odd_unit, day=day)
    if field.is_reading and name.column is not SURVEY:
        field = replace(field, point=" ".join(shown(name.stem or child).split()))
    above = (unit_in(f"- {parent}")[1] or find_unit(parent) for parent in reversed(parents))
    if name.unit is None and (unit := next((each for each in above if each and fits(each, name.column)), None)):
        return replace(field, unit=unit, unit_origin="the header above")
    return field


def _name(parents: list[str], child: str, note: str | None, words: Vocabulary) -> Name | None:
    """Parent and child together, in either order, and then the child alone."""
    stem, unit = unit_in(child)
    if note and unit and (own := words.name(child)) and own.unit:
        if find_unit(note) not in (None, own.unit):
            return replace(own, unit=None, odd_unit=f"{own.unit.name} over {note}")
        note = None
    suffix = f" ({note.strip('()[]')})" if note else ""
    # A date joins no name: `Reading` over `2019` is a survey, and not point 2019.
    tails = [] if parse_day(stem) else [_without_unit(parent) for parent in reversed(parents)]
    tails = [tail for tail in tails if not parse_day(tail)]
    # Nor do two numbers join: 334 under `tml-1` is a reading, and not point 1334.
    tails = [tail for tail in tails if not (stem[:1].isdigit() and re.search("[0-9]", tail))]
    tails = [" ".join(reversed(tails)), *tails] if len(tails) > 1 else tails
    for parent in filter(None, tails):
        own_unit = child[len(stem) :] if unit and child.startswith(stem) else ""
        pairs = ((parent, child), (stem if own_unit else child, parent + own_unit))
        for text in (link.join(pair) for link in _LINKS for pair in pairs):
            if (name := words.name(text + suffix)) and not name.odd_unit:
                return name
    name = words.name(child + suffix)
    # A note that is no unit says nothing about a column that has none.
    if note and (name is None or (name.odd_unit and not find_unit(note) and HINT.fullmatch(note))):
        bare = words.name(child)
        return bare if bare and split_name(bare.column.name)[1] is None else name
    return name


def _without_unit(parent: str) -> str:
    return "" if find_unit(parent) and fold(parent) != "min" else unit_in(parent)[0]


def _as_reading(
    name: Name | None, parents: list[str], child: str, note: str | None, words: Vocabulary
) -> tuple[Name | None, str | None]:
    """A date or a point names readings, unless the cell above says that they are something else."""
    stem, unit = unit_in(child)
    unit = unit or (header_unit(note) if note else None)
    above = words.name(parents[-1]) if parents else None
    is_open = name is None or (name.column is GRID_POINT and name.origin != SETTINGS)
    day = survey_day(stem, words) if is_open else None
    if day:
        name = _readings(SURVEY, "a date", stem, unit)
    elif name is None and above and above.column is READING and re.fullmatch("[0-9]{1,3}", stem):
        name = _readings(GRID_POINT, _NUMBERED, stem, unit)
    if name is None or name.origin == SETTINGS or not parents:
        return name, day
    if name.column is READING or name.column is GRID_POINT:
        day = next(filter(parse_day, (unit_in(parent)[0] for parent in reversed(parents))), None)
    own = words.name(child)
    # A name that parent and child make together has already heard the parent.
    is_child_alone = own is None or own.column is name.column or name.column is SURVEY
    if name.column in READING_COLUMNS and is_child_alone:
        parent, unit_above = unit_in(parents[-1])
        is_plain = fold(stem) in _PLAIN_THICKNESS
        above = above or (words.name(f"{parent} thickness") if is_plain else None)
        column = _column_by_parent(name.column, is_plain, above, unit_above)
        if column is not name.column:
            return replace(name, column=column), None
    return name, day


def _readings(column: Column, origin: str, stem: str, unit: Unit | None) -> Name:
    odd_unit = unit.name if unit and not fits(unit, column) else None
    return Name(column, origin, stem, None if odd_unit else unit, odd_unit)


def survey_day(stem: str, words: Vocabulary) -> str | None:
    """The date that a header is, or that stands beside a word for readings, as in `Thickness 2019`."""
    if parse_day(stem):
        return stem
    for gap in re.finditer(r"[\s_(]+", stem) if re.search("(19|20)[0-9]{2}", stem) else ():
        halves = (stem[: gap.start()], stem[gap.end() :].rstrip(")"))
        for word, day in (halves, halves[::-1]):
            if (name := words.name(word)) and name.column is READING and name.unit is None and parse_day(day):
                return day
    return None


def _column_by_parent(column: Column, is_plain: bool, above: Name | None, unit_above: Unit | None) -> Column:
    """`Current` under `Remaining life` is no reading, and `Thk` under `Required` is the required thickness."""
    if (above and above.column is IGNORE) or (unit_above and unit_above.quantity == "corrosion rate"):
        return IGNORE
    if above is None:
        return column
    is_other_number = above.column.kind == "number" and above.column not in READING_COLUMNS
    if column is GRID_POINT or column is SURVEY:
        is_earlier = above.column in (PREVIOUS, INITIAL) and column is GRID_POINT
        return above.column if is_earlier else AMBIGUOUS if is_other_number else column
    is_wall = above.column.name.endswith(("thickness_mm", "t_min_mm"))
    return above.column if is_plain and (is_wall or above.column is AMBIGUOUS) else column
