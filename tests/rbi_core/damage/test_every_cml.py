"""A wall-loss factor is the largest over the CMLs."""

import random
from datetime import date, timedelta

import polars as pl
import pytest

from tests.support.damage import EDITIONS, factors_of, inspection, model_of
from tests.support.fleet import AS_OF

SIZE = 120
PARTS = ["df_thinning", "df_external"]


def random_row(rng):
    return {
        "component_type": rng.choice(["DRUM", "DRUM", "PIPE-6", "TANKBOTTOM"]),
        "site": rng.choice(["new", "new", "strict", "old"]),
        "external_driver": rng.choice(["severe", "marine", "none"]),
        "insulation": rng.choice([None, "mineral_wool"]),
        "coating_quality": rng.choice(["none", "high"]),
        "coating_date": date(rng.randint(2008, 2025), 1, 1),
        "cladding_thickness_mm": rng.choice([None, None, 3.0]),
        "base_metal_rate_mm_yr": 0.9,
        "allowable_stress_mpa": rng.choice([138.0, 230.0]),
    }


def random_cml(rng, cml_id):
    """Two readings. Some walls are far below t_min, where the reliability index turns back."""
    last_date, last_mm = AS_OF - timedelta(rng.randint(0, 3000)), rng.uniform(2, 12)
    own = {"cml_id": cml_id, "t_min_mm": rng.choice([None, rng.uniform(2, 9)])}
    first_mm = last_mm + rng.choice([0, rng.uniform(0, 0.5), rng.uniform(0, 4)])
    return [
        {**own, "date": last_date - timedelta(rng.randint(400, 3000)), "thickness_mm": first_mm},
        {**own, "date": last_date, "thickness_mm": last_mm},
    ]


def factors_over_time(rows, cmls_of_rows):
    """Each component's factors now, at and beyond the plan date, with and without an A inspection."""
    readings = [
        {"component_id": f"C{n:03}", **reading}
        for n, cmls in enumerate(cmls_of_rows)
        for cml in cmls
        for reading in cml
    ]
    model = model_of(rows, readings=readings, sites={**EDITIONS["sites"], "strict": {"strict_credit": True}})
    days = pl.DataFrame({"date": [AS_OF + timedelta(days) for days in (0, 700, 3652, 15_000)]})
    grades = pl.DataFrame({"thinning_grade": [None, "A"], "external_grade": [None, "A"]})
    queries = model.components.select("component_key").join(days, how="cross").join(grades, how="cross")
    return model, model.at(queries).select(PARTS).to_numpy()


@pytest.fixture(scope="module")
def fleet():
    rng = random.Random(581)
    return [random_row(rng) for _ in range(SIZE)], [[random_cml(rng, str(n)) for n in range(7)] for _ in range(SIZE)]


def test_a_factor_is_the_largest_that_any_cml_gives_alone_so_adding_one_never_lowers_it(fleet):
    rows, cmls = fleet
    alone = [factors_over_time(rows, [[each[n]] for each in cmls])[1] for n in range(7)]
    for count in (2, 7):
        model, together = factors_over_time(rows, [each[:count] for each in cmls])
        largest = [max(values) for values in zip(*(each.ravel() for each in alone[:count]), strict=True)]
        assert together.ravel().tolist() == pytest.approx(largest, rel=1e-12)
    assert any(term.rows.height < 5 * term.rows["component_key"].n_unique() for term in model.terms), "none left out"


def test_thinning_a_latest_reading_never_lowers_a_factor(fleet):
    rows, cmls = fleet
    # One column of the 2008 table falls as the wall is lost, as published.
    rows = [row | {"site": "new"} for row in rows]
    rng = random.Random(12)
    thinned = [
        [[first, last | {"thickness_mm": last["thickness_mm"] * rng.choice([1, 0.99, 0.7])}] for first, last in each]
        for each in cmls
    ]
    before, after = (factors_over_time(rows, each)[1] for each in (cmls, thinned))
    # Once failure is all but certain, the model's probability wavers between 0.9998 and 1.
    assert (after >= before * (1 - 2.1e-4)).all()
    assert (after > before * 1.01).any()


@pytest.mark.parametrize(("rates_mm_yr", "named"), [((0.03, 0.6, 0.6), "10"), ((0.03, 0.03, 0.03), "N")])
def test_the_thinning_cml_is_the_worst_at_the_plan_date_and_a_tie_goes_to_the_lower_id(rates_mm_yr, named):
    walls = zip(("N", "9", "10"), (6.05, 11.0, 11.0), rates_mm_yr, strict=True)
    readings = [
        {"component_id": "C000", "cml_id": cml_id, "date": date(2025 - ago, 1, 1), "thickness_mm": mm + rate * ago}
        for cml_id, mm, rate in walls
        for ago in (0, 2)
    ]
    assert model_of([{}], readings=readings).summary["thinning_cml_id"].item() == named


@pytest.mark.parametrize("edition", ["2016", "2008"])
def test_with_strict_credit_corrosion_under_insulation_runs_from_the_last_look_under_it(edition):
    lagged = {"insulation": "mineral_wool", "external_driver": "severe", "operating_temperature_c": 80.0}
    read = [{"component_id": "C000", "date": date(2025, 1, 1), "thickness_mm": 10.0}]
    looks = [inspection(0, date(2015, 1, 1), "cui", "C")]
    strict = model_of([lagged], looks, read, strict_credit=True, edition=edition)
    as_if_read_then = model_of([lagged], looks, [read[0] | {"date": date(2015, 1, 1)}], edition=edition)
    lenient = model_of([lagged], looks, read, edition=edition)
    assert factors_of(strict, "cui") == factors_of(as_if_read_then, "cui") > factors_of(lenient, "cui")
    assert ["excess_credit" in model.doubts["code"] for model in (strict, lenient, as_if_read_then)] == [
        True,
        True,
        False,
    ]
