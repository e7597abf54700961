import shlex

import pytest

from pipelines.cli import build_parser, main
from pipelines.demo.folder import write_demo
from pipelines.demo.recipe import Recipe
from tests.support.fleet import drums, write_csv
from transforms.findings.refusal import Refusal


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_demo_runs_twice_and_suggests_commands_that_work(tmp_path, capsys):
    assert main(["demo", "--as-of", "2026-06-01"]) == 0
    assert main(["demo", "--as-of", "2027-06-01"]) == 0
    shown = capsys.readouterr().out
    assert "synthetic" in shown
    assert (tmp_path / "rbi-demo" / "components.csv").exists()
    suggested = [
        shlex.split(line)[1:] for line in shown.rpartition("Try next:")[2].splitlines() if line.startswith("  rbi ")
    ]
    assert all(build_parser().parse_args(words) for words in suggested)
    assert main(next(words for words in suggested if words[0] == "sql")) == 0
    assert "repair_or_replace" in capsys.readouterr().out


def test_a_warehouse_of_a_real_fleet_is_left_alone(tmp_path, capsys):
    write_csv(tmp_path / "plant" / "components.csv", drums([{"site": "Harbour"}]))
    assert main(["run", "plant"]) == 0
    before = (tmp_path / "fleet.duckdb").read_bytes()
    assert main(["demo"]) == 1
    assert "--warehouse" in capsys.readouterr().err
    assert (tmp_path / "fleet.duckdb").read_bytes() == before
    assert not (tmp_path / "rbi-demo").exists()


@pytest.mark.parametrize("name", ["components.csv", "notes.txt"])
def test_a_folder_with_the_users_files_is_refused(tmp_path, name):
    (tmp_path / name).write_text("mine")
    with pytest.raises(Refusal, match=name):
        write_demo(tmp_path, Recipe(2026))
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {name: "mine"}


@pytest.mark.parametrize("folder", ["notes.txt", "notes.txt/demo"])
def test_a_file_in_place_of_the_folder_is_refused(tmp_path, folder):
    (tmp_path / "notes.txt").write_text("mine")
    with pytest.raises(Refusal, match=r"notes\.txt"):
        write_demo(tmp_path / folder, Recipe(2026))


def test_an_edit_to_the_demo_survives_and_keeps_the_other_files_as_they_were(tmp_path):
    assert write_demo(tmp_path, Recipe(2026)) == []
    register = (tmp_path / "components.csv").read_bytes()
    (tmp_path / "rbi.toml").write_text("plan_years = 5")
    assert write_demo(tmp_path, Recipe(2030)) == ["rbi.toml"]
    assert (tmp_path / "rbi.toml").read_text() == "plan_years = 5"
    assert (tmp_path / "components.csv").read_bytes() == register
