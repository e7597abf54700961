"""The warehouse's format: comments, old clients, upgrades and newer releases."""

import json
import lzma
import os
import subprocess
import sys
from pathlib import Path

import duckdb
import pytest

from pipelines.warehouse import load_tables, open_warehouse
from pipelines.warehouse.migrations import MIGRATIONS, format_version
from tests.support.plant import Plant
from transforms.registry.outputs import OUTPUTS

FIXTURES = Path(__file__).parents[2] / "fixtures"
OLD_DUCKDB = Path(sys.prefix) / "duckdb-1.1"
VIEWS = {name: output for name, output in OUTPUTS.items() if output.public}
NEWEST = max(MIGRATIONS)
READ_EVERY_VIEW = """
import json, sys, duckdb
connection = duckdb.connect(sys.argv[1], read_only=True)
views = {name: connection.execute(f"FROM {name}").fetchall() for name in sys.argv[2:]}
rounded = json.loads(json.dumps(views, default=str), parse_float=lambda text: f"{float(text):.9g}")
print(json.dumps([duckdb.__version__, {name: sorted(map(str, rows)) for name, rows in rounded.items()}]))
"""


def test_every_view_is_as_the_registry_says_with_its_comments():
    connection = duckdb.connect()
    load_tables(connection, {})
    described = dict(connection.execute("SELECT view_name, comment FROM duckdb_views() WHERE NOT internal").fetchall())
    assert described == {name: output.description for name, output in VIEWS.items()}
    for name, output in VIEWS.items():
        columns = connection.execute(
            "SELECT column_name, data_type, comment FROM duckdb_columns() "
            "WHERE schema_name = 'main' AND table_name = ? ORDER BY column_index",
            [name],
        ).fetchall()
        assert columns == [(field.name, field.type, field.meaning) for field in output.fields], name
        assert all(field.meaning for field in output.fields)


def read_views(warehouse, names, is_old_client):
    if not (OLD_DUCKDB / "duckdb").is_dir():
        is_required = os.environ.get("CI") and sys.version_info < (3, 14)  # It has no build for later Pythons.
        (pytest.fail if is_required else pytest.skip)("DuckDB 1.1 is not installed; `make test` installs it")
    environment = os.environ | ({"PYTHONPATH": str(OLD_DUCKDB)} if is_old_client else {})
    command = [sys.executable, "-c", READ_EVERY_VIEW, str(warehouse), *names]
    return json.loads(subprocess.check_output(command, env=environment))


def test_an_old_client_still_reads_an_analysts_view_of_all_columns_after_an_upgrade(plant):
    plant.campaign(2025)
    plant.warehouse.write_bytes(lzma.decompress((FIXTURES / "warehouse-format-1.xz").read_bytes()))
    plant.as_analyst(
        "CREATE TABLE gone (a INT); CREATE VIEW broken AS FROM gone; DROP TABLE gone;"
        "CREATE VIEW worst AS FROM component_risk WHERE site = 'North';"
        "COMMENT ON VIEW worst IS 'Ann''s'; COMMENT ON COLUMN worst.df_total IS 'Watch it'"
    )
    assert plant.run(as_of="2027-01-01") == 0
    assert len(read_views(plant.warehouse, ["worst"], is_old_client=True)[1]["worst"]) == 4
    views = "SELECT view_name, comment FROM duckdb_views() WHERE view_name IN ('worst', 'broken') ORDER BY 1"
    assert plant.rows(views) == [("broken", None), ("worst", "Ann's")]
    commented = "SELECT column_name FROM duckdb_columns() WHERE table_name = 'worst' AND comment = 'Watch it'"
    assert plant.rows(commented) == [("df_total",)]


def test_a_real_duckdb_1_1_client_reads_every_view(full_warehouse):
    (old_version, old_views), (_, views) = (read_views(full_warehouse.warehouse, VIEWS, old) for old in (True, False))
    assert old_version.startswith("1.1.")
    assert old_views == views
    assert all(views[name] for name in ("readings", "risk_changes", "risk_forecast", "lopa_results", "fire_risk"))


def test_a_newer_format_is_refused_untouched(published, capsys):
    published.as_analyst(f"INSERT INTO rbi_history.migrations VALUES ({NEWEST + 1}, 'from the future')")
    before = published.warehouse.read_bytes()
    assert (published.run(as_of="2027-01-01"), published.command("sql", "FROM runs")) == (1, 1)
    assert capsys.readouterr().err.count("newer release") == 2
    assert published.warehouse.read_bytes() == before


def test_migrations_are_numbered_without_gaps_and_each_format_has_a_fixture():
    assert list(MIGRATIONS) == list(range(1, NEWEST + 1))
    assert all((FIXTURES / f"warehouse-format-{version}.xz").exists() for version in MIGRATIONS)


def test_a_warehouse_without_attention_is_read_as_if_it_had_it(tmp_path, capsys):
    plant = Plant.create(tmp_path)
    stored = lzma.decompress((FIXTURES / "warehouse-format-1.xz").read_bytes())
    plant.warehouse.write_bytes(stored)
    with duckdb.connect(plant.warehouse, read_only=True) as connection:
        assert "attention" not in connection.sql("FROM component_risk").columns
        analysts_view = connection.sql("FROM high_risk").fetchall()
        overdue = connection.sql("SELECT component_id FROM inspection_plan WHERE overdue ORDER BY ALL").fetchall()
    with open_warehouse(plant.warehouse) as connection:
        flagged = "SELECT component_id FROM component_risk WHERE attention IN ('repair', 'overdue') ORDER BY ALL"
        assert connection.sql(flagged).fetchall() == overdue != []
        assert connection.sql("FROM high_risk").fetchall() == analysts_view
    assert plant.command("report", "--out", tmp_path / "report.html") == 0
    assert plant.command("export", "--out", tmp_path / "pack", "--format", "xlsx") == 0
    assert plant.command("optimise", "--budget", "5000", "--out", tmp_path / "chosen.csv") == 0
    assert plant.warehouse.read_bytes() == stored


@pytest.mark.parametrize("version", MIGRATIONS)
def test_an_upgrade_keeps_every_row(tmp_path, monkeypatch, version):
    """A made-up next migration stands in for a later release's, so that the newest format is upgraded too."""
    plant = Plant.create(tmp_path)
    plant.campaign(2025)
    plant.warehouse.write_bytes(lzma.decompress((FIXTURES / f"warehouse-format-{version}.xz").read_bytes()))
    lasting = plant.rows(
        "SELECT schema_name || '.' || table_name, string_agg('\"' || column_name || '\"', ', ') FROM duckdb_columns() "
        "WHERE (schema_name = 'rbi_history' AND table_name <> 'own_objects') "
        "OR table_name IN ('notes', 'runs', 'risk_history', 'run_files', 'run_checks') GROUP BY 1"
    )
    before = {table: plant.rows(f"SELECT {columns} FROM {table}") for table, columns in lasting}
    (migration := tmp_path / "next.sql").write_text("ALTER TABLE rbi_history.runs ADD COLUMN note VARCHAR;")
    monkeypatch.setitem(MIGRATIONS, NEWEST + 1, migration)

    assert plant.run(as_of="2027-01-01") == 0

    with open_warehouse(plant.warehouse) as connection:
        assert format_version(connection) == NEWEST + 1
    assert plant.run_ids() == [1, 2, 3]
    for table, columns in lasting:
        after = plant.rows(f"SELECT {columns} FROM {table}")
        assert before[table], table
        assert [row for row in before[table] if after.count(row) != before[table].count(row)] == [], table
    # The readings, inspections and register are the fixture's own, so their fingerprints must be too.
    assert plant.rows("FROM risk_changes") != []
    assert plant.rows("FROM risk_changes WHERE causes LIKE '%new%' OR causes LIKE '%register%'") == []
    assert plant.rows("SELECT count(*) FROM high_risk") != []
