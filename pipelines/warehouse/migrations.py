"""The warehouse's format: the numbered files of sql/migrations, applied in order."""

from pathlib import Path

from duckdb import DuckDBPyConnection

from pipelines.warehouse.sql import SQL_FOLDER

MIGRATIONS: dict[int, Path] = {
    int(path.name.partition("_")[0]): path for path in sorted((SQL_FOLDER / "migrations").glob("*.sql"))
}


def format_version(connection: DuckDBPyConnection) -> int:
    """0 for a database that is no warehouse."""
    marker = "FROM duckdb_tables() WHERE schema_name = 'rbi_history' AND table_name = 'migrations'"
    if not connection.execute(marker).fetchall():
        return 0
    return int(connection.execute("SELECT coalesce(max(version), 0) FROM rbi_history.migrations").fetchall()[0][0])


def migrate(connection: DuckDBPyConnection) -> None:
    present = format_version(connection)
    for version, path in MIGRATIONS.items():
        if version > present:
            connection.execute(path.read_text(encoding="utf-8"))
            connection.execute("INSERT INTO rbi_history.migrations VALUES (?, ?)", [version, path.stem])
