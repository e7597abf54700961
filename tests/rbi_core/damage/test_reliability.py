"""The wall-loss equations, against published values and independent arithmetic."""

import numpy as np
import polars as pl
import pytest
from scipy.special import ndtr

from rbi_core.constants import BUILT_IN
from rbi_core.damage import reliability
from rbi_core.damage.mechanisms.external import climate_rate_mm_yr


def values(*expressions):
    return pl.select(each.alias(str(n)) for n, each in enumerate(expressions)).row(0)


def posteriors(confidence, **counts):
    counts = {grade: pl.lit(count) for grade, count in counts.items()}
    return reliability.posteriors(reliability.state_weights(pl.lit(confidence), counts))


def test_published_thinning_example():
    # The strength ratio is not published: it is back-solved from the example's betas.
    betas = reliability.reliability_indices(pl.lit(0.25), pl.lit(0.2153))
    factors = [reliability.base_damage_factor(posteriors("low", **counts), betas) for counts in ({"A": 1}, {})]

    assert values(*betas) == pytest.approx((3.374, 2.007, -1.075), abs=1e-3)
    assert values(*factors) == pytest.approx((33.30, 1145.2), rel=5e-4)


def test_posterior_after_an_a_and_a_b():
    # 0.5 x 0.9 x 0.7, 0.3 x 0.09 x 0.2 and 0.2 x 0.01 x 0.1, over their sum.
    assert values(*posteriors("low", A=1, B=1)) == pytest.approx((0.98253, 0.016843, 0.00062383), rel=5e-5)


def test_grade_e_changes_nothing_and_two_bs_are_not_an_a():
    assert values(*posteriors("medium", E=4)) == pytest.approx((0.7, 0.2, 0.1))
    assert values(*posteriors("high", B=2)) == pytest.approx(np.array([0.392, 0.006, 0.0005]) / 0.3985)


def test_a_very_long_history_does_not_underflow():
    assert values(*posteriors("low", D=5000)) == pytest.approx((1, 0, 0))


def test_strength_ratio():
    # 150 / 357.5 x 4.825 / 7.07
    ratio = reliability.strength_ratio(*map(pl.lit, (150.0, 250.0, 400.0, 4.825, 7.07)))
    assert values(ratio) == pytest.approx((0.28635,), rel=2e-5)


def test_failure_probability_keeps_its_digits_in_the_tail():
    betas = np.linspace(-6, 9, 61)
    found = pl.select(reliability.failure_probability(pl.lit(pl.Series(betas)))).to_series()
    np.testing.assert_allclose(found, ndtr(-betas), rtol=1e-12)


@pytest.mark.parametrize(
    ("driver", "temperature_c", "rate_mm_yr"),
    [("temperate", 42.2, 0.0695), ("severe", -8, 0.076), ("marine", -40, 0), ("marine", 121, 0), ("severe", 300, 0)],
)
def test_external_rate(driver, temperature_c, rate_mm_yr):
    # For 42.2 C, 0.0697 is published from the table in US units.
    rate = climate_rate_mm_yr(BUILT_IN, pl.lit(driver), pl.lit(float(temperature_c)))
    assert values(rate) == pytest.approx((rate_mm_yr,), rel=1e-3)
