"""`rbi run`: what it refuses, when it does nothing, and the screen that ends it."""

import os
import subprocess
import sys
import threading
import time

import duckdb
import pytest

from pipelines.store.snapshot import take_snapshot
from tests.support.plant import DRUMS, Plant
from transforms.intake import parsing

BAD_ROW = "component_id,cml_id,date,thickness_mm\nD-1,1,2021-06-01,thin\n"
MAIN = "import sys; from pipelines.cli import main; code = main(sys.argv[1:]); "


def test_an_empty_folder_is_refused(tmp_path, capsys):
    plant = Plant(tmp_path)
    plant.folder.mkdir()
    assert plant.run() == 1
    assert "records" in capsys.readouterr().err
    assert not plant.warehouse.exists()


def test_a_missing_folder_leaves_nothing_behind(tmp_path, capsys):
    assert Plant(tmp_path).run() == 1
    assert "does not exist" in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("name", "text", "said"), [("rbi.toml", "plan_yeras = 5", "plan_years"), ("thickness/2025.xlsx", "no", "2025.xlsx")]
)
def test_bad_input_leaves_the_warehouse_as_it_was(published, capsys, name, text, said):
    before = published.warehouse.read_bytes()
    published.write(name, text)
    assert published.run() == 1
    assert said in capsys.readouterr().err
    assert published.warehouse.read_bytes() == before


@pytest.mark.parametrize("content", [b"", b"component_id\nD-1\n", b"SQLite format 3\0" + bytes(99), bytes(8) + b"DUCK"])
def test_another_file_in_the_warehouses_place_is_kept(plant, capsys, content):
    plant.warehouse.write_bytes(content)
    assert plant.run() == 1
    assert "fleet.duckdb" in capsys.readouterr().err
    assert plant.warehouse.read_bytes() == content


def test_someone_elses_database_is_kept(plant, capsys):
    with duckdb.connect(str(plant.warehouse)) as connection:
        connection.execute("CREATE TABLE payroll AS SELECT 1 AS employee")
    before = plant.warehouse.read_bytes()
    assert plant.run() == 1
    assert "did not make it" in capsys.readouterr().err
    assert plant.warehouse.read_bytes() == before


@pytest.mark.parametrize(
    ("path", "said"),
    [("records", "is a folder"), ("latest.duckdb", "schema"), ("records/components.csv/x.duckdb", "cannot be written")],
)
def test_an_unusable_warehouse_path_is_refused(plant, capsys, path, said):
    assert plant.run("--warehouse", str(plant.root / path)) == 1
    assert said in capsys.readouterr().err


def test_a_repeat_adds_no_run_and_loads_no_heavy_library(published):
    (published.folder / "components.csv").touch()
    before = published.warehouse.read_bytes()
    script = MAIN + "print(code, {'dagster', 'pandera', 'great_expectations', 'pandas'} & set(sys.modules))"
    done = subprocess.run([sys.executable, "-c", script, *published.arguments()], capture_output=True, text=True)
    assert "Nothing changed" in done.stdout
    assert done.stdout.splitlines()[-1] == "0 set()"
    assert published.warehouse.read_bytes() == before


def test_a_warehouse_inside_the_folder_is_not_input(plant, capsys):
    inside = ("--warehouse", str(plant.folder / "risk.db"))
    assert (plant.run(*inside), plant.run(*inside)) == (0, 0)
    assert "Nothing changed" in capsys.readouterr().out


def test_strict_refuses_a_row_set_aside_even_on_a_repeat(published, capsys):
    published.write("thickness/2021.csv", BAD_ROW)
    assert published.run("--strict") == 1
    assert "thickness/2021.csv, row 2, column thickness_mm" in capsys.readouterr().err
    assert published.run_ids() == [1]

    assert published.run() == 0
    assert "Set aside: 1 row," in capsys.readouterr().out
    assert published.run("--strict") == 1
    assert "thickness/2021.csv, row 2" in capsys.readouterr().err


def test_a_file_that_changes_while_it_is_read_stops_the_run(plant, capsys, monkeypatch):
    read_file = parsing.read_file

    def read_during_a_copy(path, name, around):
        if name == "thickness/2020.csv":
            plant.campaign(2020, DRUMS[:3])
        return read_file(path, name, around)

    monkeypatch.setattr(parsing, "read_file", read_during_a_copy)
    assert plant.run() == 1
    assert "thickness/2020.csv changed" in capsys.readouterr().err
    assert not plant.warehouse.exists()


def test_settling_waits_until_a_copy_stops(plant, monkeypatch):
    parts = [DRUMS, DRUMS[:4]]
    monkeypatch.setattr(time, "sleep", lambda seconds: parts and plant.campaign(2025, parts.pop()))
    snapshot = take_snapshot(plant.folder, settle_seconds=600)
    assert parts == []
    assert snapshot.hashes == take_snapshot(plant.folder).hashes


def test_of_two_runs_at_once_the_second_waits(published):
    from pipelines.warehouse.publish import sole_writer

    codes = []
    second = threading.Thread(target=lambda: codes.append(published.run(as_of="2027-01-01")))
    with sole_writer(published.warehouse, on_wait=pytest.fail):
        second.start()
        second.join(timeout=3)
        assert second.is_alive()
        assert published.run_ids() == [1]
    second.join()
    assert (codes, published.run_ids()) == ([0], [1, 2])


def test_the_screen_has_every_part_and_fits(full_warehouse, capsys):
    assert full_warehouse.run(as_of="2026-12-31") == 0
    lines = capsys.readouterr().out.splitlines()
    screen = "\n".join(lines)
    [(riskiest,)] = full_warehouse.rows("SELECT arg_max(component_id, risk_m2_per_yr) FROM component_risk")
    [(overdue,)] = full_warehouse.rows("SELECT count(*) FROM inspection_plan WHERE overdue")
    [(in_5b,)] = full_warehouse.rows(
        "SELECT count(*) FROM component_risk WHERE (pof_category, cof_category) = (5, 'B')"
    )

    category, _, cell_b, *_ = lines[3].split("|")
    assert (category.strip(), cell_b.split()) == ("5", ["MH", str(in_5b)])
    assert [line.split()[0] for line in lines[9:12]] == ["Attention:", "Top", riskiest]
    assert f"Overdue: {overdue}," in screen
    for part in ("Incomplete: 3 components", "fluid", "excess_growth", "Not screened", "LOPA: ", "Fire: ", "Changed: "):
        assert part in screen
    assert len(lines) <= 36


def test_the_screen_shows_odd_text_as_text_on_any_terminal(plant, capsys):
    for name in ("components.csv", "thickness/2015.csv", "thickness/2020.csv"):
        plant.edit(name, "D-8,", "[bold]Ω\x1b[2J{x},")
    assert plant.run() == 0
    assert "[bold]Ω [2J{x}" in capsys.readouterr().out

    command = [sys.executable, "-c", MAIN + "sys.exit(code)", *plant.arguments()]
    done = subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert done.returncode == 0
    assert b"[bold]? [2J{x}" in done.stdout
