"""Small fire studies, built from one sound unit."""

from dataclasses import dataclass

import polars as pl

from rbi_core.constants import BUILT_IN
from rbi_core.links import LINK_SCHEMA
from tests.support.fleet import contract_findings, drums, validated_tables
from transforms.findings.rows import all_findings
from transforms.safety.fire.assembly import assess_fire

JUDGED = BUILT_IN.table("fire/penalties").filter(pl.col("basis") == "judged")["column"].to_list()
UNIT = {
    "material": "methanol",
    "operating_pressure_kpag": 300.0,
    "operating_temperature_c": 31.0,
    "quantity_kg": 40_000.0,
    "corrosion_rate_mm_yr": 0.05,
    "replacement_value_usd": 2e6,
    **dict.fromkeys(JUDGED, 0.0),
}
TANK = {"part_id": "tank", "part_type": "tank"}
ANCHORS = {"mppd_usd": [1e5, 1e6, 1e7, 1e8], "outage_days": [1, 10, 30, 300], "frequency_per_yr": [1e-4, 1e-3, 1e-2, 1]}


@dataclass(frozen=True)
class Studied:
    tables: dict
    findings: pl.DataFrame

    def rows(self, table, **where):
        frame = self.findings if table == "findings" else self.tables.get(table)
        return [] if frame is None else [row for row in frame.to_dicts() if where.items() <= row.items()]

    def index(self, unit):
        (row,) = self.rows("fire_explosion_index", process_unit_id=unit)
        return row

    def risk(self, unit):
        (row,) = self.rows("fire_risk", process_unit_id=unit)
        return row

    def outcomes(self, unit, **where):
        return self.rows("fire_outcomes", process_unit_id=unit, **where)

    def found(self, record_id):
        """The code and column of each finding."""
        return sorted((row["code"], row["source_column"]) for row in self.rows("findings", record_id=record_id))

    def message(self, record_id, code):
        return " ".join(row["message"] for row in self.rows("findings", record_id=record_id, code=code))


def unit(name, **changes):
    return {"process_unit_id": name, **UNIT, **changes}


def part(unit_name, **cells):
    return {"process_unit_id": unit_name, **(cells or TANK)}


def study(units=(), parts=None, trees=(), items=(), links=(), constants=BUILT_IN, **settings):
    """Each unit has one tank unless `parts` is given. `links` are rows of LINK_SCHEMA, all in the register."""
    tables = {
        "process_units": units,
        "leak_sources": [part(row["process_unit_id"]) for row in units] if parts is None else parts,
        "fault_trees": trees,
        "plot_items": items,
        "components": drums([{"component_id": row["component_id"]} for row in links]),
    }
    validated, keys = validated_tables(tables, constants=constants, **{"fire": ANCHORS, **settings})
    results = assess_fire(validated, pl.DataFrame(list(links), LINK_SCHEMA), keys)
    return Studied(dict(results.tables), all_findings([contract_findings(tables, constants), results.findings]))


def variants(changes, **more):
    """One study of many units, each named for its change to the sound unit."""
    return study([unit(name, **change) for name, change in changes.items()], **more)
