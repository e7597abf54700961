"""Reading the constant tables: curves, rules, and an owner's replacements."""

import numpy as np
import polars as pl
import pytest
from scipy.interpolate import RegularGridInterpolator

from rbi_core.constants import BUILT_IN, Constants
from rbi_core.damage.curves import Curves, on_surface
from rbi_core.damage.rules import first_match
from tests.support.damage import factors_of, model_of


def test_curves_with_different_rows_hold_their_own_ends():
    table = pl.DataFrame({"key": [*"aabbb"], "x": [10, 0, 5, 6, 20], "y": [20, 0, 1, 3, 3]})
    curves = Curves(table, "x", "y", ["key"])
    asked = pl.DataFrame({"key": [*"aaabbbc", "a"], "x": [-1.0, 7.5, 15, 0, 5.5, 99, 5, None]})

    found = asked.select(curves.at(pl.col("x"), curves.number(pl.col("key")))).to_series()

    assert found.to_list() == [0, 15, 20, 1, 2, 3, None, None]


def test_a_surface_agrees_with_scipy():
    table = BUILT_IN.table("damage/co2_factor").sort("temperature_c", "ph")
    axes = [table[name].unique().sort().to_numpy() for name in ("temperature_c", "ph")]
    reference = RegularGridInterpolator(axes, table["factor"].to_numpy().reshape(len(axes[0]), -1))
    points = np.random.default_rng(1).uniform([0, 2], [170, 8], (500, 2))
    surface = on_surface(table.reverse(), "factor", temperature_c=pl.col("t"), ph=pl.col("ph"))

    found = pl.DataFrame(points, ["t", "ph"]).select(surface).to_series()

    np.testing.assert_allclose(found, reference(points.clip([20, 3.5], [150, 6.5])), rtol=1e-12)


def test_the_first_rule_wins_and_an_unknown_input_is_not_passed_over():
    rules = pl.DataFrame({"pwht": ["yes", None, None, "no"], "ph": [None, "<5", "<=5", None], "level": [*"abcd"]})
    asked = pl.DataFrame({"pwht": [True, False, False, False, False, None], "ph": [None, 4.9, 5 - 1e-12, 6, None, 4]})
    assert asked.select(first_match(rules, "level")).to_series().to_list() == [*"abcd", None, None]


def replaced(name, change):
    return Constants({name: change(BUILT_IN.table(name))})


def test_an_owners_table_changes_the_factor():
    doubled = replaced("damage/sigma_df", lambda table: table.with_columns(pl.col("df") * 2))
    hot = {"material_class": "austenitic_stainless", "operating_temperature_c": 650.0, "min_temperature_c": 66.0}
    assert factors_of(model_of([hot], constants=doubled), "sigma") == [2 * 3871]


@pytest.mark.parametrize(
    ("name", "dropped", "mechanism", "row"),
    [
        ("damage/severity_index", {"mechanism": "ssc"}, "ssc", {"ssc_susceptibility": "high"}),
        ("damage/cracking_base_df", {"grade": "E"}, "ssc", {"ssc_susceptibility": "high"}),
        ("damage/cui_rate", {"external_driver": "arid"}, "cui", {"external_driver": "arid", "insulation": "other"}),
        ("damage/factors", {"column": "lining_condition"}, "lining", {"lining": "glass"}),
        ("damage/brittle_df", {"pwht": "no"}, "brittle", {"material": "A516-70", "min_temperature_c": -40.0}),
    ],
)
def test_a_gap_in_an_owners_table_is_a_named_reason_and_not_a_zero(name, dropped, mechanism, row):
    model = model_of([row], constants=replaced(name, lambda table: table.remove(**dropped)))

    assert model.summary["df_total"].to_list() == [None]
    assert f"no {mechanism} damage factor" in model.doubts.filter(code="incomplete")["message"].item()
