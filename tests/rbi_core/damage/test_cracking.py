"""Susceptibility and the cracking factor. Expected values are read from the tables, apart from the code."""

from datetime import date

import polars as pl
import pytest

from rbi_core.damage import credit
from tests.support.damage import factors_of, inspection, model_of, steps_of

STEEL = {"material_class": "carbon_steel", "in_service_date": date(2009, 12, 31)}
STAINLESS = STEEL | {"material_class": "austenitic_stainless"}
SOUR = STEEL | {"h2s_in_water_ppm": 5000.0, "water_ph": 8.5, "hardness_hb": 190.0, "steel_sulfur_pct": 0.005}
LAGGED = STAINLESS | {"external_driver": "temperate", "insulation": "perlite"}
LEVELS = {
    "caustic": [
        (STEEL | {"naoh_pct": 25.0, "max_temperature_c": 64.004}, "none"),
        (STEEL | {"naoh_pct": 25.0, "max_temperature_c": 64.01}, "high"),
        (STEEL | {"naoh_pct": 70.0, "operating_temperature_c": 45.0, "steamed_out": True}, "medium"),
        (STEEL | {"naoh_pct": 50.0, "max_temperature_c": 20.0}, "high"),
    ],
    "amine": [
        (STEEL | {"lean_amine": "mea", "operating_temperature_c": (100 - 32) / 1.8}, "medium"),
        (STEEL | {"lean_amine": "mea", "operating_temperature_c": 37.7}, "low"),
        (STEEL | {"lean_amine": "mdea", "steamed_out": True}, "low"),
    ],
    "ssc": [
        (SOUR, "low"),
        (SOUR | {"cyanides": True}, "medium"),
        (SOUR | {"cyanides": True, "pwht": True}, "low"),
        (SOUR | {"cyanides": True, "water_ph": 8.3}, "low"),
        (SOUR | {"cyanides": True, "h2s_in_water_ppm": 1000.0}, "low"),
        (SOUR | {"cyanides": True, "hardness_hb": None}, "high"),
        (SOUR | {"cyanides": True, "ssc_susceptibility": "low"}, "low"),
    ],
    "hic_h2s": [(SOUR, "medium"), (SOUR | {"cyanides": True}, "high"), (SOUR | {"seamless": True}, "low")],
    "carbonate": [(STEEL | {"carbonate_ppm": 50.0}, "high"), (STEEL | {"carbonate_ppm": 50.0, "water_ph": 8.0}, "low")],
    "pascc": [
        (STAINLESS | {"sulfur_exposure": True}, "high"),
        (STAINLESS | {"sulfur_exposure": True, "alloy_grade": "l_grade", "downtime_protection": True}, "none"),
    ],
    "cui_clscc": [
        (LAGGED, "medium"),
        (LAGGED | {"complexity": "high", "insulation_condition": "poor", "chloride_free_insulation": True}, "high"),
        (LAGGED | {"complexity": "low", "insulation_condition": "good", "chloride_free_insulation": True}, "none"),
        (LAGGED | {"surface_temperature_c": 94.0}, "low"),
    ],
}


@pytest.mark.parametrize("mechanism", LEVELS)
def test_susceptibility(mechanism):
    rows, levels = zip(*LEVELS[mechanism], strict=True)
    assert tuple(steps_of(model_of(rows), mechanism)["susceptibility"]) == levels


@pytest.mark.parametrize(
    ("history", "equivalent"),
    [("", "0E"), ("CC", "2C"), ("BBCC", "3B"), ("ABCC", "2A"), ("AB", "1A"), ("BDDDD", "2B"), ("D" * 9, "6D")],
)
def test_equivalent_inspections(history, equivalent):
    counts = pl.DataFrame({f"count_{grade}": history.count(grade) for grade in "ABCD"})
    assert counts.select(credit.EQUIVALENT_INSPECTIONS.value).item() == equivalent


def test_age_runs_from_the_latest_c_or_better_under_its_own_name():
    rows = [STEEL | {"hic_hf_susceptibility": "high"}] * 5
    rows.append(rows[0] | {"hydrogen_monitoring": "process_and_probes"})
    inspections = [
        inspection(1, date(2021, 12, 31), "hic_hf", "C"),
        inspection(2, date(2021, 12, 31), "hic_hf", "D"),
        inspection(3, date(2025, 12, 1), "hic_hf", "A"),
        inspection(4, date(2021, 12, 31), "hsc_hf", "A"),
    ]
    expected = [100 * 16**1.1, 33 * 4**1.1, 80 * 16**1.1, 5, 100 * 16**1.1, 100 * 16**1.1 / 4]
    assert factors_of(model_of(rows, inspections), "hic_hf") == pytest.approx(expected)


def test_the_cap_and_level_none():
    hot = STEEL | {"naoh_pct": 50.0}
    assert factors_of(model_of([hot, hot | {"pwht": True}]), "caustic") == [5000, 0]


def test_a_coating_takes_its_years_off_cracking_from_outside():
    model = model_of([LAGGED | {"coating_quality": "medium"}, LAGGED | {"coating_quality": "high"}])
    assert factors_of(model, "cui_clscc") == pytest.approx([10 * 11**1.1, 10])


def test_a_default_is_reported_once_and_only_where_it_is_used():
    blank = STEEL | {"h2s_in_water_ppm": 100.0}
    given = blank | {"ssc_susceptibility": "low", "hic_h2s_susceptibility": "low"}
    doubts = model_of([blank, given, SOUR, STEEL]).doubts

    assert doubts.select("component_key", "code", "column").sort("column").rows() == [
        (0, "assumed_value", column) for column in ("hardness_hb", "steel_sulfur_pct", "water_ph")
    ]
