"""rbi optimise, on a published warehouse."""

from itertools import product

import duckdb
import polars as pl
import pytest

from pipelines.cli import main
from pipelines.cli.optimise.outcome import OPTIONS
from pipelines.warehouse import open_warehouse
from tests.support.fleet import AS_OF, drums, write_csv

FLEET = [
    {"component_id": "=1+1", "equipment_id": "V-1", "estimated_rate_mm_yr": 0.15, "external_driver": "marine"},
    {"component_id": "O'Neil", "equipment_id": "V-1", "estimated_rate_mm_yr": 0.12},
    {"equipment_id": "V-2", "estimated_rate_mm_yr": 0.2, "component_type": "PIPE-8", "inside_diameter_mm": 200},
    {"equipment_id": "V-3", "estimated_rate_mm_yr": 0.16, "fluid": "C3-C4"},
    {"component_id": "Holed", "estimated_rate_mm_yr": 0.6},
    {"component_id": "No fluid", "fluid": None},
    {"component_id": "Floor", "component_type": "TANKBOTTOM", "inside_diameter_mm": 20_000, "fill_height_m": 9},
    {"component_id": "Cooling", "fluid": "Water", "estimated_rate_mm_yr": 0.2},
]


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    folder = tmp_path_factory.mktemp("optimise")
    write_csv(folder / "input" / "components.csv", drums(FLEET))
    write_csv(folder / "input" / "inspection_costs.csv", [{"Family": "Thinning", "Grade": "b", "Cost": 2100}])
    write_csv(folder / "input" / "access_costs.csv", [{"equipment_id": "V-1", "access_cost": 1500}])
    path = folder / "fleet.duckdb"
    assert main(["run", str(folder / "input"), "--warehouse", str(path), "--as-of", str(AS_OF)]) == 0
    return path


def optimised(warehouse, out, *options):
    assert main(["optimise", "--warehouse", str(warehouse), "--out", str(out), *map(str, options)]) == 0
    return pl.read_csv(out)


@pytest.mark.parametrize(("budget", "access"), [(3000, 0), (7500, 0), (7500, 1000), (14_000, 2000)])
def test_the_csv_holds_the_best_affordable_rows_of_the_view(warehouse, tmp_path, budget, access):
    with open_warehouse(warehouse) as connection:
        options = connection.sql("FROM inspection_options").pl()

    def cost(plan):
        opened = {row["equipment_id"] for row in plan}
        return sum(row["cost"] for row in plan) + sum(1500 if each == "V-1" else access for each in opened)

    plans = product(*([None, *part.to_dicts()] for part in options.partition_by("component_id")))
    plans = ([row for row in plan if row] for plan in plans)
    best = max(sum(row["risk_reduction_m2_per_yr"] for row in plan) for plan in plans if cost(plan) <= budget)
    chosen = optimised(warehouse, tmp_path / "plan.csv", "--budget", budget, "--access-cost", access)
    assert chosen.columns[: options.width] == options.columns
    assert chosen["risk_reduction_m2_per_yr"].sum() == pytest.approx(best, rel=1e-9)
    assert chosen.select(pl.sum_horizontal("^(access_)?cost$").sum()).item() == cost(chosen.to_dicts()) <= budget


def test_it_says_what_is_outside_the_budget_and_keeps_ids_as_text(warehouse, tmp_path, capsys):
    before = warehouse.read_bytes()
    chosen = optimised(warehouse, tmp_path / "plan.csv", "--budget", 1e6)
    said = capsys.readouterr().out
    assert sorted(chosen["component_id"]) == ["'=1+1", "C002", "C003", "O'Neil"]
    for words in ("a code requires are outside this budget", "Optimality gap: 0 %", "illustrative", "risk ranking"):
        assert words in said
    for why, name in (("repair", "Holed"), ("missing", "No fluid"), ("tank bottom", "Floor"), ("of 0", "Cooling")):
        assert any(why in line and f"1 component ({name})" in line for line in said.splitlines())
    assert warehouse.read_bytes() == before


def test_no_budget_gives_a_header_and_says_so(warehouse, tmp_path, capsys):
    chosen = optimised(warehouse, tmp_path / "plan.csv", "--budget", 0)
    assert (chosen.height, chosen.columns[:2]) == (0, ["component_id", "option_id"])
    assert "buys none" in capsys.readouterr().out


@pytest.mark.parametrize("budget", ["-1", "nan", "inf", "1,500", "lots"])
def test_a_budget_must_be_a_plain_amount(budget, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["optimise", f"--budget={budget}", "--out", "plan.csv"])
    assert "not a plain number" in capsys.readouterr().err


@pytest.mark.parametrize("content", [None, b"", b"a,b\n1,2\n"])
def test_a_missing_empty_or_foreign_warehouse_is_refused(tmp_path, capsys, content):
    path, out = tmp_path / "fleet.duckdb", tmp_path / "plan.csv"
    if content is not None:
        path.write_bytes(content)
    assert main(["optimise", "--budget", "10", "--out", str(out), "--warehouse", str(path)]) == 1
    assert str(path) in capsys.readouterr().err
    assert not out.exists()


def test_equipment_is_opened_once_whatever_its_dashes():
    connection = duckdb.connect()
    connection.execute("""
        CREATE TABLE component_risk AS SELECT *, 1.0 AS plan_risk_m2_per_yr
        FROM (VALUES ('a', 'N-1', 'V-1'), ('b', 'n\u22121', 'v\u20131'), ('c', 'N-1', 'V1'))
            t(component_id, site, equipment_id);
        CREATE TABLE access_prices (equipment_id VARCHAR, access_cost DOUBLE);
        CREATE TABLE inspection_options AS
        SELECT component_id, 'A' AS option_id, 1 AS cost, 1 AS risk_reduction_m2_per_yr, 1 AS df_after
        FROM component_risk
    """)
    assert connection.sql(OPTIONS, params={"access_cost": 0}).pl()["equipment"].to_list() == [1, 1, 2]
