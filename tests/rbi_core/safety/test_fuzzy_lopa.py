import numpy as np
import polars as pl
import pytest

from rbi_core.constants import BUILT_IN
from rbi_core.safety.fuzzy_lopa import CATEGORIES, fuzzy_lopa


def advice(categories, as_published=False):
    scenarios = pl.DataFrame(np.array(categories, dtype=float), schema=CATEGORIES, orient="row").fill_nan(None)
    scenarios = scenarios.with_columns(mitigated_per_yr=5e-4, severity=3.0, likelihood=2.5)
    return fuzzy_lopa(scenarios, BUILT_IN, as_published)


def test_the_four_stages_where_one_rule_fires_in_each():
    """Read from the rule tables. The blank category takes the severity, 3: with 0 the index would be 1."""
    assert advice([[1, 1, 1, np.nan]]).row(0) == pytest.approx((0.333, 2, "sil_1", 3, 0.667, "high", False))


def test_a_death_alone_is_massive_by_default_and_negligible_as_published():
    assert advice([[5, 0, 0, 0]])["fuzzy_economic_index"].item() == 4
    assert advice([[5, 0, 0, 0]], as_published=True)["fuzzy_economic_index"].item() == pytest.approx(1 / 3)


@pytest.mark.parametrize("category", range(4))
def test_the_default_economic_index_never_falls_as_a_category_worsens(category):
    milder = np.random.default_rng(category).uniform(0, 4.7, (500, 4))
    worse = milder + 0.3 * np.eye(4)[category]
    assert (advice(worse)["fuzzy_economic_index"] - advice(milder)["fuzzy_economic_index"]).min() > -1e-12
