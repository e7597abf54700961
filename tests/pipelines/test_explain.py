from datetime import date

import duckdb
import pytest

from pipelines.cli import main
from pipelines.explain.stored import read_component
from pipelines.explain.text import explanation
from pipelines.warehouse import open_warehouse
from rbi_core.workings import shown
from tests.support.cases import CASES, cases_in
from tests.support.fleet import drums, write_csv

ODD_ID = "O'Neil {x} </script>"


def published(folder, as_of, warehouse):
    assert main(["run", str(folder), "--as-of", str(as_of), "--warehouse", str(warehouse)]) == 0
    return warehouse


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plant")
    drum = {"component_id": ODD_ID, "t_min_mm": None, "design_pressure_kpag": 800, "joint_efficiency": None}
    write_csv(folder / "components.csv", drums([drum, {"component_id": "V-2/Shell", "fluid": "Soup"}]))
    walls = {date(2016, 1, 1): 11.6, date(2020, 1, 1): 11.4, date(2024, 1, 1): 10.4}
    write_csv(
        folder / "thickness.csv", [{"component_id": ODD_ID, "date": d, "thickness_mm": mm} for d, mm in walls.items()]
    )
    return published(folder, date(2025, 12, 31), tmp_path_factory.mktemp("out") / "fleet.duckdb")


def explained(component_id, warehouse, capsys):
    capsys.readouterr()
    exit_code = main(["explain", component_id, "--warehouse", str(warehouse)])
    return exit_code, " ".join("".join(capsys.readouterr()).split())


def test_the_trail_runs_from_source_rows_to_the_due_date(warehouse, capsys):
    exit_code, text = explained(ODD_ID.lower(), warehouse, capsys)
    assert exit_code == 0
    for words in (
        ODD_ID,
        "thickness.csv, row 4",
        "0.25 mm/yr = (11.4 - 10.4) / years since 2020-01-01",
        "6.2422 mm = ASME VIII-1 UG-27: 0.8 x 1500 / 2 / (138 x 0.7 - 0.6 x 0.8) [ASSUMED: joint_efficiency]",
        "Due date",
    ):
        assert words in text


def test_an_incomplete_component_says_why(warehouse, capsys):
    assert "INCOMPLETE: missing or faulty: fluid" in explained("V-2/Shell", warehouse, capsys)[1]


@pytest.mark.parametrize("slip", ["V-2", "V-2/Shel"])
def test_an_unknown_id_suggests_the_nearest(slip, warehouse, capsys):
    exit_code, text = explained(slip, warehouse, capsys)
    assert exit_code == 1
    assert "The nearest: V-2/Shell" in text


def test_a_published_number_that_this_version_would_not_give_is_flagged(warehouse, tmp_path, capsys):
    (changed := tmp_path / "changed.duckdb").write_bytes(warehouse.read_bytes())
    with duckdb.connect(str(changed)) as connection:
        connection.execute("UPDATE latest.component_risk SET df_total = 123")
    assert "published df_total = 123" in explained(ODD_ID, changed, capsys)[1]


@pytest.mark.parametrize(
    "name",
    [
        "core/field_anomalies",
        "core/mixed_fleet",
        "damage/many-mechanisms",
        "damage/management-audit",
        "consequence/tanks",
    ],
)
def test_the_trail_arrives_at_the_warehouses_numbers(name, tmp_path):
    [case] = cases_in(CASES / name)
    with open_warehouse(published(case.folder / "input", case.as_of, tmp_path / "fleet.duckdb")) as connection:
        rows = connection.sql("SELECT component_id, df_total FROM component_risk ORDER BY ALL").fetchall()
        for component_id, df_total in rows[:: max(1, len(rows) // 5)]:
            text = "\n".join(explanation(read_component(connection, component_id)))
            assert "WARNING" not in text
            assert df_total is None or shown(df_total) in text
