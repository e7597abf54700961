"""Synthetic components with sound records. Between them they reach every damage mechanism."""

import random
from dataclasses import dataclass
from datetime import date

from rbi_core.constants import BUILT_IN
from tests.support.slips.register import REGISTER
from transforms.registry.inputs import INPUT_TABLES

AS_OF = date(2025, 12, 31)
TABLES = {name: INPUT_TABLES[name] for name in ("components", "thickness", "inspections")}
SETTINGS = """
population_density_per_m2 = 0.0005
production_cost_per_day = 20000
equipment_cost_per_m2 = 12000
cost_per_injury = 2e6
cleanup_cost_per_m3 = 500
[sites.Strict]
strict_credit = true
fms = 2
[sites.Lenient]
fms = 1.5
"""


def cells(text):
    """`name=value` pairs, as they are typed."""
    return dict(pair.split("=") for pair in text.split())


NEVER_READ = {"unread", "wet-gas"}
ONE_CML = {"head", "floor"}
SURVEY_DAYS = ("2012-05-03", "2017-09-04", "2021-02-10", "2024-03-11")
INSPECTIONS = {
    "sour": ["mechanism=ssc effectiveness=B", "mechanism=hic_h2s effectiveness=C"],
    "cracked": ["mechanism=hic_h2s effectiveness=B cracks_left=yes"],
    "caustic": ["mechanism=caustic method=mt coverage_pct=40"],
    "lagged": ["mechanism=cui effectiveness=C method=strip coverage_pct=30"],
    "plain": ["mechanism=external effectiveness=C"],
}
THINNING = "mechanism=thinning effectiveness=C coverage_pct=55 report=R-17 note=Sound"
THINNING_METHODS = {"line": "ut_scan", "floor": "floor_scan"}


@dataclass(frozen=True)
class Component:
    """Its `rows` in each table, as text. `{id}` in a cell stands for the id that a copy of it is given."""

    name: str
    rows: dict[str, list[dict[str, str]]]


def sound_components(seed):
    rng = random.Random(seed)
    rows = {name: _rows(name, cells(text), rng) for name, text in REGISTER.items()}
    for name, table in TABLES.items():
        filled = {column for each in rows.values() for row in each[name] for column, text in row.items() if text}
        for row in rows["declared"][name]:
            row |= {column.name: _declared(column) for column in table.columns if column.name not in filled}
    return [Component(name, each) for name, each in rows.items()]


def _rows(name, register, rng):
    register = register | {
        key: f"{{id}}-{register[key]}" for key in register.keys() & {"equipment_id", "inventory_group"}
    }
    readings = [] if name in NEVER_READ else _readings(name, float(register["nominal_thickness_mm"]), rng)
    looks = [(SURVEY_DAYS[1], f"{THINNING} method={THINNING_METHODS.get(name, 'ut_spot')}")] * bool(readings)
    looks += [("2020-04-06", text) for text in INSPECTIONS.get(name, ())]
    rows = {
        "components": [register],
        "thickness": readings,
        "inspections": [{"date": day, **cells(text)} for day, text in looks],
    }
    return {table: [{"component_id": "{id}", **row} for row in each] for table, each in rows.items()}


def _readings(name, nominal_mm, rng):
    """The first CML loses over a quarter of its wall, ever faster. The second is slow."""
    rows = []
    for cml, last_loss in (("1", 0.28), ("2", 0.1))[: 1 if name in ONE_CML else 2]:
        for day, share in zip(SURVEY_DAYS, (0.3, 0.55, 0.75, 1), strict=True):
            wall_mm = nominal_mm * (1 - last_loss * share * rng.uniform(0.97, 1.03))
            rows.append({"cml_id": cml, "date": day, "thickness_mm": f"{wall_mm:.2f}"})
    if name == "sized":
        own = cells("point=top nominal_thickness_mm=17 t_min_mm=10.5 metal_temperature_when_read_c=140")
        rows = [row | own for row in rows]
    if name == "amine":
        rows[0] |= cells("thickness_mm=12")
        rows[1] |= cells("status=renewed")
        rows[3] |= cells("status=verified")
        rows[6] |= cells("status=excluded")
    return rows


def _declared(column):
    if column.kind == "code":
        return column.codes(BUILT_IN)[-1]
    if column.kind in ("number", "numbers", "integer"):
        least = column.above or column.at_least or 0
        return f"{min(least + 10, column.at_most or least + 10):g}"
    return {"flag": "yes", "date": "2015-06-07"}.get(column.kind, "X1")
