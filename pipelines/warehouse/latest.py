"""Make the `latest` tables and the views from the registry, around whatever analysts have added."""

from collections.abc import Mapping, Set
from itertools import count

import duckdb
import polars as pl

from pipelines.warehouse.inserting import insert_frame
from pipelines.warehouse.migrations import migrate
from pipelines.warehouse.sql import SQL_FOLDER, identifier, literal
from transforms.findings.refusal import Refusal
from transforms.registry.model import Field, Output
from transforms.registry.outputs import OUTPUTS

STORED = [output for output in OUTPUTS.values() if output.stored]
PUBLISHED_BY = Output(
    "published_by",
    "One row: the code that published the latest run.",
    (Field("code_version", "VARCHAR", "The release, and a digest of its code, constants and libraries"),),
    public=False,
)
OBJECTS = """
    SELECT 'TABLE' AS kind, schema_name, table_name AS name, comment
    FROM duckdb_tables() WHERE database_name = current_database()
    UNION ALL
    SELECT 'VIEW', schema_name, view_name, comment
    FROM duckdb_views() WHERE database_name = current_database() AND NOT internal
"""


def load_tables(connection: duckdb.DuckDBPyConnection, tables: Mapping[str, pl.DataFrame]) -> list[str]:
    """Make a connection, in memory or not, show these frames. A table that is not given is empty."""
    migrate(connection)
    drop_own_objects(connection)
    notices = create_own_objects(connection, {})
    for output in STORED:
        if output.name in tables:
            insert_frame(connection, identifier("latest", output.name), tables[output.name])
    return notices


def create_own_objects(connection: duckdb.DuckDBPyConnection, blanks: Mapping[str, Set[str]]) -> list[str]:
    """Empty tables, and the views. Returns a notice for each table or view of an analyst's that had to be renamed.

    `blanks` are the columns of each table that will hold no value.
    """
    stored = [*STORED, PUBLISHED_BY]
    public = [output for output in OUTPUTS.values() if output.public]
    own = [("latest", o.name, o.description) for o in stored] + [("main", o.name, o.description) for o in public]
    notices = _move_aside(connection, {(schema, name) for schema, name, _ in own})
    connection.execute(";".join(_table_ddl(output, blanks.get(output.name, set())) for output in stored))
    for output in public:
        connection.execute(_view_ddl(output))
    listed = pl.DataFrame(own, schema=["schema_name", "name", "comment"], orient="row")
    insert_frame(connection, "rbi_history.own_objects", listed)
    return notices


def drop_own_objects(connection: duckdb.DuckDBPyConnection) -> None:
    """An object is ours while it has our comment: one that an analyst replaced has lost it."""
    own = f"FROM ({OBJECTS}) SEMI JOIN rbi_history.own_objects USING (schema_name, name, comment)"
    for kind, schema, name, _ in connection.execute(own).fetchall():
        connection.execute(f"DROP {kind} {identifier(schema, name)}")
    connection.execute("DELETE FROM rbi_history.own_objects")


def has_own_table(connection: duckdb.DuckDBPyConnection, output: Output) -> bool:
    ours = f"schema_name = 'latest' AND table_name = {literal(output.name)} AND comment = {literal(output.description)}"
    return bool(connection.execute(f"SELECT 1 FROM duckdb_tables() WHERE {ours}").fetchall())


def is_bulk(output: Output) -> bool:
    """It has a row for each CML or reading, so it is too long to rewrite when one shard changes."""
    return output.is_sharded and any(field.name in ("cml_id", "cml_key") for field in output.fields[:2])


def recreate_table(connection: duckdb.DuckDBPyConnection, output: Output, blank: Set[str]) -> None:
    """Unlike deleting its rows, this frees all its space. The views over it stay."""
    connection.execute(f"DROP TABLE {identifier('latest', output.name)}; {_table_ddl(output, blank)}")


def blank_columns(connection: duckdb.DuckDBPyConnection, output: Output) -> set[str]:
    """Those that the table was made without room for."""
    query = f"SELECT name FROM pragma_table_info({literal(f'latest.{output.name}')}) WHERE dflt_value IS NOT NULL"
    return {name for (name,) in connection.execute(query).fetchall()}


def _move_aside(connection: duckdb.DuckDBPyConnection, needed: set[tuple[str, str]]) -> list[str]:
    present = connection.execute(OBJECTS).fetchall()
    taken = {(schema.lower(), name.lower()) for _, schema, name, _ in present}
    notices = []
    for kind, schema, name, _ in present:
        if (schema.lower(), name.lower()) not in needed:
            continue
        candidates = (f"{name}_analyst{number if number > 1 else ''}" for number in count(1))
        new_name = next(free for free in candidates if (schema.lower(), free.lower()) not in taken)
        clash = f"Your {kind.lower()} {schema}.{name} has a name that the warehouse needs"
        try:
            connection.execute(f"ALTER {kind} {identifier(schema, name)} RENAME TO {identifier(new_name)}")
        except duckdb.DependencyException:
            raise Refusal(f"{clash}, and an index or key depends on it. Rename it, and run again.") from None
        notices.append(f"{clash}. It is now {schema}.{new_name}.")
    return notices


def _table_ddl(output: Output, blank: Set[str]) -> str:
    """A blank column is generated, and not stored: storing millions of nulls took a quarter of the time."""
    table = identifier("latest", output.name)
    columns = ", ".join(
        f"{identifier(field.name)} {field.type}" + (f" AS (NULL::{field.type})" if field.name in blank else "")
        for field in output.fields
    )
    columns += ", part INTEGER" if is_bulk(output) else ""
    return f"CREATE TABLE {table} ({columns}); COMMENT ON TABLE {table} IS {literal(output.description)}"


def _view_ddl(output: Output) -> str:
    view, path = identifier("main", output.name), SQL_FOLDER / "views" / f"{output.name}.sql"
    if path.exists():
        query = path.read_text(encoding="utf-8")
    else:
        query = f"SELECT {', '.join(identifier(f.name) for f in output.fields)} FROM latest.{identifier(output.name)}"
    comments = (f"COMMENT ON COLUMN {view}.{identifier(f.name)} IS {literal(f.meaning)}" for f in output.fields)
    return "\n;".join(
        [f"CREATE VIEW {view} AS {query}", f"COMMENT ON VIEW {view} IS {literal(output.description)}", *comments]
    )
