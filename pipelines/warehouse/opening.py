"""Open a warehouse to read, or say why that cannot be done."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb

from pipelines.warehouse.migrations import MIGRATIONS, format_version
from transforms.findings.refusal import Refusal

OTHER_PATH = "It was left as it is. Give another path with --warehouse."
NO_DOWNLOADS = "SET autoinstall_known_extensions = false"
# A release that stored no attention marked no wall to verify either.
RISK_WITH_ATTENTION = """
    CREATE TEMPORARY VIEW component_risk AS
    SELECT
        risk.*,
        CASE
            WHEN action = 'repair_or_replace' THEN 'repair'
            WHEN status = 'incomplete' THEN 'incomplete'
            WHEN overdue THEN 'overdue'
            WHEN mechanisms_unknown > 0 THEN 'unscreened'
        END AS attention
    FROM latest.component_risk AS risk
    LEFT JOIN latest.inspection_plan USING (component_id)
"""


@contextmanager
def open_warehouse(path: Path) -> Iterator[duckdb.DuckDBPyConnection]:
    """A read-only connection. It keeps showing the same run, even if a later one is published meanwhile."""
    _require_duckdb_file(path)
    try:
        connection = duckdb.connect(str(path.resolve()), read_only=True)
    except duckdb.Error as error:
        raise Refusal(_why_unopened(path, error)) from None
    with connection:
        connection.execute(NO_DOWNLOADS)
        connection.execute("SET enable_progress_bar = false")
        try:
            version = format_version(connection)
        except duckdb.Error as error:
            raise Refusal(_why_unopened(path, error)) from None
        if version == 0:
            raise Refusal(f"{path} is a DuckDB database, but `rbi run` did not make it. {OTHER_PATH}")
        if version > max(MIGRATIONS):
            raise Refusal(
                f"{path} has format {version}, from a newer release; this one knows formats up to {max(MIGRATIONS)}. "
                "It was left as it is. Upgrade rbi-warehouse."
            )
        _supply_attention(connection)
        yield connection


def _supply_attention(connection: duckdb.DuckDBPyConnection) -> None:
    """Earlier releases stored no `attention`. The view that adds it is this connection's alone, not the file's."""
    stored = "SELECT column_name FROM duckdb_columns() WHERE schema_name = 'latest' AND table_name = 'component_risk'"
    if (columns := connection.execute(stored).fetchall()) and ("attention",) not in columns:
        connection.execute(RISK_WITH_ATTENTION)


def _require_duckdb_file(path: Path) -> None:
    """DuckDB itself would open a CSV file as a view, and fetch an extension for an SQLite one."""
    try:
        if not path.exists():
            raise Refusal(f"{path} does not exist. Name another with --warehouse, or give `rbi run` this one to make.")
        if not path.is_file():
            raise Refusal(f"{path} is not a file. Give --warehouse a file name, such as {path / 'fleet.duckdb'}.")
        with path.open("rb") as file:
            start = file.read(12)
    except OSError as error:
        raise Refusal(f"{path} cannot be read: {error.strerror}. Close any program that is writing to it.") from None
    if start[8:] != b"DUCK":
        raise Refusal(f"{path} is {'some other' if start else 'an empty'} file, not a warehouse. {OTHER_PATH}")


def _why_unopened(path: Path, error: duckdb.Error) -> str:
    said = str(error).splitlines()[0].split(" See also")[0]
    if any(sign in said for sign in ("set lock", "already open", "used by another", "different configuration")):
        return (
            f"{path} is open for writing in another program, and was left as it is. Close that program, or have it "
            f"connect read-only, and try again. DuckDB said: {said}"
        )
    return (
        f"{path} cannot be opened: it is damaged, or from a newer DuckDB. It was left as it is. "
        f"Restore it from a backup, or give another path with --warehouse. DuckDB said: {said}"
    )
