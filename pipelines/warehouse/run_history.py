"""Record a run, and read back what it depended on."""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from datetime import UTC, date, datetime
from importlib.metadata import version

import polars as pl
from duckdb import DuckDBPyConnection

from pipelines.gate.outcome import Outcome
from pipelines.store.code_version import code_version
from pipelines.store.parts import Tables, row_count
from pipelines.store.snapshot import Snapshot
from pipelines.warehouse.inserting import insert_frame
from pipelines.warehouse.latest import PUBLISHED_BY, has_own_table
from rbi_core.constants import Constants
from transforms.settings import Settings
from transforms.settings.basis import DatedBasis
from transforms.settings.overrides import parse_table

PRODUCT_VERSION = version("rbi-warehouse")


@dataclass(frozen=True)
class RunRecord:
    """What is kept of a run besides its results."""

    snapshot: Snapshot
    basis: DatedBasis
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
    # None if the release that published it kept none.
    code_version: str | None = None

    def is_repeated_by(self, snapshot: Snapshot, as_of: date) -> bool:
        """The settings and constants are files of the folder, so the fingerprint covers them."""
        mine = (self.input_fingerprint, self.as_of, self.product_version, self.code_version)
        return mine == (snapshot.fingerprint, as_of, PRODUCT_VERSION, code_version())


def last_run(connection: DuckDBPyConnection) -> PublishedRun | None:
    code = "(SELECT max(code_version) FROM latest.published_by)" if has_own_table(connection, PUBLISHED_BY) else "NULL"
    rows = connection.execute(
        f"SELECT run_id, as_of, product_version, input_fingerprint, components, readings, {code} "
        "FROM rbi_history.runs ORDER BY run_id DESC LIMIT 1"
    ).fetchall()
    return PublishedRun(*rows[0]) if rows else None


def stored_basis(connection: DuckDBPyConnection) -> DatedBasis:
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
    return DatedBasis(Settings.model_validate_json(settings), constants, as_of)


def record_run(connection: DuckDBPyConnection, tables: Tables, record: RunRecord) -> int:
    """Add the run to every table of `rbi_history` but `components`, and give its number."""
    [(run_id,)] = connection.execute("SELECT coalesce(max(run_id), 0) + 1 FROM rbi_history.runs").fetchall()
    rows = {
        "runs": pl.DataFrame([_run_row(tables, record)]),
        "files": _file_rows(record.snapshot),
        "constants": _constant_rows(record.basis.constants),
        "checks": pl.DataFrame([asdict(outcome) for outcome in record.checks]),
    }
    for name, frame in rows.items():
        if not frame.is_empty():
            insert_frame(connection, f"rbi_history.{name}", frame.with_columns(run_id=run_id))
    return int(run_id)


def _run_row(tables: Tables, record: RunRecord) -> dict[str, object]:
    settings = record.basis.settings
    given = settings.model_dump(mode="json", exclude_unset=True)
    return {
        "as_of": record.basis.as_of,
        "published_at": datetime.now(UTC).replace(tzinfo=None),
        "product_version": PRODUCT_VERSION,
        # A site takes what it does not give from the top level, so its own defaults would mislead.
        "settings": json.dumps(settings.model_dump(mode="json") | {"sites": given.get("sites", {})}),
        "settings_given": json.dumps(given),
        "input_fingerprint": record.snapshot.fingerprint,
        "components": row_count(tables["component_risk"]),
        "readings": row_count(tables["reading_values"]),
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
