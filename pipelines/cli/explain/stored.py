"""What the warehouse holds about one component."""

from dataclasses import dataclass
from typing import Any

import polars as pl
from duckdb import DuckDBPyConnection

from pipelines.cli.terminal import printable
from pipelines.warehouse import stored_basis
from transforms.findings.likeness import closest_matches
from transforms.findings.refusal import Refusal
from transforms.registry.ids import match_key, match_text
from transforms.settings.basis import DatedBasis


@dataclass(frozen=True)
class Stored:
    """`register` also has the other members of its inventory group, whose masses count."""

    basis: DatedBasis
    result: dict[str, Any]
    register: pl.DataFrame
    filled: pl.DataFrame
    readings: pl.DataFrame
    inspections: pl.DataFrame
    findings: pl.DataFrame
    screening: pl.DataFrame
    cmls: pl.DataFrame
    audit_files: list[str]


def read_component(connection: DuckDBPyConnection, asked_id: str) -> Stored:
    component_id = _spelt_as_stored(connection, asked_id)

    def rows(query: str) -> pl.DataFrame:
        frame: pl.DataFrame = connection.sql(query, params={"id": component_id}).pl()
        return frame

    result = rows("""
        SELECT risk.*, plan.* EXCLUDE (component_id), run.run_id, run.product_version
        FROM component_risk AS risk
        LEFT JOIN inspection_plan AS plan USING (component_id)
        CROSS JOIN (FROM runs ORDER BY run_id DESC LIMIT 1) AS run
        WHERE component_id = $id
    """)
    register = rows("""
        FROM register
        WHERE component_id = $id OR inventory_group IN (SELECT inventory_group FROM register WHERE component_id = $id)
    """)
    audits = connection.sql(
        "SELECT DISTINCT source_file FROM input_sheets WHERE table_name = 'management_audit' ORDER BY ALL"
    )
    source = "source_file, source_sheet, source_row"
    return Stored(
        basis=stored_basis(connection),
        result=result.row(0, named=True),
        register=register,
        filled=rows("FROM filled_cells WHERE component_id = $id")
        if _has_view(connection, "filled_cells")
        else pl.DataFrame(),
        readings=rows(f"FROM readings WHERE component_id = $id ORDER BY length(cml_id), cml_id, date, {source}"),
        inspections=rows("FROM inspection_history WHERE component_id = $id ORDER BY date, mechanism"),
        findings=rows(f"FROM findings WHERE component_id = $id ORDER BY severity, {source}, source_column"),
        screening=rows("FROM mechanism_screening WHERE component_id = $id ORDER BY mechanism"),
        cmls=rows("FROM cml_status WHERE component_id = $id ORDER BY length(cml_id), cml_id"),
        audit_files=[name for (name,) in audits.fetchall()],
    )


def _has_view(connection: DuckDBPyConnection, name: str) -> bool:
    """An earlier release wrote fewer."""
    return bool(connection.execute("FROM rbi_history.own_objects WHERE name = ?", [name]).fetchall())


def _spelt_as_stored(connection: DuckDBPyConnection, asked_id: str) -> str:
    ids: list[str] = connection.sql("SELECT component_id FROM component_risk ORDER BY ALL").pl().to_series().to_list()
    folded, asked = (
        pl.select(match_key(pl.lit(pl.Series(ids, dtype=pl.String)))).to_series().to_list(),
        match_text(asked_id),
    )
    if asked in folded:
        return ids[folded.index(asked)]
    # An equipment's tag is the likeliest mistake, so its parts come first.
    parts = [known for known, low in zip(ids, folded, strict=True) if low.startswith(f"{asked}/")]
    alike = [ids[place] for place in closest_matches(asked, folded, most=3)]
    hint = f"The nearest: {', '.join(parts[:8] or alike)}." if ids else "It holds no components."
    raise Refusal(printable(f"The warehouse has no component {asked_id}. {hint}"))
