from datetime import date

import pytest

import rbi_core
from tests.support.fleet import DRUM, assessed

STEEL = {"yield_strength_mpa": 250, "tensile_strength_mpa": 400, "allowable_stress_mpa": 150}
SERVICE = ("component_type", "fluid", "stored_phase", "inside_diameter_mm", "component_mass_kg")
DRUM_SERVICE = {name: DRUM[name] for name in (*SERVICE, "operating_pressure_kpag", "operating_temperature_c")}
# Art 0.25 and a strength ratio of 0.2153.
WALL = {"thickness_mm": 10, "t_min_mm": 10 * 0.2153 * 357.5 / 150, "rate_mm_yr": 0.25, "age_yr": 10, **STEEL}
PIPE = {"allowable_stress_mpa": 138, "joint_efficiency": 1, "design_pressure_kpag": 1e4}


@pytest.mark.parametrize(("inspections", "published"), [("A", 33.30), ("", 1145.2), ("E", 1145.2)])
def test_the_published_thinning_example(inspections, published):
    assert rbi_core.thinning_damage_factor(**WALL, inspections=inspections) == pytest.approx(published, rel=1e-3)


def test_readings_too_close_together_give_no_rate():
    assert rbi_core.corrosion_rates({date(2024, 1, 1): 9, date(2023, 12, 1): 10}) == (None, None, None)


def test_pipe_by_b31_3():
    assert rbi_core.required_thickness_mm("pipe", outside_diameter_mm=168.3, **PIPE) == pytest.approx(1683 / 284)


def test_life_at_its_limits():
    assert rbi_core.remaining_life_yr(thickness_mm=5, t_min_mm=6, rate_mm_yr=0) == 0
    assert rbi_core.remaining_life_yr(thickness_mm=7, t_min_mm=6, rate_mm_yr=0) is None


def test_areas_are_the_pipelines():
    expected = assessed([{}])["component_risk"].select("area_damage_m2", "area_injury_m2").row(0)
    assert rbi_core.consequence_areas(**DRUM_SERVICE) == expected


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: rbi_core.corrosion_rates({}), "empty"),
        (lambda: rbi_core.required_thickness_mm("pipe", **PIPE), "outside_diameter_mm"),
        (lambda: rbi_core.required_thickness_mm("cone", **PIPE), "shape"),
        (
            lambda: rbi_core.required_thickness_mm("pipe", outside_diameter_mm=9, **PIPE | {"joint_efficiency": 85}),
            "at most 1",
        ),
        (lambda: rbi_core.thinning_damage_factor(**WALL | {"rate_mm_yr": float("nan")}), "rate_mm_yr"),
        (lambda: rbi_core.thinning_damage_factor(**WALL, inspections="AZ"), "inspections"),
        (lambda: rbi_core.consequence_areas(**DRUM_SERVICE | {"fluid": "Soup"}), "fluid"),
    ],
)
def test_an_impossible_argument_is_named(call, words):
    with pytest.raises(ValueError, match=words):
        call()
