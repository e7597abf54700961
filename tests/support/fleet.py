"""Small fleets, built from one sound drum."""

import csv
from datetime import date
from types import SimpleNamespace

import polars as pl

from pipelines.assets.execute import assess_folder
from rbi_core.constants import BUILT_IN
from transforms.findings.rows import all_findings
from transforms.intake.contracts import validate
from transforms.intake.tables import Validated
from transforms.registry.inputs import INPUT_TABLES
from transforms.registry.outputs import STORED_TABLES
from transforms.settings import parse_settings
from transforms.settings.basis import DatedBasis
from transforms.whatif.in_memory import assess_in_memory, prepare_in_memory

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
    """The Validated and the DatedBasis of tables given as lists of dicts."""
    return _validated(tables, constants)[0], DatedBasis(parse_settings(settings), constants, as_of)


def contract_findings(tables, constants=BUILT_IN):
    return _validated(tables, constants)[1]


def _validated(tables, constants):
    judged = {
        name: validate(typed_rows(name, list(tables.get(name, ()))), table, constants)
        for name, table in INPUT_TABLES.items()
    }
    return Validated({name: rows for name, (rows, _) in judged.items()}), all_findings(f for _, f in judged.values())


def history_from(validated, basis):
    """What the assessment starts from."""
    prepared = prepare_in_memory(validated, basis)
    components = prepared.shard.components_on(basis.as_of)
    return SimpleNamespace(
        components=components,
        inspections=prepared.shard.credited,
        doubts=prepared.shard.doubts_about(components),
        cmls=prepared.cmls,
        results=prepared.results,
    )


def history_of(rows, readings=(), inspections=(), as_of=AS_OF, **settings):
    tables = {"components": drums(rows), "thickness": readings, "inspections": inspections}
    return history_from(*validated_tables(tables, as_of, **settings))


def component_frame(rows, readings=(), as_of=AS_OF, **settings):
    return history_of(rows, readings, as_of=as_of, **settings).components


def assessed(rows, readings=(), inspections=(), as_of=AS_OF, **settings):
    """The components' tables and the findings, for these changes to the sound drum. `rows_set_aside` stays 0."""
    tables = {"components": drums(rows), "thickness": readings, "inspections": inspections}
    results = assess_in_memory(*validated_tables(tables, as_of, **settings))
    findings = all_findings([contract_findings(tables, settings.get("constants", BUILT_IN)), results.findings])
    return {name: rows for name, rows in results.tables.items() if name in STORED_TABLES} | {"findings": findings}


def assessed_by_a_run(folder, rows, readings=()):
    """Every table, from files. It is slower than `assessed`."""
    write_csv(folder / "components.csv", drums(rows))
    if readings:
        write_csv(folder / "thickness.csv", readings)
    return assess_folder(folder, AS_OF)


def write_csv(path, rows):
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(key for row in rows for key in row)))
        writer.writeheader()
        writer.writerows(rows)
