"""Damage models of small fleets, and seeded synthetic fleets that span every register column's valid range."""

import random
from datetime import date, timedelta

import polars as pl

from rbi_core.constants import BUILT_IN
from rbi_core.damage import assess_damage
from rbi_core.damage.mechanisms import MECHANISMS
from tests.support.fleet import AS_OF, history_of
from transforms.registry.inputs.components import CORROSION
from transforms.registry.inputs.damage import DAMAGE_COLUMNS

COLUMNS = {column.name: column for column in (*CORROSION, *DAMAGE_COLUMNS)}
# Where the tables change; a uniform draw over a column's bounds would seldom land there.
USUAL = {
    "estimated_rate_mm_yr": (0, 0.5),
    "cladding_thickness_mm": (0, 4),
    "base_metal_rate_mm_yr": (0, 2),
    "max_temperature_c": (20, 800),
    "min_temperature_c": (-80, 20),
    "surface_temperature_c": (-20, 180),
    "htha_limit_c": (200, 700),
    "mdmt_c": (-50, 30),
    "wall_shear_pa": (0, 200),
    "h2s_in_water_ppm": (0, 12_000),
    "carbonate_ppm": (0, 200),
    "chloride_ppm": (0, 1200),
    "hardness_hb": (150, 300),
    "steel_sulfur_pct": (0, 0.03),
    "fatt_shift_k": (0, 200),
    "fatigue_failures": (0, 3),
    "shaking_weeks": (0, 20),
    "fittings": (0, 15),
}


def inspection(row, day, mechanism, grade=None, **cells):
    return {"component_id": f"C{row:03}", "date": day, "mechanism": mechanism, "effectiveness": grade, **cells}


def model_of(rows, inspections=(), readings=(), constants=BUILT_IN, **settings):
    """Each row changes the sound drum, and its place is its `component_key`."""
    history = history_of(rows, readings, inspections, **settings)
    return assess_damage(history.components, history.inspections, constants)


def factors_of(model, mechanism):
    """The as-of factor of each component, or None where the mechanism has no row."""
    rows = model.tables["damage_factors"].filter(mechanism=mechanism)
    found = dict(rows.select("component_key", "df").iter_rows())
    return [found.get(key) for key in model.components["component_key"]]


def steps_of(model, mechanism, day=AS_OF):
    """The intermediate values of a mechanism that has one procedure in this model."""
    (term,) = (each for each in model.terms if each.mechanism == mechanism)
    return term.worst_on(pl.lit(day))


def faulty(column, **cells):
    return {**cells, column: None, "faulty": [column]}


def random_cell(rng, name):
    column = COLUMNS[name]
    if column.kind == "flag":
        return rng.random() < 0.5
    if column.kind == "code":
        return rng.choice(column.codes(BUILT_IN))
    if column.kind == "date":
        return AS_OF + timedelta(rng.randint(-15_000, 1000))
    lowest = column.above + 1e-6 if column.at_least is None else column.at_least
    usual = rng.uniform(*USUAL.get(name, (lowest, column.at_most)))
    value = rng.choices([usual, lowest, column.at_most, rng.uniform(lowest, column.at_most)], [14, 3, 1, 1])[0]
    return round(value) if column.kind == "integer" else float(value)


def random_component(rng):
    """Valid in every cell, and in every pair of cells."""
    given = {name: 0.07 if name.endswith("_susceptibility") else 0.7 for name in COLUMNS}
    row = {name: random_cell(rng, name) if rng.random() < share else None for name, share in given.items()}
    wall_mm = rng.choice([0.5, 6, 12.7, 30, 120, 700])
    operating_c = float(rng.choice([-270, 2000, rng.uniform(-20, 180), rng.uniform(-20, 180), rng.uniform(300, 900)]))
    yield_mpa = rng.choice([1, 205, 260, 500, 2000])
    if row["min_temperature_c"] is not None:
        row["min_temperature_c"] = min(row["min_temperature_c"], operating_c)
    if row["cladding_thickness_mm"] is not None:
        row["cladding_thickness_mm"] = min(row["cladding_thickness_mm"], wall_mm / 2)
    return row | {
        "component_type": rng.choice(["DRUM", "PIPE-6", "PIPE-2", "COURSE-1", "TANKBOTTOM"]),
        "in_service_date": AS_OF - timedelta(rng.choice([0, 200, rng.randint(0, 25_000)])),
        "nominal_thickness_mm": float(wall_mm),
        "t_min_mm": wall_mm * rng.uniform(0.05, 1.3),
        "corrosion_allowance_mm": rng.choice([None, 0.0, wall_mm / 4]),
        "yield_strength_mpa": float(yield_mpa),
        "tensile_strength_mpa": yield_mpa * 1.5,
        "allowable_stress_mpa": yield_mpa * rng.uniform(0.1, 1.2),
        "operating_temperature_c": operating_c,
        "operating_pressure_kpag": rng.choice([-101.325, 0.0, 800.0, 15_000.0, 1e6]),
        "estimated_rate_mm_yr": random_cell(rng, "estimated_rate_mm_yr"),
        "site": rng.choice(["new", "new", "old"]),
    }


def random_fleet(seed, size):
    """Rows and inspections, to be assessed with EDITIONS."""
    rng = random.Random(seed)
    rows = [{"component_id": f"C{n:05}", **random_component(rng)} for n in range(size)]
    names = [mechanism.name for mechanism in MECHANISMS] + ["thinning", "external"] * 8
    inspections = [
        {
            "component_id": row["component_id"],
            "date": date(2026, 6, 1) - timedelta(rng.randint(0, 6000)),
            "mechanism": rng.choice(names),
            "effectiveness": rng.choice("ABCDE"),
        }
        for row in rows
        for _ in range(rng.choice([0, 3, 30]))
    ]
    return rows, inspections


EDITIONS = {"sites": {"old": {"edition": "2008"}}}
