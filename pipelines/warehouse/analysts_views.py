"""Keep analysts' views readable when a release adds columns to ours."""

from contextlib import suppress

import duckdb

from pipelines.warehouse.sql import identifier, literal

# One that names a URL is left alone: making it again would call that host.
VIEWS_OF_ALL_COLUMNS = """
    SELECT schema_name, view_name, sql, comment FROM duckdb_views()
    WHERE database_name = current_database() AND NOT internal AND contains(sql, '*') AND NOT contains(sql, '://')
      AND (schema_name, view_name) NOT IN (SELECT (schema_name, name) FROM rbi_history.own_objects)
"""
COLUMN_COMMENTS = """
    SELECT schema_name, table_name, column_name, comment FROM duckdb_columns()
    WHERE database_name = current_database() AND comment IS NOT NULL
"""

# By view, the statements that make it and its comments.
Definitions = list[list[str]]


def views_of_all_columns(connection: duckdb.DuckDBPyConnection) -> Definitions:
    """To be asked while our old views still stand, so that each comment is found on its own column."""
    views = connection.execute(VIEWS_OF_ALL_COLUMNS).fetchall()
    columns = connection.execute(COLUMN_COMMENTS).fetchall() if views else []
    return [
        [
            sql.replace("CREATE VIEW", "CREATE OR REPLACE VIEW", 1),
            *([f"COMMENT ON VIEW {identifier(schema, name)} IS {literal(comment)}"] if comment else []),
            *(
                f"COMMENT ON COLUMN {identifier(*place, column)} IS {literal(text)}"
                for *place, column, text in columns
                if place == [schema, name]
            ),
        ]
        for schema, name, sql, comment in views
    ]


def make_again(connection: duckdb.DuckDBPyConnection, views: Definitions) -> None:
    """DuckDB 1.1 refuses a `SELECT *` whose columns have changed since. A view that cannot be made stays as it is."""
    connection.commit()
    for statements in views:
        connection.begin()
        with suppress(duckdb.ProgrammingError, duckdb.DataError, duckdb.IOException, duckdb.NotSupportedError):
            for statement in statements:
                connection.execute(statement)
        connection.commit()  # After a failure, this rolls back.
    connection.begin()
