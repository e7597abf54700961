"""The slips that people make, drawn for each column from its declaration in the registry."""

from dataclasses import dataclass
from datetime import date

from rbi_core.constants import BUILT_IN
from tests.support.slips.plant import TABLES, Component
from transforms.registry.units import find_unit, unit_of

# The units whose numbers get typed under a header in SI.
OTHER_UNITS = {
    "mm": ("in", "m"),
    "m": ("ft", "mm"),
    "kPa": ("psi", "bar"),
    "MPa": ("ksi", "psi"),
    "C": ("F", "K"),
    "kg": ("t",),
    "m3": ("l",),
    "mm/yr": ("in/yr", "mpy"),
    "%": ("fraction",),
    "ppm": ("%",),
    "fraction": ("%",),
    "Pa s": ("cP",),
}


@dataclass(frozen=True)
class Slip:
    """In `table`, the `rows` are typed in place of the sound component's row number `row`."""

    sound: Component
    table: str
    row: int
    column: str
    kind: str
    rows: tuple[dict[str, str], ...]

    def __str__(self):
        was, typed = self.sound.rows[self.table][self.row].get(self.column), [row[self.column] for row in self.rows]
        return f"{self.table}.{self.column}, {self.kind}: {typed} for {was!r} in row {self.row} of {self.sound.name}"


def slips_in(sound):
    for name, table in TABLES.items():
        for number, row in enumerate(sound.rows[name]):
            yield Slip(sound, name, number, "component_id", "row twice", (row, row))
            yield Slip(sound, name, number, "component_id", "row lost", ())
            for column in table.columns:
                for kind, typed in _mistypings(column, row.get(column.name, ""), is_record=name != "components"):
                    if typed != row.get(column.name, ""):
                        yield Slip(sound, name, number, column.name, kind, (row | {column.name: typed},))


def _mistypings(column, text, is_record):
    if is_record and column.kind == "code":
        yield from (("another code", code) for code in column.codes(BUILT_IN))
    if not text:
        return
    yield from {"blank": "", "query": "?", "formula error": "#REF!"}.items()
    if column.kind in ("id", "text"):
        yield from {
            "look-alike": text.replace("}", "}.") if "}" in text else f"{text}.",
            "mistyped": f"{text}x",
        }.items()
        return
    yield from {"unreadable": "see note", "doubted": f"{text}?"}.items()
    if column.kind == "date":
        yield from _dates(date.fromisoformat(text))
    elif column.kind in ("code", "flag"):
        yield "unknown code", f"{text}zz"
    else:
        yield from _numbers(column, float(text), is_record)


def _dates(day):
    yield "impossible", f"{day.year}-02-31"
    yield "day for month", f"{day.year}-{day.day:02}-{day.month:02}"
    for years in (-100, -10, -1, 1, 10, 100):
        yield f"year {years:+}", day.replace(year=day.year + years).isoformat()


def _numbers(column, value, is_record):
    least = column.at_least if column.above is None else column.above
    if least is not None:
        yield "impossible", f"{least - 1:g}"
    if column.at_most is not None:
        yield "impossible", f"{column.at_most * 2:g}"
    if is_record:
        yield from {"point to the right": f"{value * 10:g}", "point to the left": f"{value / 10:g}"}.items()
    if own := unit_of(column):
        for other in OTHER_UNITS.get(own.name, ()):
            factor, addend = own.to(find_unit(other))
            yield f"in {other}", f"{value * factor + addend:.5g}"
