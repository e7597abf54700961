"""The exposed value from a plot. Each site holds one case, round a unit whose radius is 0.256032 x 64 m."""

import pytest

from tests.support.fire import study, unit

RADIUS_M = 16.386048
ON_PLOT = {"f1": 2.0, "f2": 2.0, "replacement_value_usd": None, "x_m": 0.0, "y_m": 0.0}
NEAR = {"item_id": "near", "x_m": 3.0, "y_m": 4.0, "replacement_value_usd": 100.0, "product_value_usd": 10.0}
ODD = {"item_id": "odd-one", "x_m": 0.0, "y_m": 1.0, "replacement_value_usd": 1000.0}
CASES = [
    ({}, [NEAR, NEAR], 110),
    ({"product_value_usd": 5.0}, [NEAR], 115),
    ({"replacement_value_usd": 7.0}, [NEAR], 7),
    ({}, [NEAR, ODD | {"y_m": RADIUS_M + 5, "radius_m": 5.0}], 1110),
    ({}, [NEAR, ODD | {"y_m": RADIUS_M + 5.01, "radius_m": 5.0}], 110),
    ({}, [ODD | {"replacement_value_usd": None, "product_value_usd": 3.0}], 3),
    ({}, [ODD | {"replacement_value_usd": None, "original_cost_usd": 100.0}], 82),
    ({}, [NEAR, ODD | {"y_m": 99.0, "replacement_value_usd": -1.0}], 110),
    ({}, [NEAR, ODD | {"replacement_value_usd": None}], "odd-one"),
    ({}, [NEAR, ODD | {"x_m": None, "y_m": 99.0}], "odd-one"),
    ({}, [NEAR, ODD | {"y_m": 99.0, "radius_m": -1.0}], "odd-one"),
    ({}, [NEAR, ODD, ODD | {"y_m": 99.0}], "odd-one"),
    ({"product_value_usd": 5.0}, [ODD | {"y_m": 99.0}], "replacement_value_usd"),
    ({}, [], "replacement_value_usd"),
    ({"x_m": None}, [NEAR], "x_m"),
    ({"replacement_value_usd": -1.0}, [NEAR], "replacement_value_usd"),
]


@pytest.fixture(scope="module")
def studied():
    units = [unit(str(n), site=f"site{n}", **ON_PLOT | cells) for n, (cells, *_) in enumerate(CASES)]
    items = [item | {"site": f"SITE{n}"} for n, case in enumerate(CASES) for item in case[1]]
    return study(units, items=[*items, NEAR | {"item_id": "lost", "site": "site 3"}])


@pytest.mark.parametrize("n", range(len(CASES)))
def test_the_exposed_value_or_why_there_is_none(studied, n):
    index, expected = studied.index(str(n)), CASES[n][2]
    if isinstance(expected, str):
        assert (index["exposed_value_usd"], index["status"], index["fei"]) == (None, "incomplete", 64)
        assert expected in index["reason"]
    else:
        assert index["exposed_value_usd"] == pytest.approx(expected)


def test_the_items_findings(studied):
    assert studied.found("near") == []
    assert set(studied.found("odd-one")) == {
        ("assumed_value", "escalation"),
        ("bad_value", "radius_m"),
        ("bad_value", "replacement_value_usd"),
        ("duplicate_id", "item_id"),
        ("missing_value", "replacement_value_usd"),
        ("missing_value", "x_m"),
    }


def test_an_item_on_a_site_with_no_unit_is_pointed_out(studied):
    assert "The nearest is site3." in studied.message("lost", "unknown_reference")


def test_a_plot_alone_gives_no_results():
    assert study(items=[NEAR]).tables == {}
