"""The roll-ups, on rows small enough to add up by eye, and the example queries."""

from datetime import date

import duckdb
import polars as pl
import pytest

from pipelines.warehouse import load_tables
from pipelines.warehouse.sql import SQL_FOLDER
from rbi_core.constants import BUILT_IN
from rbi_core.planning.risk import matrix_cells

EXAMPLES = sorted((SQL_FOLDER / "examples").glob("*.sql"))


def frame(columns, *rows):
    return pl.DataFrame(rows, schema=columns.split(), orient="row")


@pytest.fixture(scope="module")
def rows():
    tables = {
        "component_risk": frame(
            "component_id site unit equipment_id status risk_m2_per_yr risk_level pof_category cof_category attention",
            ("a", "N", "U1", "V-1", "assessed", 1.0, "medium_high", 5, "A", "repair"),
            ("b", "N", "U1", "V-1", "assessed", 2.0, "high", 5, "E", "verify"),
            ("c", "N", None, "V-2", "incomplete", None, None, 2, None, "incomplete"),
            ("d", "S", "U1", "V-1", "assessed", 4.0, "high", 5, "E", None),
        ),
        "inspection_plan": frame(
            "component_id due_date overdue action",
            ("a", date(2026, 1, 1), True, "repair_or_replace"),
            ("b", date(2026, 3, 31), False, "inspect"),
            ("d", date(2026, 4, 1), False, "routine"),
        ),
        "input_sheets": frame(
            "source_file table_name rows_read rows_accepted rows_set_aside rows_without_reading",
            ("book.xlsx", "thickness", 6, 4, 1, 1),
            ("book.xlsx", "components", 4, 3, 1, 0),
        ),
        "findings": frame(
            "source_file severity code",
            *[("book.xlsx", "error", "bad_value")] * 2,
            *[("book.xlsx", "warning", "growth")] * 3,
            ("photo.jpg", "warning", "unrecognised_file"),
        ),
        "risk_matrix": matrix_cells(BUILT_IN),
    }
    with duckdb.connect() as connection:
        load_tables(connection, tables)
        yield lambda query: connection.execute(query).fetchall()


def test_equipment_is_summed_within_its_site_and_an_unknown_risk_is_not_zero(rows):
    columns = "site, equipment_id, components, without_risk, risk_m2_per_yr, highest_risk_level, riskiest_component_id"
    assert rows(f"SELECT {columns} FROM equipment_risk ORDER BY ALL") == [
        ("N", "V-1", 2, 0, 3.0, "high", "b"),
        ("N", "V-2", 1, 1, None, None, None),
        ("S", "V-1", 1, 0, 4.0, "high", "d"),
    ]


def test_units_and_sites(rows):
    assert rows("SELECT site, unit, components FROM unit_risk ORDER BY ALL") == [
        ("N", "U1", 2),
        ("N", None, 1),
        ("S", "U1", 1),
    ]
    columns = "components, incomplete, high_risk, overdue, risk_m2_per_yr, next_due_date"
    assert rows(f"SELECT {columns} FROM site_risk WHERE site = 'N'") == [(3, 1, 1, 1, 3.0, date(2026, 1, 1))]


def test_the_roll_ups_count_what_a_level_hides(rows):
    assert rows("SELECT site, equipment_id, gravest_attention FROM equipment_risk ORDER BY ALL") == [
        ("N", "V-1", "repair"),
        ("N", "V-2", "incomplete"),
        ("S", "V-1", None),
    ]
    counts = "SELECT site, to_repair, to_verify, needing_attention FROM site_risk ORDER BY ALL"
    assert rows(counts) == [("N", 1, 1, 3), ("S", 0, 0, 0)]


def test_the_matrix_has_every_cell(rows):
    assert rows("SELECT count(*) FROM matrix_counts") == [(25,)]
    assert rows("FROM matrix_counts WHERE components > 0") == [
        (5, "A", "medium_high", 1, 1.0, 1, 0, 1),
        (5, "E", "high", 2, 6.0, 0, 1, 1),
    ]


def test_the_backlog_by_quarter(rows):
    assert rows("FROM inspection_backlog") == [
        ("N", date(2026, 1, 1), "2026-Q1", 2, 1, 1, 1, 3.0),
        ("S", date(2026, 4, 1), "2026-Q2", 1, 0, 0, 0, 4.0),
    ]


def test_data_quality_includes_files_that_were_not_read(rows):
    assert rows("FROM data_quality ORDER BY source_file") == [
        ("book.xlsx", "components, thickness", 10, 7, 2, 1, 20.0, 2, 3, "bad_value"),
        ("photo.jpg", None, 0, 0, 0, 0, None, 0, 1, "unrecognised_file"),
    ]


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
def test_each_example_answers_its_question(full_warehouse, capsys, example):
    assert example.read_text().partition("\n")[0].endswith("?")
    assert full_warehouse.command("sql", "--file", example, "--format", "csv") == 0
    assert len(capsys.readouterr().out.splitlines()) > 1
