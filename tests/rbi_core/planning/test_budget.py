"""The optimiser against a search of every possible plan."""

from itertools import product

import numpy as np
import polars as pl
import pytest

from rbi_core.planning.budget import best_selection, build_menu, down_the_ranking, solve

COLUMNS = {"component": pl.Int64, "equipment": pl.Int64} | dict.fromkeys(
    ["cost", "reduction", "access_cost", "risk"], pl.Float64
)


def options_of(rows):
    return pl.DataFrame(rows, schema=COLUMNS, orient="row")


def random_options(rng, components, scale=1.0, decades=2):
    access = rng.choice([0, 0, 500, 4000], components)
    rows = []
    for component in range(components):
        equipment, risk = int(rng.integers(components // 2 + 1)), scale * 10 ** rng.uniform(-decades, 0)
        for _ in range(rng.integers(1, 4)):
            cost = rng.choice([0, 400, 1000, round(rng.uniform(100, 6000), 2)], p=[0.05, 0.2, 0.2, 0.55])
            rows.append((component, equipment, cost, risk * rng.random(), access[equipment], risk))
    return options_of(rows)


def cost_and_reduction(rows):
    access = {row["equipment"]: row["access_cost"] for row in rows}
    return sum(row["cost"] for row in rows) + sum(access.values()), sum(row["reduction"] for row in rows)


def brute_force(options, budget):
    each = [[None, *part.to_dicts()] for part in options.partition_by("component")]
    plans = (cost_and_reduction([row for row in plan if row]) for plan in product(*each))
    return max(reduction for cost, reduction in plans if cost <= budget)


def solved(options, budget):
    menu = build_menu(options)
    selection = best_selection(menu, budget, seconds=20)
    return selection, options[menu.rows_of(selection.picks)]


@pytest.mark.parametrize(("scale", "decades"), [(1, 2), (1e-12, 2), (1e6, 1), (100, 9)])
def test_it_equals_brute_force_whatever_the_size_of_the_risks(scale, decades):
    rng = np.random.default_rng(decades)
    for _ in range(30):
        options = random_options(rng, int(rng.integers(1, 8)), scale, decades)
        budget = round(rng.uniform(0, 0.7) * options["cost"].sum(), -2)
        selection, chosen = solved(options, budget)
        cost, reduction = cost_and_reduction(chosen.to_dicts())
        assert chosen["component"].is_unique().all()
        assert cost <= budget
        assert reduction == pytest.approx(brute_force(options, budget), rel=1e-9, abs=0)
        assert (selection.cost, selection.reduction) == pytest.approx((cost, reduction), abs=0)
        assert selection.gap == 0


def test_the_stated_bound_holds_when_the_search_is_cut_short(monkeypatch):
    monkeypatch.setattr(solve, "CANDIDATE_LIMITS", (1,))
    rng = np.random.default_rng(5)
    gaps = []
    for _ in range(30):
        options = random_options(rng, 7)
        budget = 0.3 * options["cost"].sum()
        selection, _ = solved(options, budget)
        best = brute_force(options, budget)
        assert selection.reduction * (1 - 1e-9) <= best <= selection.bound * (1 + 1e-9)
        gaps.append(selection.gap)
    assert max(gaps) > 0


def test_access_is_paid_once_and_can_change_the_choice():
    options = options_of([(0, 0, 10, 3, 50, 9), (1, 0, 10, 3, 50, 9), (2, 1, 10, 5, 50, 9)])
    selection, chosen = solved(options, 70)
    assert (chosen["component"].to_list(), selection.cost) == ([0, 1], 70)
    assert solved(options, 69)[1]["component"].to_list() == [2]


def test_a_budget_that_is_a_hair_short_is_not_overspent():
    options = options_of([(0, 0, 1e6, 5, 0, 9), (1, 1, 1e6, 4, 0, 9), (2, 2, 10, 1e-3, 0, 9)])
    assert solved(options, 2e6 - 0.01)[1]["component"].to_list() == [0, 2]


def test_a_budget_that_is_met_exactly_is_spent():
    options = options_of([(0, 0, 0.1, 5, 0, 9), (1, 1, 0.2, 4, 0, 9), (2, 2, 0.25, 6, 0, 9)])
    assert solved(options, 0.3)[1]["component"].to_list() == [0, 1]


def test_thousands_of_identical_components_use_the_whole_budget():
    options = options_of([(n, n // 4, 100, 1, 50, 2) for n in range(20_000)])
    selection, _ = solved(options, 450 * 2500)
    assert (selection.reduction, selection.gap) == (10_000, 0)


def test_no_options_give_an_empty_plan():
    selection, chosen = solved(options_of([]), 100)
    assert (chosen.height, selection.cost, selection.gap) == (0, 0, 0)


def test_the_ranking_gives_the_riskiest_its_best_affordable_option():
    options = options_of(
        [(0, 0, 10, 4, 0, 5), (1, 1, 30, 5, 5, 9), (1, 1, 60, 6, 5, 9), (1, 1, 99, 7, 5, 9), (2, 2, 40, 6, 0, 7)]
    )
    menu = build_menu(options)
    assert sorted(menu.rows_of(down_the_ranking(menu, 85))) == [0, 2]
    assert best_selection(menu, 85, seconds=20).reduction == 15
