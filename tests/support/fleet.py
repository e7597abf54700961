"""Small fleets, built from one sound drum."""

import csv
from datetime import date

import polars as pl

from rbi_core.constants import BUILT_IN
from transforms.contracts import validate
from transforms.findings import all_findings
from transforms.history import build_history
from transforms.registry.inputs import INPUT_TABLES
from transforms.settings import parse_settings
from transforms.stages import HEADER_SCHEMA, SOURCE_SCHEMA, Intake, Study

AS_OF = date(2025, 12, 31)
DRUM = {
    "component_type": "DRUM",
    "in_service_date": date(2008, 1, 1),
    "nominal_thickness_mm": 12.0,
    "inside_diameter_mm": 1500.0,
    "t_min_mm": 6.0,
    "yield_strength_mpa": 260.0,
    "tensile_strength_mpa": 485.0,
    "allowable_stress_mpa": 138.0,
    "joint_efficiency": 1.0,
    "fluid": "C6-C8",
    "stored_phase": "liquid",
    "operating_pressure_kpag": 800.0,
    "operating_temperature_c": 50.0,
    "component_mass_kg": 3000.0,
    "external_driver": "none",
    "estimated_rate_mm_yr": 0.1,
}


def drums(rows):
    """Each row changes the sound drum. Ids run C000, C001... so that the fleet keeps the rows' order."""
    return [
        {"component_id": f"C{n:05}" if len(rows) > 1000 else f"C{n:03}", **DRUM, **row} for n, row in enumerate(rows)
    ]


def typed_rows(name, rows):
    schema = INPUT_TABLES[name].schema
    if unknown := {key for row in rows for key in row} - set(schema):
        raise KeyError(f"{name} has no column {unknown}")
    rows = [{"source_file": f"{name}.csv", "source_row": n + 2, **row} for n, row in enumerate(rows)]
    return pl.DataFrame(rows, schema=schema) if rows else schema.to_frame()


def validated_tables(tables, as_of=AS_OF, constants=BUILT_IN, **settings):
    """The Validated and the Study of tables given as lists of dicts."""
    study = Study(as_of, parse_settings(settings), constants)
    frames = {name: typed_rows(name, list(tables.get(name, ()))) for name in INPUT_TABLES}
    counts = [(f"{name}.csv", None, name, frame.height, 0) for name, frame in frames.items() if frame.height]
    sources = pl.DataFrame(counts, schema=SOURCE_SCHEMA, orient="row")
    return validate(Intake(frames, all_findings([]), sources, HEADER_SCHEMA.to_frame()), study), study


def history_of(rows, readings=(), inspections=(), as_of=AS_OF, **settings):
    tables = {"components": drums(rows), "thickness": readings, "inspections": inspections}
    return build_history(*validated_tables(tables, as_of, **settings), keep_workings=True)


def component_frame(rows, readings=(), as_of=AS_OF, **settings):
    return history_of(rows, readings, as_of=as_of, **settings).components


def assessed(rows, readings=(), inspections=(), as_of=AS_OF, **settings):
    """Every stored table, for these changes to the sound drum."""
    from transforms.flow import assess_validated

    tables = {"components": drums(rows), "thickness": readings, "inspections": inspections}
    return assess_validated(*validated_tables(tables, as_of, **settings))


def write_csv(path, rows):
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(key for row in rows for key in row)))
        writer.writeheader()
        writer.writerows(rows)
