import base64
import gzip
import json
from datetime import date

import duckdb
import polars as pl
import pytest

from pipelines.cli import main
from pipelines.documents.display_units import display_unit
from pipelines.documents.report import details
from pipelines.documents.report.packing import pack


def report(warehouse, out, *options):
    return main(["report", "--warehouse", str(warehouse), "--out", str(out), *options])


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda path: None, "does not exist"),
        (lambda path: path.touch(), "an empty file"),
        (lambda path: path.write_text("component_id,fluid\nD-1,C5\n"), "not a warehouse"),
        (lambda path: duckdb.connect(path).execute("create table notes (line text)").close(), "did not make it"),
    ],
)
def test_what_is_no_warehouse_gets_a_message_and_no_file(make, message, tmp_path, capsys):
    make(tmp_path / "fleet.duckdb")
    assert report(tmp_path / "fleet.duckdb", tmp_path / "report.html") == 1
    assert message in capsys.readouterr().err
    assert not (tmp_path / "report.html").exists()


@pytest.mark.parametrize(
    ("out", "message"),
    [
        ("fleet.duckdb", "the warehouse itself"),
        ("input", "is a folder"),
        ("input/components.csv", "is an input"),
        ("report.csv", "End it in .html"),
        ("input/components.csv/report.html", "part of its path is a file"),
    ],
)
def test_a_bad_output_path_changes_nothing(out, message, plant, capsys):
    def contents():
        return {path: path.read_bytes() for path in plant.parent.rglob("*") if path.is_file()}

    before = contents()
    assert report(plant, plant.parent / out) == 1
    assert message in capsys.readouterr().err
    assert contents() == before


def test_an_unknown_component_suggests_the_nearest(plant, tmp_path, capsys):
    assert report(plant, tmp_path / "report.html", "--component", "FASD") == 1
    assert "Did you mean 'FAST'?" in capsys.readouterr().err


def test_a_reader_that_runs_no_script_still_gets_a_summary(plant, tmp_path):
    assert report(plant, tmp_path / "new" / "report.html") == 0
    page = (tmp_path / "new" / "report.html").read_text("utf-8")
    assert "<li>Components: 12</li>" in page
    assert "<li>Incomplete: 2</li>" in page
    assert "<td>&lt;/script&gt;&lt;b&gt;x&lt;/b&gt;</td>" in page


def test_details_go_to_the_head_of_every_ranking(monkeypatch):
    monkeypatch.setattr(details, "MOST_COMPONENTS", 6)
    usual = {"status": "assessed", "risk_m2_per_yr": 1.0, "plan_risk_m2_per_yr": 2.0, "financial_risk_per_yr": 9.0}
    no_area = {"risk_m2_per_yr": None, "plan_risk_m2_per_yr": None}
    heads = {
        "risky": {"risk_m2_per_yr": 1.5},
        "soon risky": {"plan_risk_m2_per_yr": 50.0},
        "due": {"due_date": date(2020, 1, 1)},
        "thin": {"attention": "repair"},
        "tank bottom": no_area | {"financial_risk_per_yr": 1.0},
        "incomplete": no_area | {"status": "incomplete", "financial_risk_per_yr": None, "due_date": None},
    }
    rows = {f"a{number}": {} for number in range(20)} | heads
    fleet = pl.DataFrame([{"component_id": n, "due_date": date(2030, 1, 1)} | usual | row for n, row in rows.items()])
    assert set(details.most_pressing(fleet, [])) == set(heads)


def test_packing_keeps_text_nulls_and_six_digits_in_either_form():
    frame = pl.DataFrame({"id": ["</script>", None], "pof": [1.23456789e-7, None], "day": [date(2025, 1, 2), None]})
    expected = {"id": ["</script>", None], "pof": [1.23457e-7, None], "day": ["2025-01-02", None]}
    plain = pack({"rows": frame, "none": frame.clear()})
    assert "<" not in plain
    assert json.loads(plain) == {"rows": expected, "none": {"id": [], "pof": [], "day": []}}
    packed = pack({"rows": pl.concat([frame] * 10_000)})
    assert json.loads(gzip.decompress(base64.b64decode(packed)))["rows"]["pof"] == expected["pof"] * 10_000


@pytest.mark.parametrize(
    ("column", "si", "us"),
    [
        # Worked out from the definitions of the inch and the pound.
        ("t_min_mm", 25.4, 1),
        ("rate_mm_yr", 0.127, 5),
        ("risk_m2_per_yr", 3.71612, 40),
        ("area_m2", 9.2903, 100),
        ("fill_height_m", 3.048, 10),
        ("design_pressure_kpag", 689.476, 100),
        ("yield_strength_mpa", 206.843, 30),
        ("component_mass_kg", 453.592, 1000),
        ("operating_temperature_c", 100, 212),
        ("equipment_cost_per_m2", 7, 7),
    ],
)
def test_us_units(column, si, us):
    unit = display_unit(column)
    assert si * unit.factor + unit.offset == pytest.approx(us, rel=1e-5)
