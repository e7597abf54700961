from datetime import date

import polars as pl
import pytest

from pipelines.assets.execute import assess_folder
from pipelines.demo.fleet import write_fleet
from pipelines.demo.folder import write_demo
from pipelines.demo.recipe import Recipe
from transforms.registry.inputs.consequence import CONSEQUENCE_COLUMNS
from transforms.registry.inputs.damage import DAMAGE_COLUMNS


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(scope="module", params=[date(2026, 1, 1), date(2043, 12, 31)], ids=str)
def demo(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo")
    write_demo(folder, Recipe(year=request.param.year))
    return assess_folder(folder, request.param)


def test_on_any_day_most_is_healthy_and_a_few_percent_needs_attention(demo):
    risk, plan = demo["component_risk"], demo["inspection_plan"]
    assert 0.02 < (plan["action"] != "routine").mean() < 0.12
    assert 0.005 < plan["overdue"].mean() < 0.05
    assert 0 < (risk["status"] == "incomplete").mean() < 0.005
    assert set(risk["risk_level"].drop_nulls()) == {"low", "medium", "medium_high", "high"}
    assert risk.select("pof_category", "cof_category").drop_nulls().n_unique() >= 15
    assert demo["damage_factors"]["mechanism"].n_unique() >= 15
    assert risk["financial_risk_per_yr"].null_count() < 10


def test_each_planted_fault_is_found_and_little_else(demo):
    findings = demo["findings"].filter(pl.col("component_id").is_not_null(), pl.col("record_id").is_null())
    errors = findings.filter(severity="error")
    assert dict(errors["code"].value_counts().rows()) == {
        "implausible_reading": 3,
        "excess_growth": 3,
        "missing_value": 3,
        "bad_value": 2,
    }
    assert {"unknown_component", "no_reading", "assumed_value"} <= set(findings["code"])
    counts = dict(findings["code"].value_counts().rows())
    assert 3 <= counts["excess_credit"] <= 15
    assert (counts["outside_range"], counts["verify_wall"]) == (2, 1)
    assert findings.height < 200


def test_one_wall_is_to_be_verified_and_one_inspection_left_cracks(demo):
    [doubt] = demo["findings"].filter(code="verify_wall").to_dicts()
    assert "t_min" in doubt["message"]
    assert demo["component_risk"].filter(attention="verify")["component_id"].to_list() == [doubt["component_id"]]
    assert demo["inspection_history"].filter("cracks_left")["credited_grade"].to_list() == [None]


@pytest.mark.parametrize("all_columns", [True, False])
def test_a_fleet_without_faults_has_exactly_its_size_and_is_assessed_in_full(tmp_path, all_columns):
    recipe = Recipe(
        2026, components=700, cmls_per_component=10, campaigns=5, all_columns=all_columns, field_faults=False
    )
    register = write_fleet(tmp_path, recipe)
    tables = assess_folder(tmp_path, recipe.new_year)
    assert [tables[name].height for name in ("component_risk", "cml_status", "reading_values")] == [700, 7000, 35_000]
    assert set(tables["component_risk"]["status"]) == {"assessed"}
    # With the optional columns, some insulation stays unopened. Without them, hydrogen and cold service are implied.
    expected = "excess_credit" if all_columns else "assumed_value"
    assert set(tables["findings"]["code"]) - {"growth", "sudden_loss"} == {expected}
    assert any(column.name in register.columns for column in (*DAMAGE_COLUMNS, *CONSEQUENCE_COLUMNS)) == all_columns


def test_the_seed_decides_the_files(tmp_path):
    for name, seed in (("first", 1), ("again", 1), ("other", 2)):
        write_fleet(tmp_path / name, Recipe(2026, components=200, seed=seed))
    assert contents(tmp_path / "first") == contents(tmp_path / "again") != contents(tmp_path / "other")
