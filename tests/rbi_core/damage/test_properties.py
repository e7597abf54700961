"""What must hold for any register: seeded synthetic fleets over the whole valid range of every column."""

import itertools
import random
from datetime import timedelta

import numpy as np
import polars as pl
import pytest

from rbi_core.constants import BUILT_IN
from rbi_core.damage import assess_damage
from rbi_core.damage.co2 import co2_workings
from rbi_core.damage.mechanism import FAMILIES
from rbi_core.damage.mechanisms import MECHANISMS
from rbi_core.workings import Working, filled
from tests.support.damage import COLUMNS, EDITIONS, faulty, model_of, random_cell, random_fleet
from tests.support.fleet import AS_OF, contract_findings, drums, history_of

SIZE = 2500
# The reliability model dips by 0.02 % at its ceiling.
CEILING_DIP = 2.1e-4
ROWS, INSPECTIONS = random_fleet(seed=581, size=SIZE)


@pytest.fixture(scope="module")
def history():
    return history_of(ROWS, inspections=INSPECTIONS, **EDITIONS)


@pytest.fixture(scope="module")
def model(history):
    return assess_damage(history.components, history.inspections, BUILT_IN)


def test_every_factor_is_a_finite_number_of_at_least_zero(model):
    rng = np.random.default_rng(0)
    count = 20 * SIZE
    queries = pl.DataFrame(
        {
            "component_key": rng.integers(SIZE, size=count),
            "date": np.datetime64(AS_OF) + rng.integers(36_525, size=count),
            **{f"{family}_grade": pl.Series([None, *"CBA"])[rng.integers(4, size=count)] for family in FAMILIES},
        }
    )
    assert set(model.factors["mechanism"]) == {mechanism.name for mechanism in MECHANISMS}
    for factors in (model.at(queries), model.summary.drop("thinning_cml_id"), model.factors.select("df", "plan_df")):
        assert np.isfinite(factors.to_numpy()).all()
        assert (factors.to_numpy() >= 0).all()


def is_3d(steps):
    return steps["equivalent_inspections"] == "3D" if "curve_0" in steps and "best_grade" not in steps else False


def test_a_later_date_never_lowers_a_factor_but_for_the_known_dips(model):
    for term in model.terms:
        days = [AS_OF + timedelta(days) for days in (0, 1, 200, 900, 2000, 3652, 9000, 36_525)]
        factors = np.array([term.on(pl.lit(day))["df"] for day in days])
        allowed = np.where(is_3d(term.rows), 240 / 260, 1 - CEILING_DIP)
        assert (factors >= np.maximum.accumulate(factors) * allowed).all(), term.mechanism


def test_a_higher_rate_never_lowers_thinning_but_for_the_known_dips(model):
    rng = random.Random(3)
    rates = [min(1000.0, row["estimated_rate_mm_yr"] * rng.choice([1.01, 1.5, 30]) + 1e-3) for row in ROWS]
    rows = [row | {"estimated_rate_mm_yr": rate} for row, rate in zip(ROWS, rates, strict=True)]
    faster = model_of(rows, INSPECTIONS, **EDITIONS)
    for before, after in zip(model.terms, faster.terms, strict=True):
        if before.mechanism == "thinning":
            ratio = (after.on(pl.col("plan_date"))["df"] / before.on(pl.col("plan_date"))["df"]).to_numpy()
            assert (ratio >= np.where(is_3d(before.rows), 240 / 260, 1 - CEILING_DIP)).all()
            assert (ratio > 1.1).any()


def test_the_peak_dates_are_the_only_peaks():
    rng = random.Random(4)
    rows = [
        {"estimated_rate_mm_yr": rng.uniform(0.07, 0.2), "external_driver": rng.choice(["none", "arid", "marine"])}
        for _ in range(30)
    ]
    three_ds = [
        {"component_id": row["component_id"], "date": AS_OF - timedelta(n), "mechanism": name, "effectiveness": "D"}
        for row in drums(rows)
        for name in rng.choice([["thinning"], ["external"], ["thinning", "external"]])
        for n in range(3)
    ]
    model = model_of(rows, three_ds, edition="2008")
    days = model.components.select("component_key", date=pl.date_ranges("as_of", "plan_date")).explode("date")
    totals = model.at(days)["df_total"].to_numpy().reshape(len(rows), -1)
    falls = np.diff(totals) < -1e-9
    starts = np.argwhere(falls & ~np.pad(falls, ((0, 0), (1, 0)))[:, :-1])

    assert len(starts) > 3
    assert model.peak_dates.rows() == [(key, AS_OF + timedelta(int(day))) for key, day in starts]


def test_a_subset_and_a_shuffled_history_give_the_same_numbers(history, model):
    keys = history.components["component_key"].gather_every(7)
    batch = assess_damage(
        history.components.gather_every(7), history.inspections.sample(fraction=1, shuffle=True, seed=1), BUILT_IN
    )

    assert batch.summary.equals(model.summary.gather_every(7))
    assert batch.summary.equals(model.subset(keys).summary)
    assert batch.families.equals(model.subset(keys).families)


def test_a_faulty_cell_never_gives_a_lower_total_than_a_value_could():
    rng = random.Random(5)
    others = {
        "operating_temperature_c": lambda: rng.choice([30.0, 90.0, 400.0, 650.0]),
        "operating_pressure_kpag": lambda: rng.choice([0.0, 20_000.0]),
        "material": lambda: rng.choice(["A516-70", "A240-304", "A387-22"]),
    }
    draws = {name: lambda name=name: random_cell(rng, name) for name in COLUMNS} | others
    groups = [(name, row | {"component_id": None}) for name in draws for row in rng.sample(ROWS, 25)]
    rows = [
        each for name, row in groups for each in (faulty(name, **row), *(row | {name: draws[name]()} for _ in range(3)))
    ]
    rows = [row | {"component_id": f"C{n:05}"} for n, row in enumerate(rows)]

    totals = model_of(rows, **EDITIONS).summary["df_total"].to_numpy().reshape(-1, 4)

    too_low = (totals[:, :1] < totals[:, 1:] * (1 - CEILING_DIP)).any(axis=1)
    assert {groups[place][0] for place in np.flatnonzero(too_low)} == set()
    assert 0.1 < np.isnan(totals[:, 0]).mean() < 0.9


def test_an_impossible_number_is_a_finding():
    numbers = [column for column in COLUMNS.values() if column.kind in ("number", "integer")]
    cells = [
        (column.name, value)
        for column in numbers
        for value in (int(column.above or column.at_least) - 2, int(column.at_most) + 1)
    ]
    findings = contract_findings({"components": drums([{name: value} for name, value in cells])})

    found = findings.sort("source_row").select("code", "source_column")
    assert found.rows() == [("bad_value", name) for name, _ in cells]


def test_every_working_has_the_columns_that_it_names(history, model):
    terms = [(term.worst_on(pl.lit(AS_OF)), (*term.procedure.fixed, *term.procedure.dated)) for term in model.terms]
    workings = [Working("", rows, [each.step for each in steps if each.label]) for rows, steps in terms]
    assert len(workings) >= len(MECHANISMS)
    for working in (*workings, *co2_workings(history.components, BUILT_IN)):
        for row, step in itertools.product(working.rows.head(40).to_dicts(), working.steps):
            assert step.column in row
            assert "{" not in filled(step.template(row), row)
