"""The plan against a slow search that tries every day and every choice of grades, on seeded synthetic fleets."""

from datetime import date, timedelta
from functools import cache
from itertools import product
from random import Random

import polars as pl
import pytest
from polars.testing import assert_frame_equal

from rbi_core.consequence import assess_consequence
from rbi_core.constants import BUILT_IN
from rbi_core.damage import assess_damage
from rbi_core.planning import assess_plan
from tests.support.fleet import AS_OF, history_of

FAMILIES = ("thinning", "external", "cracking")
EFFORT = {None: 0, "C": 1, "B": 2, "A": 3}
SIZE = 120
EDITIONS = pytest.mark.parametrize("edition", ["2016", "2008"])


def random_component(rng):
    return {
        "in_service_date": date(rng.randint(2005, 2024), rng.randint(1, 12), 1),
        "estimated_rate_mm_yr": rng.choice([0.01, 0.1, 0.2, 0.3]) * rng.uniform(0.5, 1.5),
        "t_min_mm": rng.uniform(3, 8),
        "corrosion_allowance_mm": rng.choice([1.5, 3.0]),
        "thinning_type": rng.choice(["general", "local"]),
        "external_driver": rng.choice(["none", "temperate", "severe"]),
        "material_class": "carbon_steel",
        "fluid": rng.choice(["C3-C4", "C6-C8", "Water"]),
        "component_mass_kg": 10 ** rng.uniform(2, 5),
        "amine_susceptibility": rng.choice(["none", "none", "low", "medium"]),
        "htha_susceptibility": rng.choice(["none"] * 8 + ["low", "high"]),
        "production_cost_per_day": rng.choice([1e4, 1e5, 1e5, 1e9]),
        "population_density_per_m2": rng.choice([0.0, 0.001]),
    }


@cache
def fleet(edition):
    rng = Random(edition)
    rows = [random_component(rng) for _ in range(SIZE)]
    inspections = [
        {"component_id": f"C{n:03}", "date": date(2025, month, 1), "mechanism": mechanism, "effectiveness": grade}
        for n in range(SIZE)
        for mechanism in ("thinning", "external", "amine")
        for month, grade in enumerate(rng.choice(["", "", "DDD", "B", "CC", "AA"]), start=1)
    ]
    prices = {"equipment_cost_per_m2": 500, "cost_per_injury": 1e6, "cleanup_cost_per_m3": 1000}
    targets = {"financial_risk_target_per_yr": 20_000, "safety_risk_target_per_yr": 0.002}
    history = history_of(rows, inspections=inspections, edition=edition, plan_years=7.5, **prices, **targets)
    damage = assess_damage(history.components, history.inspections, BUILT_IN)
    consequence = assess_consequence(history.components, BUILT_IN).summary
    plan = assess_plan(history.components, damage, consequence, BUILT_IN)
    return history.components.join(consequence, on="component_key"), damage, consequence, plan


def misses(row, df):
    pof = row["gff_per_yr"] * row["fms"] * df
    return (
        (df > 100 + 1e-9)
        | (pof * row["area_m2"] > 3.716)
        | (pof * row["financial_consequence"] > 20_000)
        | (pof * row["safety_consequence"] > 0.002)
    )


def every_choice(row, plan_row, damage):
    applies = damage.families.filter(component_key=row["component_key"]).row(0, named=True)
    grades = list(product(*(EFFORT if applies[f"{family}_scheme"] else [None] for family in FAMILIES)))
    queries = pl.DataFrame(grades, schema={f"{family}_grade": pl.String for family in FAMILIES}, orient="row")
    queries = queries.with_columns(
        component_key=pl.lit(row["component_key"], pl.UInt32),
        date=row["plan_date"],
        planned_date=min(max(plan_row["due_date"], AS_OF), row["plan_date"]),
    )
    return dict(zip(grades, damage.at(queries).to_dicts(), strict=True))


def searched_action(row, plan_row, factors):
    nothing = (None, None, None)
    totals = {grades: each["df_total"] for grades, each in factors.items()}
    lowest = min(totals.values())
    near_lowest = [grades for grades, df in totals.items() if df <= 1.01 * lowest]
    fixed = sum(factors[nothing][f"df_{name}"] for name in ("htha", "brittle", "fatigue"))

    def least(choices):
        def order(grades):
            efforts = [EFFORT[grade] for grade in grades]
            return sum(efforts), round(totals[grades], 8), -efforts[0], -efforts[1]

        return min(choices, key=order)

    if row["retirement_date"] <= AS_OF:
        return "repair_or_replace", nothing
    if plan_row["target_date"] is None:
        return "routine", nothing
    if holding := [grades for grades, df in totals.items() if not misses(row, df)]:
        return "inspect", least(holding)
    if lowest <= 1:
        return "reduce_consequence", nothing
    if fixed > 1 and misses(row, fixed):
        return "mitigate", least(near_lowest)
    largest = max(range(3), key=lambda place: factors[nothing][f"df_{FAMILIES[place]}"])
    return "inspect_and_reassess", least(grades for grades in near_lowest if grades[largest])


@EDITIONS
def test_the_target_date_is_the_first_day_above_any_target(edition):
    components, damage, _, plan = fleet(edition)
    days = components.select("component_key", date=pl.date_ranges("as_of", "plan_date")).explode("date")
    limits = components.select(
        "component_key", "gff_per_yr", "fms", "area_m2", "financial_consequence", "safety_consequence"
    )
    curves = days.hstack(damage.at(days)).join(limits, on="component_key")
    first = curves.filter(misses(curves, curves["df_total"])).group_by("component_key").agg(pl.col("date").min())
    found = plan.tables["inspection_plan"].select("component_key", date="target_date").drop_nulls()
    assert_frame_equal(found, first, check_row_order=False)
    assert first.filter(pl.col("date") > AS_OF).height > 10


@EDITIONS
def test_the_action_grades_and_options_are_those_of_a_full_search(edition):
    components, damage, _, plan = fleet(edition)
    listed = {row["component_key"]: row for row in plan.tables["option_lists"].to_dicts()}
    actions = set()
    for row, plan_row in zip(components.to_dicts(), plan.tables["inspection_plan"].to_dicts(), strict=True):
        factors = every_choice(row, plan_row, damage)
        action, grades = searched_action(row, plan_row, factors)
        assert plan_row["action"] == action
        assert tuple(plan_row[f"{family}_effectiveness"] for family in FAMILIES) == grades
        assert plan_row["df_after"] == pytest.approx(factors[grades]["df_total"])
        actions.add(action)

        options = listed.get(row["component_key"], {"grades": [], "df_totals": []})
        is_offered = action != "repair_or_replace" and row["area_m2"] > 0
        expected = worthwhile_options(factors) if is_offered else {}
        assert dict(zip(options["grades"], options["df_totals"], strict=True)) == pytest.approx(expected)
    assert actions >= {"repair_or_replace", "routine", "inspect", "mitigate", "inspect_and_reassess"}


def worthwhile_options(factors):
    totals = {grades: each["df_total"] for grades, each in factors.items()}

    def simpler(grades):
        return [(None, None, None), *((*grades[:n], None, *grades[n + 1 :]) for n in range(3) if grades[n])]

    return {
        "".join(grade or "-" for grade in grades): df
        for grades, df in totals.items()
        if all(totals[other] > df * (1 + 1e-9) for other in simpler(grades))
    }


def test_a_component_is_planned_the_same_in_any_batch():
    components, damage, consequence, plan = fleet("2016")
    some = components.gather_every(7)
    alone = assess_plan(some, damage.subset(some["component_key"]), consequence, BUILT_IN)
    for name in ("inspection_plan", "forecast_curves", "option_lists"):
        assert_frame_equal(alone.tables[name], plan.tables[name].join(some, on="component_key", how="semi"))


def test_a_target_that_is_passed_only_between_two_forecast_years_is_found():
    """Worked out independently. The 2008 column 3D reads 130, 260, 240 and 320 at Art 0.18, 0.20, 0.25 and 0.30.

    Art = 0.1 x years in service / 12, so 259.9 is passed at Art 0.199985, after 23.9982 years, or 8,765.3 days.
    The factor is back under it 11 days later, and stays so until after the plan date.
    """
    in_service = date(2004, 7, 1)
    drum = {"in_service_date": in_service, "corrosion_allowance_mm": 6.0, "fluid": "Water"}
    records = [
        {"component_id": "C000", "date": date(year, 1, 1), "mechanism": "thinning", "effectiveness": "D"}
        for year in (2010, 2015, 2020)
    ]
    history = history_of([drum], inspections=records, edition="2008", damage_factor_target=259.9, plan_years=8)
    damage = assess_damage(history.components, history.inspections, BUILT_IN)
    plan = assess_plan(history.components, damage, assess_consequence(history.components, BUILT_IN).summary, BUILT_IN)
    row = plan.tables["inspection_plan"].row(0, named=True)
    assert plan.tables["forecast_curves"]["df_totals"][0].max() < 259.9
    assert row["target_date"] == in_service + timedelta(days=8766)
    assert "Reassess on the target date" in row["scope"]
