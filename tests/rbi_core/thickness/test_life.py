"""Lives and code intervals, worked out apart from the product."""

from datetime import date

import pytest

from tests.support.fleet import history_of


def cml(row, last_mm=10.0, rate_mm_yr=0.5, **settings):
    """Two readings exactly four years apart; t_min is 6 mm."""
    readings = [
        {"component_id": "C000", "date": date(2020, 1, 1), "thickness_mm": last_mm + 4 * rate_mm_yr},
        {"component_id": "C000", "date": date(2024, 1, 1), "thickness_mm": last_mm},
    ]
    return history_of([row], readings, **settings).cmls.row(0, named=True)


@pytest.mark.parametrize(
    ("row", "rate_mm_yr", "interval_yr"),
    [
        ({}, 0.1, 10),
        ({}, 0.5, 4),
        ({}, 1.0, 2),
        ({}, 1.25, 2),
        ({}, 4.0, 1),
        ({"component_type": "PIPE-8"}, 0.1, 5),
        ({"component_type": "PIPE-8"}, 4.0, 0.5),
        ({"component_type": "PIPE-8", "piping_class": 2}, 0.1, 10),
        ({"component_type": "PIPE-8", "piping_class": 9}, 0.1, 5),
        ({"component_type": "PIPE-8", "injection_point": True}, 0.1, 3),
        ({"component_type": "COURSE-1"}, 0.1, 15),
        ({"component_type": "TANKBOTTOM"}, 0.5, 8),
        ({"component_type": "TANKBOTTOM"}, 0.1, 20),
        ({"component_type": "TANKBOTTOM", "release_barrier": True}, 0.1, 30),
        ({"component_type": None}, 0.1, None),
    ],
)
def test_code_interval(row, rate_mm_yr, interval_yr):
    assert cml(row, rate_mm_yr=rate_mm_yr)["code_interval_yr"] == pytest.approx(interval_yr)


def test_life_counts_from_the_last_reading():
    status = cml({})
    assert (status["remaining_life_yr"], status["retirement_date"]) == (8, date(2032, 1, 1))
    assert (status["code_due_date"], status["mrt_mm"]) == (date(2028, 1, 1), None)


def test_a_statutory_limit_caps_the_interval():
    assert cml({}, max_interval_years=3)["code_interval_yr"] == 3


def test_a_wall_that_never_thins_has_no_life_but_is_still_inspected():
    status = cml({}, rate_mm_yr=0.0, minimum_rate_mm_yr=0)
    assert (status["remaining_life_yr"], status["retirement_date"], status["code_interval_yr"]) == (None, None, 10)


def test_a_date_lies_at_most_500_years_on():
    assert cml({}, rate_mm_yr=1e-6, minimum_rate_mm_yr=0)["retirement_date"].year == 2524


def test_below_t_min_the_life_is_over():
    status = cml({}, last_mm=5.0)
    assert (status["remaining_life_yr"], status["code_due_date"]) == (0, date(2024, 1, 1))


def test_the_base_metal_corrodes_faster_once_the_cladding_is_gone():
    # 1 mm of cladding is left: 10 years at 0.1 mm/yr, then 3 mm at 1.5 mm/yr.
    status = cml({"cladding_thickness_mm": 3.0, "base_metal_rate_mm_yr": 1.5}, rate_mm_yr=0.1)
    assert (status["cladding_left_mm"], status["remaining_life_yr"]) == pytest.approx((1, 12))


def test_a_faulty_base_metal_rate_gives_no_life():
    status = cml({"cladding_thickness_mm": 3.0, "base_metal_rate_mm_yr": -1.5}, rate_mm_yr=0.1)
    assert status["remaining_life_yr"] is None


def test_a_tank_bottom_shows_what_is_left_at_its_next_inspection():
    assert cml({"component_type": "TANKBOTTOM"}, rate_mm_yr=0.1)["mrt_mm"] == pytest.approx(8)
