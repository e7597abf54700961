"""Every view of the warehouse as a file."""

from pathlib import Path

import duckdb

from pipelines.cli.query import write_relation_csv
from pipelines.documents.output import replacing
from pipelines.warehouse.sql import identifier
from transforms.findings.refusal import Refusal


def export_views(connection: duckdb.DuckDBPyConnection, folder: Path, form: str, warehouse: Path) -> list[Path]:
    """The views that the run made. One connection reads them all, so they show the same run."""
    views = connection.execute("SELECT name FROM rbi_history.own_objects WHERE schema_name = 'main'").fetchall()
    paths = []
    for (name,) in views:
        paths.append(folder / f"{name}.{form}")
        try:
            rows = connection.sql(f"FROM {identifier('main', name)}")
            with replacing(paths[-1], warehouse) as scratch:
                if form == "parquet":
                    rows.write_parquet(str(scratch), compression="zstd")
                else:
                    with scratch.open("wb") as file:
                        write_relation_csv(rows, file)
        except duckdb.Error as error:
            raise Refusal(f"{paths[-1]} could not be written: {str(error).splitlines()[0]}") from None
    return paths
