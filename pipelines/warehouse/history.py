"""Record a run, and read back what it depended on."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from datetime import UTC, date, datetime
from importlib.metadata import version

import polars as pl
from duckdb import DuckDBPyConnection

from pipelines.gate.outcome import Outcome
from pipelines.store.snapshot import Snapshot
from pipelines.warehouse.fingerprints import component_fingerprints
from pipelines.warehouse.latest import insert_frame
from rbi_core.constants import Constants
from transforms.overrides import parse_table
from transforms.settings import Settings
from transforms.stages import Study

PRODUCT_VERSION = version("rbi-warehouse")
RISK_KEPT = (
    "site",
    "status",
    "df_total",
    "pof_per_yr",
    "area_m2",
    "risk_m2_per_yr",
    "risk_level",
    "financial_risk_per_yr",
)
PLAN_KEPT = ("due_date", "due_reason", "action")


@dataclass(frozen=True)
class RunRecord:
    """What is kept of a run besides its results."""

    snapshot: Snapshot
    study: Study
    checks: Sequence[Outcome]
    accept_shrink: bool


@dataclass(frozen=True)
class PublishedRun:
    run_id: int
    as_of: date
    product_version: str
    input_fingerprint: str
    components: int
    readings: int

    def is_repeated_by(self, snapshot: Snapshot, as_of: date) -> bool:
        """The settings and constants are files of the folder, so the fingerprint covers them."""
        mine = (self.input_fingerprint, self.as_of, self.product_version)
        return mine == (snapshot.fingerprint, as_of, PRODUCT_VERSION)


def last_run(connection: DuckDBPyConnection) -> PublishedRun | None:
    rows = connection.execute(
        "SELECT run_id, as_of, product_version, input_fingerprint, components, readings "
        "FROM rbi_history.runs ORDER BY run_id DESC LIMIT 1"
    ).fetchall()
    return PublishedRun(*rows[0]) if rows else None


def stored_study(connection: DuckDBPyConnection) -> Study:
    """The as-of date, settings and constants of the latest run."""
    [(run_id, as_of, settings)] = connection.execute(
        "SELECT run_id, as_of, settings_given FROM rbi_history.runs ORDER BY run_id DESC LIMIT 1"
    ).fetchall()
    overrides = connection.execute(
        "SELECT name, format, content FROM rbi_history.constants WHERE run_id = ?", [run_id]
    ).fetchall()
    constants = Constants(
        tables={name: parse_table(name, content) for name, form, content in overrides if form == "csv"},
        models={name: content for name, form, content in overrides if form == "toml"},
    )
    return Study(as_of, Settings.model_validate_json(settings), constants)


def history_rows(tables: Mapping[str, pl.DataFrame], record: RunRecord) -> dict[str, pl.DataFrame]:
    """What each table of `rbi_history` gains from this run."""
    return {
        "runs": pl.DataFrame([_run_row(tables, record)]),
        "files": _file_rows(record.snapshot),
        "constants": _constant_rows(record.study.constants),
        "checks": pl.DataFrame([asdict(outcome) for outcome in record.checks]),
        "components": _component_rows(tables, record.study),
    }


def record_run(connection: DuckDBPyConnection, rows: Mapping[str, pl.DataFrame]) -> int:
    previous = last_run(connection)
    run_id = previous.run_id + 1 if previous else 1
    for name, frame in rows.items():
        if not frame.is_empty():
            insert_frame(connection, f"rbi_history.{name}", frame.with_columns(run_id=run_id))
    return run_id


def _run_row(tables: Mapping[str, pl.DataFrame], record: RunRecord) -> dict[str, object]:
    settings = record.study.settings
    given = settings.model_dump(mode="json", exclude_unset=True)
    return {
        "as_of": record.study.as_of,
        "published_at": datetime.now(UTC).replace(tzinfo=None),
        "product_version": PRODUCT_VERSION,
        # A site takes what it does not give from the top level, so its own defaults would mislead.
        "settings": json.dumps(settings.model_dump(mode="json") | {"sites": given.get("sites", {})}),
        "settings_given": json.dumps(given),
        "input_fingerprint": record.snapshot.fingerprint,
        "components": tables["component_risk"].height,
        "readings": tables["reading_values"].height,
        "accept_shrink": record.accept_shrink,
    }


def _file_rows(snapshot: Snapshot) -> pl.DataFrame:
    # A file name need not be valid Unicode.
    rows = [
        (name.encode(errors="replace").decode(), snapshot.stamps[name].size_bytes, sha256)
        for name, sha256 in snapshot.hashes.items()
    ]
    return pl.DataFrame(rows, schema=["source_file", "size_bytes", "sha256"], orient="row")


def _constant_rows(constants: Constants) -> pl.DataFrame:
    rows = [(name, "csv", table.write_csv()) for name, table in constants.tables.items()]
    rows += [(name, "toml", text) for name, text in constants.models.items()]
    return pl.DataFrame(rows, schema=["name", "format", "content"], orient="row")


def _component_rows(tables: Mapping[str, pl.DataFrame], study: Study) -> pl.DataFrame:
    component_id = pl.col("component_id").cast(pl.String)
    return (
        tables["component_risk"]
        .select(component_id, *RISK_KEPT)
        .hstack(component_fingerprints(tables, study))
        .join(tables["inspection_plan"].select(component_id, *PLAN_KEPT), "component_id", "left", maintain_order="left")
    )
