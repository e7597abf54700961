"""What-if and explain work a component out again, and must see the same doubts and the same steel as the run."""

import polars as pl
import pytest

from pipelines.cli import main
from tests.support.fleet import AS_OF, drums, write_csv

READINGS = """component_id,cml_id,date,thickness_mm,metal_temperature_when_read_c
C000,1,2015-03-01,11,
C000,1,2025-03-01,10.6,350
COOO,1,2025-06-01,5.5,
"""


@pytest.fixture
def plant(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_csv(tmp_path / "input" / "components.csv", drums([{}, {}]))
    (tmp_path / "input" / "thickness.csv").write_text(READINGS)
    return ["input", "--as-of", str(AS_OF)]


def test_a_what_if_on_one_component_sees_the_reading_under_its_look_alike_id(plant):
    assert main(["whatif", *plant, "--component", "C000", "--set", "component_mass_kg=4000", "--out", "out.csv"]) == 0
    rows = pl.read_csv("out.csv").select("component_id", "due_reason_before", "due_reason_after").rows()
    assert rows == [("C000", "verify", "verify")]


def test_explain_reaches_the_published_wall_and_due_date(plant, capsys):
    main(["run", *plant, "--warehouse", "w.duckdb"])
    capsys.readouterr()
    assert main(["explain", "C000", "--warehouse", "w.duckdb"]) == 0
    text = capsys.readouterr().out
    assert "Verify the wall at CML 1" in text
    assert "WARNING" not in text
    assert "9.434" not in text  # 10.6 mm, divided twice by 1.06.
