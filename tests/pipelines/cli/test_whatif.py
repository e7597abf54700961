"""rbi whatif must show what a run would, had the files been edited."""

import polars as pl
import pytest

from pipelines.assets.execute import assess_folder
from pipelines.cli import main
from tests.support.fleet import AS_OF, drums, write_csv

FLEET = [
    {"equipment_id": "V-1", "site": "North", "inventory_group": "G", "estimated_rate_mm_yr": 0.15},
    {"equipment_id": "V-1", "site": "North", "inventory_group": "g"},
    {"component_id": "=1+1", "unit": "U2", "detection": "Z"},
]
READINGS = [
    {"component_id": "c000", "date": day, "thickness_mm": mm} for day, mm in (("2015-03-01", 11), ("2022-03-01", 9.6))
]
RECORD = {"component_id": "C000", "date": "2022-03-01", "mechanism": "thinning", "effectiveness": "C"}
SETTINGS = "[sites.North]\nmanagement_score = 400\n"
COMPARED = ("df_total", "area_m2", "risk_m2_per_yr", "plan_risk_m2_per_yr", "due_date", "action", "status")


def write_folder(folder, cells=None, records=(RECORD,), settings=SETTINGS):
    write_csv(folder / "components.csv", drums([FLEET[0] | (cells or {}), *FLEET[1:]]))
    write_csv(folder / "thickness.csv", READINGS)
    if records:
        write_csv(folder / "inspections.csv", records)
    (folder / "rbi.toml").write_text(settings)
    return folder


@pytest.fixture
def whatif(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_folder(tmp_path / "input")
    return lambda *options: main(["whatif", "input", "--as-of", str(AS_OF), "--out", "out.csv", *options])


def results():
    return pl.read_csv("out.csv", try_parse_dates=True)


def run_of(folder):
    tables = assess_folder(folder, AS_OF)
    rows = tables["component_risk"].join(tables["inspection_plan"], on="component_id")
    return rows.filter(component_id="C000").select(COMPARED).to_dicts()[0]


@pytest.mark.parametrize(
    ("options", "edits"),
    [
        (["--set", "Operating pressure (barg)=20"], {"cells": {"operating_pressure_kpag": 2000}}),
        (["--set", "t_min_in=0.3", "--set", "Deadleg=YES"], {"cells": {"t_min_mm": 7.62, "deadleg": "yes"}}),
        (["--set", "inventory_group="], {"cells": {"inventory_group": None}}),
        (["--set", "in_service_date=2024-06-01"], {"cells": {"in_service_date": "2024-06-01"}}),
        (["--setting", "fms=0.5"], {"settings": "fms = 0.5"}),
        (["--setting", "edition=2008"], {"settings": f"edition = '2008'\n{SETTINGS}"}),
        (["--inspect", "thinning=a"], {"records": [RECORD, RECORD | {"date": AS_OF, "effectiveness": "A"}]}),
        (["--inspect", "thinning=B@2022-03-01"], {"records": [RECORD | {"effectiveness": "B"}]}),
        (["--drop-inspection", "thinning"], {"records": []}),
    ],
)
def test_it_agrees_with_a_run_on_edited_files(whatif, tmp_path, options, edits):
    assert whatif("--component", "c000", *options) == 0
    row = results().row(0, named=True)
    after = {name: row[f"{name}_after"] for name in COMPARED}
    expected = run_of(write_folder(tmp_path / "edited", **edits))
    assert (row["component_id"], row["changed"]) == ("C000", True)
    assert after.pop("due_date") == expected.pop("due_date")
    assert after == pytest.approx(expected)


def test_an_added_thinning_inspection_needs_no_reading_under_strict_credit(whatif, tmp_path, capsys):
    write_folder(tmp_path / "input", settings=f"strict_credit = true\n{SETTINGS}")
    assert whatif("--component", "C000", "--inspect", "thinning=A") == 0
    lenient = run_of(
        write_folder(tmp_path / "edited", records=[RECORD, RECORD | {"date": AS_OF, "effectiveness": "A"}])
    )
    row = results().row(0, named=True)
    assert row["plan_risk_m2_per_yr_before"] > row["plan_risk_m2_per_yr_after"]
    assert row["plan_risk_m2_per_yr_after"] == pytest.approx(lenient["plan_risk_m2_per_yr"])
    assert "excess_credit" not in capsys.readouterr().out


def test_before_is_the_folder_as_it_stands_and_nothing_else_is_written(whatif, tmp_path, capsys):
    files = {path: path.read_bytes() for path in tmp_path.rglob("*.*")}
    assert whatif("--site", "north", "--equipment", "v-1", "--set", "mitigation=deluge") == 0
    row = results().filter(component_id="C000").row(0, named=True)
    assert results().height == 2
    assert row["risk_m2_per_yr_before"] == pytest.approx(run_of(tmp_path / "input")["risk_m2_per_yr"])
    assert row["risk_m2_per_yr_after"] == pytest.approx(0.8 * row["risk_m2_per_yr_before"])
    assert {path: path.read_bytes() for path in tmp_path.rglob("*.*") if path.name != "out.csv"} == files
    assert "Nothing was published" in capsys.readouterr().out


def test_a_neighbour_shares_a_changed_inventory_but_not_a_changed_setting(whatif):
    assert whatif("--component", "C000", "--set", "component_mass_t=50", "--setting", "fms=0.1") == 0
    neighbour = results().filter(~pl.col("chosen")).row(0, named=True)
    assert neighbour["area_m2_after"] > neighbour["area_m2_before"]
    assert neighbour["pof_per_yr_after"] == neighbour["pof_per_yr_before"]


def test_a_faulty_cell_can_be_mended(whatif):
    assert whatif("--unit", "U2", "--set", "detection=A") == 0
    assert results().select("component_id", "status_before", "status_after").rows() == [
        ("'=1+1", "incomplete", "assessed")
    ]


def test_it_names_a_default_that_the_change_brings_in(whatif, capsys):
    assert whatif("--component", "C001", "--set", "external_driver=") == 0
    assert "New warning, on 1 component: external_driver is blank" in capsys.readouterr().out


def test_a_lost_risk_does_not_pass_for_a_lower_one(whatif, capsys):
    assert whatif("--set", "t_min_mm=") == 0
    said = capsys.readouterr().out
    assert "Incomplete, after: no t_min" in said
    assert results()["risk_m2_per_yr_after"].null_count() == 3
    assert "Risk, m2/yr" not in said.partition("together")[2]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--component", "C00O", "--set", "deadleg=yes"], "The nearest is 'C00"),
        (["--unit", "U2", "--site", "North", "--set", "deadleg=yes"], "No component matches"),
        (["--set", "mitigashun=foam"], "The nearest is mitigation"),
        (["--set", "operating_pressure_kg=3"], "operating_pressure_k"),
        (["--set", "operating_pressure=3"], "End the name in its unit"),
        (["--set", "joint_efficiency=7"], "--set joint_efficiency=7: "),
        (["--set", "nominal_thickness_mm=thick"], "thick"),
        (["--set", "component_id=X"], "cannot be changed"),
        (["--set", "t_min_mm=5", "--set", "t_min_in=0.2"], "set twice"),
        (["--setting", "plan_year=5"], "The nearest is plan_years"),
        (["--setting", "fms=-1"], "--setting fms = -1"),
        (["--setting", "soil_type=cheese"], "must be one of"),
        (["--inspect", "thinning=Q"], "--inspect thinning"),
        (["--inspect", "thinning=A@2030-01-01"], "Add --as-of 2030-01-01"),
        (["--drop-inspection", "thinning@2001-01-01"], "no such record"),
        (["--set", "deadleg=yes", "--out", "input/components.csv"], "is in the input folder"),
    ],
)
def test_a_faulty_change_is_refused_with_its_remedy(whatif, tmp_path, capsys, options, words):
    assert whatif(*options) == 1
    assert words in capsys.readouterr().err
    assert not (tmp_path / "out.csv").exists()
