"""t_min. Expected values are worked out from the code equations, apart from the product."""

import polars as pl
import pytest

from tests.support.fleet import history_of

VESSEL = {"t_min_mm": None, "design_pressure_kpag": 1500.0, "joint_efficiency": 0.85, "corrosion_allowance_mm": 3.0}
PIPE = {**VESSEL, "component_type": "PIPE-6", "inside_diameter_mm": None, "joint_efficiency": None}
COURSE = {**VESSEL, "component_type": "COURSE-1", "inside_diameter_mm": 30480.0, "specific_gravity": 0.9}


def one(row):
    history = history_of([row])
    return history.components.row(0, named=True), set(history.doubts.select("code", "column").rows())


@pytest.mark.parametrize(
    ("row", "t_min_mm"),
    [
        (VESSEL, 1.5 * 753 / (117.3 - 0.9)),
        ({**VESSEL, "geometry": "sphere"}, 1.5 * 753 / (234.6 - 0.3)),
        ({**VESSEL, "geometry": "hemispherical_head"}, 1.5 * 753 / (234.6 - 0.3)),
        ({**VESSEL, "geometry": "elliptical_head"}, 1.5 * 1506 / (234.6 - 0.3)),
        ({**VESSEL, "geometry": "torispherical_head"}, 0.885 * 1.5 * 1524 / (117.3 - 0.15)),
        ({**VESSEL, "design_pressure_kpag": 50.0}, 1.6),
        ({**VESSEL, "structural_t_min_mm": 11.0}, 11.0),
        ({**PIPE, "outside_diameter_mm": 168.3, "design_pressure_kpag": 1e4}, 10 * 168.3 / (2 * (138 + 4))),
        ({**COURSE, "fill_height_m": 12.192}, 25.4 * 2.6 * 39 * 100 * 0.9 / (117.3 * 145.0377377)),
        ({**COURSE, "fill_height_m": 0.2}, 2.54),
        ({**COURSE, "component_type": "TANKBOTTOM"}, 2.54),
        ({**COURSE, "component_type": "TANKBOTTOM", "release_barrier": True}, 1.27),
    ],
)
def test_code_thickness(row, t_min_mm):
    assert one(row)[0]["t_min_mm"] == pytest.approx(t_min_mm, rel=1e-8)


def test_structural_minimum_of_pipe_goes_by_outside_diameter():
    sizes = {60.3: 1.8, 61.0: 1.8, 88.9: 2.0, 114.3: 2.3, 457.0: 2.8, 508.0: 3.1}
    rows = [{**PIPE, "outside_diameter_mm": size, "design_pressure_kpag": 100.0} for size in sizes]
    assert history_of(rows).components["t_min_mm"].to_list() == list(sizes.values())


@pytest.mark.parametrize("pressure_kpag", [None, 0.0, -50.0])
def test_without_design_data_the_allowance_stands_in(pressure_kpag):
    component, doubts = one({**VESSEL, "design_pressure_kpag": pressure_kpag})
    assert component["t_min_mm"] == 9.0
    assert ("assumed_value", "t_min_mm") in doubts


@pytest.mark.parametrize(
    "slip",
    [
        {"joint_efficiency": 85.0},
        {"design_pressure_kpag": 1.5e6},
        {"allowable_stress_mpa": 20000.0},
        {"corrosion_allowance_mm": -3.0},
        {"t_min_mm": -6.0},
        {"outside_diameter_mm": 60.0},
        {"design_pressure_kpag": None, "corrosion_allowance_mm": 125.0},
    ],
)
def test_a_slip_leaves_no_t_min(slip):
    component, doubts = one({**VESSEL, **slip})
    assert component["t_min_mm"] is None
    assert ("incomplete", "t_min_mm") in doubts


def test_a_given_t_min_survives_a_slip():
    assert one({**VESSEL, "t_min_mm": 7.0, "joint_efficiency": 85.0})[0]["t_min_mm"] == 7.0


def test_a_blank_joint_efficiency_is_low_and_warned_of():
    component, doubts = one({**VESSEL, "joint_efficiency": None})
    assert component["t_min_mm"] == pytest.approx(1.5 * 753 / (96.6 - 0.9))
    assert ("assumed_value", "joint_efficiency") in doubts


BLANK_STEEL = dict.fromkeys(("yield_strength_mpa", "tensile_strength_mpa", "allowable_stress_mpa"))


def test_steel_names_match_however_they_are_written():
    names = ["A516-70", "SA-516 Gr. 70", "ASTM A516 Grade 70", "asme sa516-70", "A312 TP304L", "Unobtainium"]
    components = history_of([{**BLANK_STEEL, "material": name} for name in names]).components
    assert components["yield_strength_mpa"].to_list() == [260, 260, 260, 260, 170, None]
    assert components["allowable_stress_mpa"].to_list()[3:] == [pytest.approx(485 / 3.5), pytest.approx(340 / 3), None]


def test_no_allowable_stress_is_guessed_for_hot_steel():
    rows = [{**BLANK_STEEL, "material": "A106-B", "design_temperature_c": degrees} for degrees in (260.0, 261.0)]
    history = history_of(rows)
    assert history.components["allowable_stress_mpa"].is_null().to_list() == [False, True]
    assert history.doubts.filter(pl.col("code") == "incomplete")["column"].to_list() == ["allowable_stress_mpa"]
