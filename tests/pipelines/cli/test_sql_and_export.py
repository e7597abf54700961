"""`rbi sql` and `rbi export`."""

import csv
import io
import json

import polars as pl
import pytest

from pipelines.documents.output import write_safe_csv
from tests.support.plant import Plant
from transforms.registry.outputs import OUTPUTS

QUERY = "SELECT 'a,b' AS id, 1.5::DOUBLE AS mm, DATE '2026-01-02' AS day, NULL AS gap, 7 AS id, ['x', 'y'] AS list"


def test_each_format(first_run, capsys):
    assert first_run.command("sql", QUERY, "--format", "csv") == 0
    assert capsys.readouterr().out.splitlines() == ["id,mm,day,gap,id_,list", '"a,b",1.5,2026-01-02,,7,x;y']
    assert first_run.command("sql", QUERY, "--format", "json") == 0
    assert json.loads(capsys.readouterr().out) == [
        {"id": "a,b", "mm": 1.5, "day": "2026-01-02", "gap": None, "id_": 7, "list": ["x", "y"]}
    ]
    assert first_run.command("sql", "SELECT site, components FROM site_risk ORDER BY site;") == 0
    assert capsys.readouterr().out.splitlines()[2:] == ["North           4", "South           4", "(2 rows)"]


@pytest.mark.parametrize(("form", "printed"), [("csv", "run_id\n"), ("json", "[]\n")])
def test_no_rows(first_run, capsys, form, printed):
    assert first_run.command("sql", "SELECT run_id FROM runs WHERE false", "--format", form) == 0
    assert capsys.readouterr().out == printed


@pytest.mark.parametrize("form", ["table", "csv", "json"])
@pytest.mark.parametrize(
    "query",
    [
        "SHOW TABLES",
        "DESCRIBE runs",
        "EXPLAIN FROM runs",
        "PIVOT component_risk ON risk_level USING count(*) GROUP BY site",
        "SELECT now(), INTERVAL 1 DAY, {'a': 1}, 'nan'::DOUBLE, sum(1), 1.25, 'x'::BLOB",
    ],
)
def test_other_ways_to_read(first_run, capsys, query, form):
    assert first_run.command("sql", query, "--format", form) == 0
    assert len(capsys.readouterr().out.splitlines()) > 1


@pytest.mark.parametrize(
    "query",
    [
        "DELETE FROM rbi_history.runs",
        "CREATE TABLE notes (note TEXT)",
        "COPY (SELECT 1) TO '{path}' (FORMAT csv)",
        "EXPLAIN ANALYZE COPY (SELECT 1) TO '{path}' (FORMAT csv)",
        "SELECT 1; DROP VIEW runs",
        "SELECT nothing FROM nowhere",
        "SELEC 1",
        "SELECT component_id::INTEGER FROM register",
        "",
    ],
)
def test_a_write_or_a_mistake_is_refused(published, capsys, query):
    before = published.warehouse.read_bytes()
    assert published.command("sql", query.format(path=published.warehouse), "--format", "csv") == 1
    assert capsys.readouterr().err
    assert published.warehouse.read_bytes() == before


def test_extensions_are_never_downloaded(first_run, capsys):
    first_run.command("sql", "SELECT current_setting('autoinstall_known_extensions')", "--format", "csv")
    assert capsys.readouterr().out.splitlines()[1] == "false"


def test_a_missing_warehouse_is_not_created(tmp_path, capsys):
    assert Plant(tmp_path).command("sql", "SELECT 1") == 1
    assert "rbi run" in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("form", ["csv", "parquet"])
def test_export_writes_every_view(full_warehouse, tmp_path, form):
    assert full_warehouse.command("export", "--out", tmp_path / "out", "--format", form) == 0
    views = {name: output for name, output in OUTPUTS.items() if output.public}
    assert {path.name for path in (tmp_path / "out").iterdir()} == {f"{name}.{form}" for name in views}
    for name, output in views.items():
        path = tmp_path / "out" / f"{name}.{form}"
        rows = pl.read_csv(path, infer_schema=False) if form == "csv" else pl.read_parquet(path)
        assert rows.columns == [field.name for field in output.fields]
        assert [(rows.height,)] == full_warehouse.rows(f"SELECT count(*) FROM {name}")


def test_export_to_a_file_is_refused(first_run, tmp_path, capsys):
    (tmp_path / "out").write_text("mine")
    assert first_run.command("export", "--out", tmp_path / "out", "--format", "csv") == 1
    assert "cannot be written" in capsys.readouterr().err
    assert (tmp_path / "out").read_text() == "mine"


@pytest.mark.parametrize("command", [["report"], ["optimise", "--budget", "1000"]])
def test_no_output_replaces_an_input(published, command, capsys):
    readings = published.folder / "thickness" / "2020.csv"
    before = readings.read_bytes()
    assert published.command(*command, "--out", readings) == 1
    assert "is an input" in capsys.readouterr().err
    assert readings.read_bytes() == before


def test_exported_csv_holds_no_formula(plant):
    plant.edit("components.csv", "V-1,", "=1+1,")
    assert plant.run() == 0
    assert plant.command("export", "--out", plant.root / "out", "--format", "csv") == 0
    assert pl.read_csv(plant.root / "out" / "register.csv")["equipment_id"][0] == "'=1+1"


@pytest.mark.parametrize("dtype", [pl.String, pl.Categorical])
def test_only_formulas_are_changed(dtype):
    formulas, plain = ["=A1", "+A1", "-2+3", "@SUM(A1)", "\t1", " =A1", "＝A1"], ["-1.5", "+2", "a=b", "P-1"]
    frame = pl.DataFrame({"=name": pl.Series(formulas + plain, dtype=dtype), "rate": -0.5})
    write_safe_csv(frame, file := io.BytesIO())
    header, *rows = csv.reader(io.StringIO(file.getvalue().decode()))
    assert header == ["'=name", "rate"]
    assert rows == [[text, "-0.5"] for text in [*(f"'{formula}" for formula in formulas), *plain]]
