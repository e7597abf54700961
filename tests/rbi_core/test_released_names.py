"""What `rbi_core` has released keeps working. Names, and arguments with a default, may be added."""

import inspect

import pytest

import rbi_core


class Released:
    """The arguments as they were released, without their types."""

    def Areas(damage_m2, injury_m2): ...
    def CorrosionRates(long_term_mm_yr, short_term_mm_yr, regression_mm_yr): ...
    def corrosion_rates(thickness_mm_by_date): ...
    def remaining_life_yr(*, thickness_mm, t_min_mm, rate_mm_yr): ...


RELEASED = {name: stub for name, stub in vars(Released).items() if inspect.isfunction(stub)}


@pytest.mark.parametrize("name", RELEASED)
def test_a_released_call_still_fits(name):
    assert name in rbi_core.__all__
    released = inspect.signature(RELEASED[name]).parameters
    current = inspect.signature(getattr(rbi_core, name)).parameters
    kept = [each.replace(annotation=each.empty) for each in current.values() if each.name in released]
    assert kept == list(released.values())

    positional = [each.name for each in released.values() if each.kind is each.POSITIONAL_OR_KEYWORD]
    assert list(current)[: len(positional)] == positional
    assert [each.name for each in current.values() if each.name not in released and each.default is each.empty] == []


@pytest.mark.parametrize("name", ["Areas", "CorrosionRates"])
def test_a_released_result_still_unpacks(name):
    assert getattr(rbi_core, name)._fields == tuple(inspect.signature(RELEASED[name]).parameters)
