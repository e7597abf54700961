"""Expected values are worked out here from the textbook forms of the equations, not taken from the code."""

import math

import pytest
from pytest import approx

SMALL_HOLE_M2 = math.pi / 4 * 0.00635**2
GASOLINE_KG_M3 = 684.018
COURSE = {"component_type": "COURSE-1", "inside_diameter_mm": 20_000.0, "fill_height_m": 10.0}


def rates(outcome):
    return {hole: case["release_rate_kg_s"] for hole, case in outcome.holes.items()}


def test_a_liquid_follows_bernoulli_and_a_vacuum_still_leaks(assess):
    drum, vacuum = assess({}, {"operating_pressure_kpag": -90.0})
    assert rates(drum)["small"] == approx(0.61 * SMALL_HOLE_M2 * GASOLINE_KG_M3 * math.sqrt(2 * 8e5 / GASOLINE_KG_M3))
    assert rates(vacuum)["small"] == approx(rates(drum)["small"] * math.sqrt(10 / 800))


def test_a_gas_is_sonic_above_the_critical_pressure_and_subsonic_below(assess):
    gas = {"fluid": "HCl", "stored_phase": "gas", "operating_temperature_c": 26.85}
    sonic, subsonic = assess(gas, {**gas, "operating_pressure_kpag": 20.0})
    choked = math.sqrt(1.4 * 36 / (8314 * 300) * (2 / 2.4) ** (2.4 / 0.4))
    assert rates(sonic)["small"] == approx(0.9 * SMALL_HOLE_M2 * 901_325 * choked)
    throat_k = 300 * (101_325 / 121_325) ** (0.4 / 1.4)
    speed = math.sqrt(2 * 3.5 * 8314 / 36 * (300 - throat_k))
    assert rates(subsonic)["small"] == approx(0.9 * SMALL_HOLE_M2 * 101_325 * 36 / (8314 * throat_k) * speed)


def test_the_heat_capacity_is_held_beyond_its_range(assess):
    gas = {"fluid": "C25+", "stored_phase": "gas"}
    edge, hotter = assess({**gas, "operating_temperature_c": 726.85}, {**gas, "operating_temperature_c": 1726.85})
    assert rates(hotter)["small"] == approx(rates(edge)["small"] / math.sqrt(2))


def test_no_hole_is_wider_than_the_bore_and_one_that_never_occurs_has_no_row(assess):
    (pipe,) = assess({"component_type": "PIPE-2", "inside_diameter_mm": 50.8})
    assert rates(pipe) == approx({"small": rates(pipe)["small"], "rupture": 64 * rates(pipe)["small"]})


def test_detection_cuts_the_mass_but_not_the_rate_shown(assess):
    plain, watched = assess({}, {"detection": "A", "isolation": "A"})
    rate = rates(plain)["small"]
    assert rates(watched) == rates(plain)
    assert plain.holes["small"]["released_mass_kg"] == approx(rate * 3600)
    assert watched.holes["small"]["released_mass_kg"] == approx(rate * 0.75 * 1200)


def test_a_release_is_instantaneous_only_if_fast_and_large_and_not_from_the_small_hole(assess):
    large = {"component_mass_kg": 4537.0}
    at_limit, above, fierce = assess(
        {"component_mass_kg": 4536.0}, large, {**large, "operating_pressure_kpag": 1e6 * 0.99}
    )
    assert {case["release_type"] for case in at_limit.holes.values()} == {"continuous"}
    assert [case["release_type"][0] for case in above.holes.values()] == list("ccii")
    assert [case["release_type"][0] for case in fierce.holes.values()] == list("ciii")


def test_the_inventory_is_as_given_else_the_groups_and_never_under_the_components(assess):
    group = {"inventory_group": "G", "site": "North"}
    outcomes = assess(
        group,
        {**group, "inventory_group": " g", "component_mass_kg": 500.0},
        {**group, "inventory_mass_kg": 20_000.0},
        {**group, "site": "South"},
        {"inventory_mass_kg": 10.0},
        {**group, **COURSE, "component_mass_kg": 1e6},
    )
    assert [each.holes["rupture"]["released_mass_kg"] for each in outcomes[:5]] == [6500, 6500, 20_000, 3000, 3000]


@pytest.mark.parametrize("doubtful", [{"component_mass_kg": None}, {"faulty": ["site"]}])
def test_a_doubtful_member_lifts_the_groups_limit(assess, doubtful):
    member, _ = assess({"inventory_group": "G"}, {"inventory_group": "G", **doubtful})
    feed_kg = 180 * rates(member)["small"] * 0.03245 / SMALL_HOLE_M2
    assert member.holes["rupture"]["released_mass_kg"] == approx(3000 + feed_kg)


def test_a_missing_or_faulty_input_leaves_no_area_and_no_release_case(assess):
    blank = ("fluid", "stored_phase", "operating_pressure_kpag", "operating_temperature_c", "component_mass_kg")
    faulty = ("component_type", "inside_diameter_mm", "detection", "isolation", "inventory_mass_kg", "inventory_group")
    for outcome in assess(*({name: None} for name in blank), *({"faulty": [name]} for name in faulty)):
        assert (outcome["area_m2"], outcome["area_injury_toxic_m2"], outcome.holes) == (None, None, {})


def test_a_course_drains_under_its_head_whatever_its_pressure_masses_and_detection(assess):
    ignored = {
        "stored_phase": "gas",
        "operating_pressure_kpag": None,
        "detection": "A",
        "faulty": ["inventory_mass_kg"],
    }
    course, same = assess(COURSE, {**COURSE, **ignored})
    rate = 0.61 * math.pi / 4 * 0.003175**2 * GASOLINE_KG_M3 * math.sqrt(2 * 9.81 * 10)
    masses = [case["released_mass_kg"] for case in course.holes.values()]
    assert masses == approx(
        [rate * 7 * 86_400, 4 * rate * 86_400, 256 * rate * 86_400, GASOLINE_KG_M3 * 1000 * math.pi]
    )
    assert rates(course)["rupture"] == approx(rate * (5000 / 3.175) ** 2)
    assert same["area_m2"] == course["area_m2"]


def test_a_course_without_a_fill_height_says_so(assess):
    (course,) = assess({**COURSE, "fill_height_m": None})
    assert (course["area_m2"], list(course.doubts)) == (None, [("missing_value", "fill_height_m")])
