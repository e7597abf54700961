"""Facts that have no column: they come from rbi.toml, else a label above the header, else a cover sheet."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from transforms.intake.log import SheetLog, columns_line
from transforms.intake.structure.labels import ID_LABELS, Label
from transforms.intake.structure.layout import Layout
from transforms.intake.structure.recognise import Found
from transforms.intake.structure.vocabulary import SETTINGS, Name
from transforms.intake.text import STORED_POINT, quoted
from transforms.intake.values.dates import parse_day
from transforms.registry.ids import match_text
from transforms.registry.units import find_unit
from transforms.settings.files import FileRule

_EXAMPLES = {"date": '"YYYY-MM-DD"', "thickness_unit": '"mm"'}
_NEEDING_FACTS = ("thickness", "inspections")


@dataclass(frozen=True)
class Fact:
    name: Name
    text: str
    origin: str


def gather_facts(
    found: Found, layout: Layout, rule: FileRule, labels: Mapping[str, Sequence[Label]], log: SheetLog
) -> dict[str, Fact]:
    """`labels` are by where they stand, the nearest place first."""
    present = {field.meaning for field in layout.fields if field.meaning}
    if found.table.name == "thickness":
        is_dated = all(field.day or field.position in layout.dates for field in layout.readings)
        present = present | {"date"} if is_dated and layout.readings else present - {"date"}
        present |= {"date"} if not layout.readings and "date" in found.meanings else set()
        present |= {"cml_id"} if "location" in present else set()
    if "component_id" in present:
        present |= {"part"} if found.table.name == "components" else set(ID_LABELS)
    if "equipment_id" in present:
        present.add("component_id")

    facts = {}
    for key, value in rule.values.items():
        name = found.words.contract_name(key)
        if name and name.column.name not in present:
            facts[name.column.name] = Fact(name, as_text(value), SETTINGS)
    settled = present | set(facts) | ({"component_id"} if not set(facts).isdisjoint(ID_LABELS) else set())
    settled |= set(ID_LABELS) if "component_id" in facts else set()
    for meaning in _wanted(found):
        name = found.words.contract_name(meaning)
        values, place = _nearest(labels, meaning)
        if meaning in settled or name is None or not values:
            continue
        if len({_identity(meaning, value) for value in values}) > 1:
            log.refuse(f"its labels disagree on the {meaning}: {', '.join(map(quoted, values))}.", _line(meaning))
        facts[meaning] = Fact(name, values[0], place)
        settled |= set(ID_LABELS) if meaning == "component_id" else set()
    _refuse_missing(found, {field.meaning for field in layout.fields} | set(facts), "date" in present, facts, log)
    return facts


def _wanted(found: Found) -> list[str]:
    """What a label may give this table. A study's optional link to a component is never taken from one."""
    required = {column.name for column in found.table.columns if column.required}
    ids = list(ID_LABELS) if "component_id" in required else []
    return [*ids, *required & {"date"}, *(["cml_id"] if found.table.name == "thickness" else [])]


def _nearest(labels: Mapping[str, Sequence[Label]], meaning: str) -> tuple[list[str], str]:
    for place, candidates in labels.items():
        if values := list(dict.fromkeys(label.value for label in candidates if label.meaning == meaning)):
            return values, place
    return [], ""


def labelled_units(labels: Mapping[str, Sequence[Label]]) -> tuple[list[str], str]:
    """The different thickness units that the nearest labels give, and where those stand."""
    values, place = _nearest(labels, "thickness_unit")
    return list(dict.fromkeys(unit.name for value in values if (unit := find_unit(value)))), place


def _identity(meaning: str, value: str) -> object:
    day = parse_day(value) if meaning == "date" else None
    return match_text(value) if day is None else (day.dmy, day.mdy) if day.reads_both_ways else day.under(None)


def as_text(value: str | date | float | bool) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return repr(value).removesuffix(".0").replace(".", STORED_POINT) if isinstance(value, float) else str(value).strip()


def _line(meaning: str) -> str:
    return f"values = {{ {meaning} = {_EXAMPLES.get(meaning, quoted('...'))} }}"


def _refuse_missing(
    found: Found, given: set[str | None], is_dated: bool, facts: Mapping[str, Fact], log: SheetLog
) -> None:
    if found.table.name in (*_NEEDING_FACTS, "components") and given.isdisjoint(ID_LABELS):
        log.refuse(
            "no column or label says which component it is about, and a file's name is not taken for one. "
            "Name the column of ids under `columns`. Use `values` only if all its rows are about one component.",
            columns_line("HEADER", "component_id"),
            f"# {_line('component_id')}",
        )
    if found.table.name in _NEEDING_FACTS and not is_dated and "date" not in facts:
        log.refuse(
            "no column or label gives the date, and a file's name is not taken for one. "
            "Add a date column, or name its header under `columns`.",
            _line("date"),
        )
    if "date" in facts and parse_day(facts["date"].text) is None:
        log.refuse(f"the date {quoted(facts['date'].text)} from {facts['date'].origin} is not a date.", _line("date"))
