"""Cells that their row, or another row, makes unlikely. Each slip has a sound twin that must stay quiet."""

import polars as pl
import pytest

from tests.support.fleet import assessed

PIPE = {"component_type": "PIPE-6", "inside_diameter_mm": None, "nominal_thickness_mm": 7.11}
TANK = {"component_type": "COURSE-1", "inside_diameter_mm": 30000.0, "fill_height_m": 12.0, "specific_gravity": 0.8}
HYDROGEN = {"fluid": "H2", "stored_phase": "gas", "operating_temperature_c": 350.0}
COLD = {"operating_temperature_c": -20.0, "external_driver": "marine", "insulation": "calcium_silicate"}
STAINLESS = {"material_class": "austenitic_stainless"}
# A row, a column, a value of it that is warned of, and one that is not.
TWINS = [
    ({"fluid": "Chlorine"}, "toxic_mass_pct", 0.0, 100.0),
    ({"fluid": "Chlorine"}, "toxic_mass_pct", 1.0, 20.0),
    ({"toxic": "H2S"}, "toxic_mass_pct", 0.0, 0.1),
    (HYDROGEN, "h2_mol_pct", 0.8, 80.0),
    ({"fluid": "CO2", "stored_phase": "gas"}, "co2_mol_pct", 0.0, 95.0),
    ({"fluid": "HF"}, "hf_present", False, True),
    ({"toxic": "HF"}, "hf_present", False, True),
    ({"fluid": "Water", "toxic": "H2S"}, "h2s_in_water_ppm", 0.0, 50.0),
    ({"toxic": "H2S", **STAINLESS}, "sulfur_exposure", False, True),
    ({"fluid": "Water", "co2_mol_pct": 2.0}, "free_water", False, True),
    ({"outside_diameter_mm": 1524.0}, "inside_diameter_mm", 150.0, 1490.0),
    (PIPE | {"outside_diameter_mm": 168.3}, "inside_diameter_mm", 168.3, 150.0),
    (PIPE, "outside_diameter_mm", 114.3, 141.3),
    (PIPE, "outside_diameter_mm", 219.1, 168.3),
    (TANK, "specific_gravity", 0.08, 0.66),
    (TANK | {"fluid": "Water"}, "specific_gravity", 0.7, 0.96),
    (TANK, "fill_height_m", 1.2, 4.8),
    (TANK | {"component_type": "TANKBOTTOM", "inside_diameter_mm": 3000.0}, "fill_height_m", 0.2, 2.0),
    (COLD, "max_temperature_c", 100.0, -15.0),
    (COLD | {"insulation": "none"}, "max_temperature_c", 30.0, -15.0),
    (COLD | STAINLESS, "max_temperature_c", 60.0, 40.0),
]


def warned(findings, column):
    doubted = findings.filter(pl.col("code").is_in(["suspect_value", "outside_range"]), source_column=column)
    return {int(name[1:]) for name in doubted["component_id"]}


@pytest.fixture(scope="module")
def findings():
    return assessed([row | {column: value} for row, column, *values in TWINS for value in values])["findings"]


@pytest.mark.parametrize("place", range(len(TWINS)), ids=[f"{column} {slip}" for _, column, slip, _ in TWINS])
def test_the_slip_is_warned_of_and_its_twin_is_not(findings, place):
    assert warned(findings, TWINS[place][1]) & {2 * place, 2 * place + 1} == {2 * place}


def test_a_course_is_filled_at_least_as_high_as_those_above_it():
    heights_m = {"COURSE-1": 12.0, "COURSE-2": 0.96, "COURSE-3": 7.2, "COURSE-10": 0.5}
    rows = [TANK | {"equipment_id": "T-1", "component_type": name, "fill_height_m": m} for name, m in heights_m.items()]
    other_tank = TANK | {"component_type": "COURSE-4", "fill_height_m": 20.0}
    assert warned(assessed([*rows, other_tank])["findings"], "fill_height_m") == {1}


@pytest.mark.parametrize(
    ("group", "strays", "is_warned"),
    [
        ("Feed 1-11", [("North", "Feed1/11")] * 2, True),
        ("Feed 10", [("North", "Feed 1O")], True),
        ("Reflux", [("North", "Relfux")], True),
        ("Reflux", [("Nort", "Reflux")], True),
        ("Reflux", [(None, "Reflux")], True),
        ("Reflux", [("South", "Reflux")], False),
        ("Feed 1-11", [("North", "Feed 11-1")], False),
        ("Feed 1", [("North", "Feed 2")], False),
        ("Loop A", [("North", "Loop B")], False),
        ("LoopA", [("North", "LoopB")] * 2, False),
    ],
)
def test_the_members_of_a_group_learn_of_a_look_alike(group, strays, is_warned):
    member = {"site": "North", "inventory_group": group}
    others = [{"site": site, "inventory_group": name} for site, name in strays]
    findings = assessed([member, member | {"inventory_mass_kg": 9000.0}, *others])["findings"]
    assert warned(findings, "inventory_group") & {0, 1} == ({0} if is_warned else set())
