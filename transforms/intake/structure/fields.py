"""The meaning of each column, from the stack of header cells above it."""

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
    Name,
    Vocabulary,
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
    def is_reference(self) -> bool:
        """A work pack's survey sheet shows earlier results beside the cells to fill in."""
        return self.header.startswith(REFERENCE_COLUMN)

    @property
    def title(self) -> str:
        return self.header or f"column {column_letter(self.position)}"


def name_columns(stacks: Sequence[Stack], words: Vocabulary) -> list[Field]:
    fields = [_field(at, stack, words) for at, stack in enumerate(stacks)]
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
    return is_bracketed or is_format or (find_unit(text) is not None and fold(text) != "min")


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
    if name is None or name.origin != "rbi.toml":
        name = _name(parents, child, note, words)
    day = None
    if "thickness" in words.tables:
        name, day = _as_reading(name, parents, child, note, words)
    if name is None:
        return Field(position, header)
    if name.origin == "rbi.toml" or not parents:
        header = header if name.origin == "rbi.toml" or note else " ".join(shown(child).split())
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
    tails = [" ".join(reversed(tails)), *tails] if len(tails) > 1 else tails
    for parent in filter(None, tails):
        own_unit = child[len(stem) :] if unit and child.startswith(stem) else ""
        for text in (f"{parent} {child}", f"{stem if own_unit else child} {parent}{own_unit}"):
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
    day = None
    if name is None and parse_day(stem):
        unit = unit or (find_unit(note) if note else None)
        odd_unit = unit.name if unit and not fits(unit, SURVEY) else None
        name, day = Name(SURVEY, "a date", stem, None if odd_unit else unit, odd_unit), stem
    if name is None or name.origin == "rbi.toml" or not parents:
        return name, day
    if name.column is READING or name.column is GRID_POINT:
        day = next((stem for parent in reversed(parents) if parse_day(stem := unit_in(parent)[0])), None)
    if name.column is GRID_POINT or name.column is SURVEY:
        above, unit_above = words.name(parents[-1]), unit_in(parents[-1])[1]
        if (above and above.column is IGNORE) or (unit_above and unit_above.quantity == "corrosion rate"):
            return replace(name, column=IGNORE), None
        if above and above.column in (PREVIOUS, INITIAL) and name.column is GRID_POINT:
            return replace(name, column=above.column), None
        if above and above.column.kind == "number" and above.column not in READING_COLUMNS:
            return replace(name, column=AMBIGUOUS), None
    return name, day
