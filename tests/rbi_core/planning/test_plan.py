"""Risk, due dates and scope on single drums. Expected values are worked out independently, from the stated rules."""

from datetime import date

import polars as pl
import pytest

from rbi_core.constants import BUILT_IN, Constants
from rbi_core.planning.risk import with_risks
from rbi_core.planning.targets import with_allowed_factor, with_due_date
from tests.support.fleet import AS_OF, assessed

THINNING_FAST = {"estimated_rate_mm_yr": 0.2}
BOTTOM = {"component_type": "TANKBOTTOM", "inside_diameter_mm": 20_000.0, "fill_height_m": 10.0, "t_min_mm": None}


def frame(**values):
    row = {"kind": "vessel", "gff_per_yr": 3.06e-5, "fms": 1.0, "df_total": 1.0, "plan_df_total": 1.0, "area_m2": 1.0}
    row |= {
        "financial_consequence": None,
        "safety_consequence": None,
        "financial_category_bounds": [1e4, 1e5, 1e6, 1e7],
    }
    row |= {"area_risk_target_m2_yr": 3.06, "damage_factor_target": 100.0}
    row |= {"financial_risk_target_per_yr": 306.0, "safety_risk_target_per_yr": None}
    return pl.DataFrame([row | values]).cast({pl.Null: pl.Float64})


def risk_of(constants=BUILT_IN, **values):
    return with_risks(frame(**values), constants).row(0, named=True)


def plan_of(row, **settings):
    return assessed([row], **settings)["inspection_plan"].row(0, named=True)


def test_each_risk_is_the_probability_times_its_consequence():
    row = risk_of(fms=0.5, df_total=20.0, plan_df_total=200.0, area_m2=100.0, financial_consequence=2e6)
    assert row["pof_per_yr"] == pytest.approx(3.06e-4)
    assert (row["risk_m2_per_yr"], row["plan_risk_m2_per_yr"]) == pytest.approx((0.0306, 0.306))
    assert (row["financial_risk_per_yr"], row["safety_risk_per_yr"]) == (pytest.approx(612), None)
    assert (row["financial_category"], row["plan_financial_risk_level"]) == ("D", "medium_high")


@pytest.mark.parametrize(
    ("df_total", "area_m2", "cell"),
    [
        (1.0, 9.29, (1, "A", "low")),
        (1.00001, 9.2901, (2, "B", "low")),
        (10.0, 929.0, (2, "C", "medium")),
        (100.0, 9290.0, (3, "D", "medium_high")),
        (1000.0, 0.0, (4, "A", "medium")),
        (1000.1, 9291.0, (5, "E", "high")),
        (None, 100.0, (None, "C", None)),
        (5.0, None, (2, None, None)),
    ],
)
def test_a_bound_belongs_to_the_lower_category(df_total, area_m2, cell):
    row = risk_of(df_total=df_total, area_m2=area_m2)
    assert (row["pof_category"], row["cof_category"], row["risk_level"]) == cell


def test_a_tank_bottom_is_ranked_by_money():
    row = risk_of(kind="tank_bottom", area_m2=None, financial_consequence=1.5e7)
    assert (row["risk_m2_per_yr"], row["cof_category"], row["risk_level"]) == (None, "E", "medium_high")


def test_an_owner_can_move_the_bounds_and_levels_and_reorder_their_rows():
    bounds = BUILT_IN.table("risk_categories").with_columns(pl.col("highest_area_m2") / 10).reverse()
    matrix = BUILT_IN.table("risk_matrix").with_columns(pl.col("B").replace("low", "high")).reverse()
    row = risk_of(Constants({"risk_categories": bounds, "risk_matrix": matrix}))
    assert (row["cof_category"], row["risk_level"]) == ("B", "high")


@pytest.mark.parametrize(
    ("values", "allowed"),
    [
        ({"area_m2": 2000.0}, (50, "area")),
        ({"area_m2": 1000.0}, (100, "area")),
        ({"area_m2": 0.0, "financial_consequence": 0.0}, (100, "damage_factor")),
        ({"area_m2": None, "financial_consequence": 1e6}, (10, "financial")),
        ({"safety_consequence": 2.0, "safety_risk_target_per_yr": 3.06e-4}, (5, "safety")),
    ],
)
def test_the_target_that_allows_least_governs_and_the_first_on_a_tie(values, allowed):
    assert with_allowed_factor(frame(**values)).select("allowed_df", "allowed_by").row(0) == pytest.approx(allowed)


@pytest.mark.parametrize(
    ("days", "reason", "overdue"),
    [((5, 5, 5), "retirement", True), ((9, 6, 6), "risk_target", False), ((None, None, 1), "code_interval", True)],
)
def test_the_earliest_date_is_due_and_the_as_of_date_counts_as_overdue(days, reason, overdue):
    names = ("as_of", "plan_date", "retirement_date", "target_date", "code_due_date")
    dates = pl.DataFrame([(5, 9, *days)], schema=dict.fromkeys(names, pl.Date), orient="row")
    row = with_due_date(dates.with_columns(allowed_by=pl.lit("area"))).row(0, named=True)
    assert (row["due_reason"], row["overdue"]) == (reason, overdue)
    assert row["repair_by_plan_date"] == (days[0] is not None)


def test_the_scope_opens_with_a_coming_retirement_and_words_the_grade():
    """6 mm at 0.25 mm/yr lasts 24 years, or 8,766 days, from 2008-01-01."""
    row = plan_of({"estimated_rate_mm_yr": 0.25, "thinning_type": "local"})
    assert row["scope"].startswith("Repair or replace by 2032-01-01")
    assert "Thinning, grade A: Scan 100 % of the suspect areas ultrasonically." in row["scope"]
    assert row["planned_date"] == AS_OF
    assert row["planned_df_after"] < row["planned_df_before"]


def test_a_consequence_that_no_inspection_can_offset_must_be_reduced():
    row = plan_of({"estimated_rate_mm_yr": 0.01}, area_risk_target_m2_yr=1e-6)
    assert (row["action"], row["thinning_effectiveness"], row["planned_date"]) == ("reduce_consequence", None, None)
    assert "reduce the consequence" in row["scope"]


def test_without_a_risk_the_damage_factor_target_still_gives_a_date_but_no_action():
    row = plan_of({**THINNING_FAST, "fluid": None})
    same_wall = plan_of({**THINNING_FAST, "fluid": "Water"})
    assert row["target_date"] == same_wall["target_date"] is not None
    assert (row["action"], row["target_basis"], row["risk_after_m2_per_yr"]) == (None, "damage_factor", None)


def test_a_wall_at_t_min_needs_repair_even_without_a_risk():
    row = plan_of({"estimated_rate_mm_yr": 0.5, "fluid": None})
    assert (row["action"], row["retirement_date"]) == ("repair_or_replace", date(2020, 1, 1))


def test_an_uncosted_tank_bottom_still_gets_an_action():
    assert plan_of({**BOTTOM, "estimated_rate_mm_yr": 0.01})["action"] == "routine"
    assert plan_of(BOTTOM, damage_factor_target=50)["action"] == "inspect"


def test_brittle_and_temper_count_together_when_the_largest_mechanism_is_named():
    # At the reference temperature, each is the table's 424 for this wall. Two failures make fatigue 500.
    steel = {"material_class": "low_alloy", "yield_strength_mpa": 206.84, "nominal_thickness_mm": 50.8}
    cold_start = {"operating_temperature_c": 400.0, "min_temperature_c": 51.111, "fatt_shift_k": 0.0}
    shaken = {"component_type": "PIPE-16", "fatigue_failures": 2, "fittings": 3, "joint_type": "saddle_in"}
    tables = assessed([steel | cold_start | shaken])
    assert tables["component_risk"].select("df_brittle", "df_fatigue").row(0) == pytest.approx((848, 500))
    assert "No inspection lowers the brittle damage factor" in tables["inspection_plan"]["scope"].item()
