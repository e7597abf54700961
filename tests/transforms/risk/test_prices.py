"""The views of the forecast and the options, and the prices behind them."""

from datetime import date

import duckdb
import pytest

from pipelines.warehouse import load_tables
from tests.support.fleet import contract_findings, drums, validated_tables
from transforms.findings.results import FOUND
from transforms.findings.rows import all_findings
from transforms.risk.prices import price_options
from transforms.whatif.in_memory import assess_in_memory

RUSTING = {"estimated_rate_mm_yr": 0.12, "external_driver": "marine"}


def views(rows, costs=(), access=(), **settings):
    tables = {"components": drums(rows), "inspection_costs": costs, "access_costs": access}
    connection = duckdb.connect()
    validated, basis = validated_tables(tables, **settings)
    results = assess_in_memory(validated, basis).tables
    costs, access = ([validated.tables[name]] for name in ("inspection_costs", "access_costs"))
    priced = price_options(costs, access, [results["components"]], basis.constants)
    findings = all_findings([contract_findings(tables), priced[FOUND]])
    load_tables(connection, {**results, **priced, "findings": findings})
    return lambda query: connection.execute(query).fetchall()


def price(component_type, family, grade, cost):
    return {"component_type": component_type, "family": family, "grade": grade, "cost": cost}


def test_the_forecast_counts_years_of_365_and_a_quarter_days_and_ends_on_each_sites_plan_date():
    rows = [RUSTING, {"site": "North"}, {"estimated_rate_mm_yr": None}]
    query = views(rows, plan_years=3.5, sites={"North": {"plan_years": 1}})
    days = dict(query("SELECT component_id, list(date ORDER BY date) FROM risk_forecast GROUP BY 1"))
    first_two = [date(2025, 12, 31), date(2026, 12, 31)]
    assert days == {"C000": [*first_two, date(2027, 12, 31), date(2028, 12, 30), date(2029, 7, 1)], "C001": first_two}
    ends = (
        "SELECT arg_min(risk_m2_per_yr, date), arg_max(risk_m2_per_yr, date) FROM risk_forecast GROUP BY component_id"
    )
    risks = query("SELECT risk_m2_per_yr, plan_risk_m2_per_yr FROM component_risk ORDER BY component_id")
    assert query(f"{ends} ORDER BY component_id") == [pytest.approx(pair) for pair in risks[:2]]


def test_the_planned_curve_leaves_the_other_on_the_planned_date_and_ends_at_the_plans_factor():
    query = views([{"in_service_date": date(2022, 1, 1), "estimated_rate_mm_yr": 0.25}])
    [(planned_date, df_after)] = query("SELECT planned_date, df_after FROM inspection_plan")
    curve = query("SELECT date, df_total, planned_df_total FROM risk_forecast ORDER BY date")
    assert curve[0][0] < planned_date < curve[-1][0]
    assert [planned < plain for _, plain, planned in curve] == [day >= planned_date for day, _, _ in curve]
    assert curve[-1][2] == pytest.approx(df_after)


def test_the_plans_own_choice_is_an_option_with_the_same_risk_and_words():
    query = views([RUSTING])
    [(after, plan_after, reduction, plan_risk, meets, action, scope, plan_scope)] = query(
        """
        SELECT o.risk_after_m2_per_yr, p.risk_after_m2_per_yr, risk_reduction_m2_per_yr, plan_risk_m2_per_yr,
            meets_targets, action, o.scope, p.scope
        FROM inspection_options o
        JOIN inspection_plan p USING (component_id, thinning_effectiveness, external_effectiveness)
        JOIN component_risk USING (component_id)
        """
    )
    assert (after, reduction) == pytest.approx((plan_after, plan_risk - plan_after))
    assert meets == (action == "inspect")
    assert "Thinning, grade" in scope
    assert scope in plan_scope
    assert query("SELECT count(DISTINCT option_id), count(*) FROM inspection_options") == [(15, 15)]


def test_a_price_for_the_type_beats_one_for_all_and_only_defaults_follow_the_cost_index():
    costs = [
        price("DRUM", "thinning", "A", 70.0),
        price(None, "thinning", "A", 500.0),
        price(None, "external", "C", 5.0),
    ]
    query = views([RUSTING, {**RUSTING, "component_type": "FILTER"}], costs, cost_index=2)
    found = {
        (c, o): rest
        for c, o, *rest in query("SELECT component_id, option_id, cost, cost_basis FROM inspection_options")
    }
    assert found["C000", "thinning A + external C"] == [75, "owner"]
    assert found["C001", "thinning A"] == [500, "owner"]
    assert found["C000", "thinning B + external C"] == [2 * 3000 + 5, "illustrative"]


def test_faulty_repeated_and_unused_prices_are_findings():
    costs = [price(None, "thinning", "A", cost) for cost in (10.0, 30.0, -1.0)]
    access = [{"equipment_id": " c000", "access_cost": 9.0}, {"equipment_id": "V-9", "access_cost": 1.0}]
    query = views([RUSTING], costs, access)
    assert query("SELECT cost FROM inspection_options WHERE option_id = 'thinning A'") == [(30,)]
    assert query("FROM access_prices") == [("C000", 9)]
    assert query("SELECT code, source_row FROM findings WHERE source_file LIKE '%costs.csv' ORDER BY code") == [
        ("bad_value", 4),
        ("duplicate_cost", 2),
        ("unknown_equipment", 3),
    ]
