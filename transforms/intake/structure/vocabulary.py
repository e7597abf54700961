"""What one header's text means in a table."""

import csv
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from pathlib import Path

from transforms.findings.refusal import nearest
from transforms.intake.text import fold
from transforms.registry.inputs import INPUT_TABLES
from transforms.registry.model import Column
from transforms.registry.units import Unit, find_unit, fits, split_name, unit_of
from transforms.settings.files import lettered_position

SYNONYMS = Path(__file__).parents[1] / "header_synonyms.csv"
LONGEST_HEADER = 200
# Two origins of a column's meaning that later steps act on.
SETTINGS = "rbi.toml"
BUILT = "the date of construction"
_BUILT_SPELLINGS = (
    *("Year Built", "Date of Construction", "Tahun Konstruksi"),
    *("Año de Construcción", "Ano de Construção", "Baujahr"),
)

# Columns that files have and the tables do not: each is folded into a table's own columns.
EQUIPMENT = Column("equipment_id", "id", "The vessel, line or tank")
PART = Column("part", "id", "The part of the equipment")
LOCATION = Column("location", "id", "Stands in for the CML")
THICKNESS_UNIT = Column("thickness_unit", "text", "The unit of the row's readings")
GRID_POINT = Column("grid_point_mm", "number", "Readings at one point")
PREVIOUS = Column("previous_thickness_mm", "number", "The reading before")
INITIAL = Column("initial_thickness_mm", "number", "The first reading")
PREVIOUS_DATE = Column("previous_date", "date", "The day of the reading before")
INITIAL_DATE = Column("initial_date", "date", "The day of the first reading")
SIZE = Column("size", "text", "The nominal pipe size")
AMBIGUOUS = Column("ambiguous", "text", "A header that has several meanings")
IGNORE = Column("ignore", "text", "A header that is known, and not needed")
_HELPERS = {
    "thickness": (LOCATION, THICKNESS_UNIT, GRID_POINT, PREVIOUS, INITIAL, PREVIOUS_DATE, INITIAL_DATE),
    "components": (SIZE,),
}
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_UNIT_LEAD = re.compile(r"(?i)[\s(\[,_]*(?:/|(?:in|en|em|dalam)[\s_])(.+)")
# Brackets that say how to fill a cell in, or name the money, and so change no meaning.
HINT = re.compile(r"(?i:.*(dd|yy|jj|aa).*|[-–]*|y(es)? ?/ ?no?|optional|\d+ ?(to|-) ?\d+)|[A-Z]{3}|[$€£]")


@dataclass(frozen=True)
class Name:
    column: Column
    origin: str
    # The header without its unit.
    stem: str = ""
    unit: Unit | None = None
    # What stands where the unit should, and is not a unit of this column.
    odd_unit: str | None = None


class Vocabulary:
    """The headers of some tables, the first table's winning. `entries` are the `columns` of rbi.toml."""

    def __init__(self, tables: tuple[str, ...], entries: Mapping[str, str]) -> None:
        self.tables = tables
        self._names = _names_of(tables)
        self._entries = {
            fold(header) or header.strip(): replace(name, origin=SETTINGS)
            for header, meaning in entries.items()
            if lettered_position(header) is None and (name := self.contract_name(meaning))
        }
        self.spellings = [key for key, name in self._names.items() if name.column not in (AMBIGUOUS, GRID_POINT)]
        self._all_text = " ".join((*self._names, *self._entries))
        self.name = lru_cache(maxsize=16384)(self._name)

    def contract_name(self, text: str) -> Name | None:
        """What a name in rbi.toml means. Unlike a header, it is never renamed by `columns`."""
        return _look_up(text, self._names)

    def has_word_of(self, text: str) -> bool:
        """Whether the text's first word is part of any header. A letter or two always are, so then all of it."""
        word = re.search(r"[^\W\d_]+", text)
        if word is None or fold(word[0]) not in self._all_text:
            return False
        if len(word[0]) > 2:
            return True
        stem = fold(_BRACKETS.sub("", unit_in(text)[0]))
        return stem in self._all_text or _numbered(stem) in self._all_text

    def _name(self, text: str) -> Name | None:
        if len(text) > LONGEST_HEADER:
            return None
        if self._entries and (entry := self._entry(text)):
            return entry
        return _look_up(text, self._names) or _in_two_languages(text, self._names)

    def _entry(self, text: str) -> Name | None:
        splits = list(_unit_splits(text))
        for key in (text, *(stem for stem, _ in splits)):
            if entry := self._entries.get(fold(key) or key):
                stem, unit = next(((s, u) for s, u in splits if fits(u, entry.column)), (text, None))
                return replace(entry, stem=stem, unit=entry.unit or unit)
        return None

    def near_miss(self, text: str) -> str | None:
        """The column that an unknown header may have been meant for."""
        stems = (text, _BRACKETS.sub("", text), *(stem for stem, _ in _unit_splits(text)))
        keys = [key for key, name in self._names.items() if name.column not in (AMBIGUOUS, IGNORE, GRID_POINT)]
        for stem in dict.fromkeys(map(fold, stems)):
            if 3 < len(stem) < LONGEST_HEADER and (key := nearest(stem, keys, cutoff=0.87)):
                return self._names[key].column.name
        return None


@lru_cache(maxsize=256)
def _vocabulary(tables: tuple[str, ...], entries: tuple[tuple[str, str], ...]) -> Vocabulary:
    return Vocabulary(tables, dict(entries))


def vocabulary(*tables: str, entries: Mapping[str, str] | None = None) -> Vocabulary:
    """With no table named, that of all tables."""
    every = ("thickness", *(name for name in INPUT_TABLES if name != "thickness"))
    return _vocabulary(tables or every, tuple((entries or {}).items()))


def header_unit(text: str) -> Unit | None:
    """A unit as it follows a name: also `in mm`, `en pulgadas` and `/mm`."""
    if unit := find_unit(text):
        return unit
    unit = find_unit(lead[1]) if (lead := _UNIT_LEAD.fullmatch(text)) else None
    return unit if unit and not (unit.quantity == "time" and "/" in text) else None


def unit_in(text: str) -> tuple[str, Unit | None]:
    """A header that may name nothing, as its stem and the unit that it holds."""
    bracketed = ((_BRACKETS.sub(" ", text).strip(), header_unit(inside)) for inside in _BRACKETS.findall(text))
    return next(((stem, unit) for stem, unit in (*bracketed, *_unit_splits(text)) if unit), (text, None))


@cache
def _synonyms() -> list[dict[str, str]]:
    with SYNONYMS.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@cache
def _names_of(tables: tuple[str, ...]) -> dict[str, Name]:
    """Every folded header. A table's own names beat its aliases, which beat the shared spellings."""
    own = [column for table in tables for column in INPUT_TABLES[table].columns]
    helpers = [helper for table in tables for helper in _HELPERS.get(table, ())]
    helpers += [EQUIPMENT, PART] if any(column.name == "component_id" for column in own) else []
    names: dict[str, Name] = {}
    stems: dict[str, Column] = {}
    for columns in (own, [*helpers, IGNORE]):
        for column in columns:
            unit = split_name(column.name)[1] if unit_of(column) else None
            names.setdefault(fold(column.name), Name(column, "its name", unit=unit))
        for column in columns:
            stem = split_name(column.name)[0] if unit_of(column) else column.name
            stems.setdefault(stem, column)
            names.setdefault(fold(stem), Name(column, "its name"))
        for column in columns:
            for alias in column.aliases:
                unit = next((unit for _, unit in _unit_splits(alias) if fits(unit, column)), None)
                names.setdefault(fold(alias), Name(column, "a known spelling", unit=unit))
    stems[AMBIGUOUS.name] = AMBIGUOUS
    for scope in (*tables, "any"):
        for row in _synonyms():
            if row["table"] == scope and row["column"] in stems:
                key = _numbered(fold(row["spelling"].replace("#", "0"))) if "#" in row["spelling"] else None
                origin = BUILT if row["spelling"] in _BUILT_SPELLINGS else "a known spelling"
                names.setdefault(key or fold(row["spelling"]), Name(stems[row["column"]], origin))
    return names


def _numbered(key: str) -> str:
    return re.sub(r"[0-9]+([.,][0-9]+)?", "#", key)


def _look_up(text: str, names: Mapping[str, Name]) -> Name | None:
    def known(stem: str) -> Name | None:
        return names.get(fold(stem)) or names.get(_numbered(fold(stem)))

    # Folding drops % and ", so such a header is split before it is tried whole.
    whole = known(text)
    for stem, unit in _unit_splits(text) if whole is None or re.search("[%\"”″']", text) else ():
        name = known(stem)
        if name and (name.column in (AMBIGUOUS, IGNORE, SIZE) or (name.unit is None and fits(unit, name.column))):
            return replace(name, stem=stem, unit=unit)
    if whole:
        return replace(whole, stem=text)
    for bracket in _BRACKETS.finditer(text):
        inside, stem = bracket[1].strip(), f"{text[: bracket.start()]} {text[bracket.end() :]}".strip()
        if (
            name := _look_up(f"{inside} {stem}", names)
            if not header_unit(inside) and not _BRACKETS.search(stem)
            else None
        ):
            return name
        if name := known(stem):
            return _with_bracket(replace(name, stem=stem), inside)
    return None


def _in_two_languages(text: str, names: Mapping[str, Name]) -> Name | None:
    """`Tebal / Thickness (mm)`: two spellings of one column."""
    for gap in re.finditer(r"[/\n]", text):
        first, second = (_look_up(half.strip(), names) for half in (text[: gap.start()], text[gap.end() :]))
        if first and second and first.column is second.column and first.column is not GRID_POINT:
            if first.unit and second.unit and first.unit != second.unit:
                return None
            return first if first.unit or first.odd_unit else second
    return None


def _with_bracket(name: Name, inside: str) -> Name | None:
    unit = header_unit(inside)
    if unit and fits(unit, name.column) and name.unit in (None, unit):
        return replace(name, unit=unit)
    has_unit = unit_of(name.column) is not None and split_name(name.column.name)[1] is not None
    if has_unit:
        return name if inside in ("", "-") else replace(name, odd_unit=inside)
    is_free = name.column.kind not in ("number", "numbers", "integer", "date")
    return name if is_free or HINT.fullmatch(inside) else None


def _unit_splits(text: str) -> Iterator[tuple[str, Unit]]:
    """Each way to part a header into a stem and a closing unit, the longest unit first."""
    for gap in re.finditer(r"(?<=[^\W_])(?=[\W_º])|(?<=[a-z])(?=[A-Z])|(?<=°)(?=[\W_])", text):
        if len(text) - gap.start() < 30 and (unit := header_unit(text[gap.start() :])):
            stem = text[: gap.start()]
            yield stem, unit
