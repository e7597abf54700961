"""Thinning, linings and corrosion from outside. Expected values are worked out from the tables, apart from the code."""

from datetime import date

import pytest

from tests.support.damage import factors_of, inspection, model_of, steps_of
from tests.support.fleet import component_frame, history_of

# In service for exactly 16 years, with no reading.
AGED = {"in_service_date": date(2009, 12, 31)}


def test_steps_of_the_published_thinning_example():
    # Art = 16 x 0.1875 / 12, and SR = 0.2153.
    row = AGED | {"estimated_rate_mm_yr": 0.1875, "t_min_mm": 0.2153 * 12 * 409.75 / 138}
    model = model_of([row, row], [inspection(0, date(2020, 1, 1), "thinning", "A")])
    steps = steps_of(model, "thinning").row(0, named=True)

    assert [steps[name] for name in ("age_yr", "loss_mm", "art", "strength_ratio")] == pytest.approx(
        [16, 3, 0.25, 0.2153]
    )
    assert [steps[f"beta_{state}"] for state in (1, 2, 3)] == pytest.approx([3.374, 2.007, -1.075], abs=1e-3)
    assert factors_of(model, "thinning") == pytest.approx([33.30, 1145.2], rel=5e-4)


def test_thinning_adjustments():
    changes = [
        ({}, 1),
        ({"injection_point": True}, 3),
        ({"injection_point": True, "deadleg": True}, 9),
        ({"online_monitoring": "process_and_probes", "corrosion_service": "hcl"}, 1 / 20),
        ({"online_monitoring": "probes"}, 1),
        ({"tank_welded": False, "api653_maintained": False}, 1),
        ({"component_type": "COURSE-1", "tank_welded": False, "api653_maintained": False, "settlement": "exceeds"}, 50),
    ]
    plain, *_ = found = factors_of(model_of([row for row, _ in changes]), "thinning")
    assert found == pytest.approx([plain * ratio for _, ratio in changes])


def test_the_floor_holds_for_thinning_and_not_for_external_corrosion():
    row = {"in_service_date": date(2025, 12, 31), "t_min_mm": 1.0, "external_driver": "marine"}
    model = model_of([row])
    assert factors_of(model, "thinning") == [0.1]
    assert 0 < factors_of(model, "external")[0] < 0.01


def test_tank_bottom_takes_its_best_single_grade():
    # Art = 1 - (6 - 16 x 0.15) / 6 = 0.4
    bottom = AGED | {"component_type": "TANKBOTTOM", "nominal_thickness_mm": 6.0, "t_min_mm": None}
    bottom |= {"estimated_rate_mm_yr": 0.15, "external_driver": None}
    inspections = [inspection(1, date(year, 1, 1), "thinning", "C") for year in range(2015, 2020)]
    model = model_of([bottom, bottom | {"settlement": "exceeds"}], inspections)

    assert factors_of(model, "thinning") == pytest.approx([222 * 1.5, 57 * 2])
    assert model.doubts.select("component_key", "column").rows() == [(0, "settlement")]


@pytest.mark.parametrize(
    ("edition", "column", "expected"),
    [("2016", "credit_yr", [0, 5, 15, 1, 4, 0, 0]), ("2008", "bare_yr", [16, 11, 1, 15, 0, 16, 4])],
)
def test_coating_credit(edition, column, expected):
    coatings = [
        ("none", None),
        ("medium", None),
        ("high", None),
        ("medium", date(2005, 12, 31)),
        ("high", date(2021, 12, 31)),
        ("high", date(2026, 1, 1)),
        ("none", date(2021, 12, 31)),
    ]
    rows = [AGED | {"external_driver": "marine", "coating_quality": q, "coating_date": day} for q, day in coatings]
    assert steps_of(model_of(rows, edition=edition), "external")[column].to_list() == pytest.approx(expected)


def test_rates_from_outside():
    wet = {"external_driver": "marine", "water_pooling": True, "soil_interface": True}
    jacket = {"insulation": "foamglass", "insulation_condition": "poor", "complexity": "high"}
    model = model_of([wet, wet | jacket | {"surface_temperature_c": 89.0}])

    assert steps_of(model, "external")["outside_rate_mm_yr"].to_list() == pytest.approx([0.127 * 2])
    assert steps_of(model, "cui")["outside_rate_mm_yr"].to_list() == pytest.approx([0.1905 * 0.75 * 1.25 * 1.25 * 2])


def test_the_age_of_a_lining():
    glass = AGED | {"lining": "glass", "lining_condition": "good"}
    rows = [glass, glass, glass | {"lining": "organic_high"}, glass | {"lining_date": date(2026, 6, 1)}]
    rows.append(glass | {"lining_date": date(2023, 12, 31), "lining_condition": None, "lining_monitored": True})
    inspections = [
        inspection(row, date(2021, 12, 31), "lining", grade) for row, grade in zip((0, 1, 2, 4), "BCAA", strict=True)
    ]
    model = model_of(rows, inspections)

    assert factors_of(model, "lining") == pytest.approx([7, 75, 3000, 75, 4 * 10 * 0.1], rel=1e-3)
    smaller = map(min, factors_of(model, "lining"), factors_of(model, "thinning"))
    assert model.summary["df_thinning"].to_list() == list(smaller)


def test_the_2008_table_needs_no_strengths():
    # Art = 1 - (12 - 16 x 0.15) / (6 + 6) = 0.2. One C and two Ds count as two Cs.
    row = AGED | {"estimated_rate_mm_yr": 0.15, "yield_strength_mpa": None, "rate_confidence": "high"}
    inspections = [inspection(1, date(2015 + n, 1, 1), "thinning", grade) for n, grade in enumerate("CDD")]
    assert factors_of(model_of([row, row], inspections, edition="2008"), "thinning") == pytest.approx([400, 120])


# 2 bar of CO2 at 20 C: f = 2 x 10^(2 x (0.0031 - 1.4 / 293.15)) = 1.98463. At 19 Pa the flow factor is 1.
WET_CO2 = {"co2_mol_pct": 20.0, "operating_pressure_kpag": 898.675, "operating_temperature_c": 5.0}
WET_CO2 |= {"water_ph": 4.0, "wall_shear_pa": 19.0, "free_water": True}
CO2_RATE = 5.45 * 1.98463**0.62


def test_co2_rate():
    changes = [
        ({}, CO2_RATE),
        ({"wall_shear_pa": None}, CO2_RATE * (150 / 19) ** (0.146 + 0.0324 * 0.29768)),
        # pH = 2.8686 + 0.7931 log 68 - 0.57 log 29.0076 = 3.488, which is below the table.
        ({"water_ph": None}, CO2_RATE * 6 / 5.45),
        ({"glycol_pct": 50.0, "inhibitor_efficiency_pct": 20.0}, CO2_RATE * 0.5**1.6),
        ({"glycol_pct": 100.0, "estimated_rate_mm_yr": None}, CO2_RATE * 0.008),
        ({"inhibitor_efficiency_pct": 90.0}, CO2_RATE * 0.1),
        ({"estimated_rate_mm_yr": 20.0}, 20),
        ({"free_water": False}, 0.1),
        ({"material_class": "austenitic_stainless"}, 0.1),
        ({"operating_pressure_kpag": -101.325}, 0.1),
    ]
    found = component_frame([WET_CO2 | row for row, _ in changes])["estimated_rate_mm_yr"]
    assert found.to_list() == pytest.approx([rate for _, rate in changes], rel=1e-5)


def test_co2_defaults_bring_warnings_and_a_lost_rate_is_not_replaced_by_a_lower_one():
    blank = {"free_water": None, "wall_shear_pa": None}
    rows = [WET_CO2 | blank, WET_CO2 | {"glycol_pct": 140.0}, {"co2_mol_pct": 0.0}]
    history = history_of([row | {"inventory_mass_kg": 9000.0} for row in rows])

    assumed = history.doubts.filter(code="assumed_value").select("component_key", "column")
    assert assumed.rows() == [(0, "free_water"), (0, "wall_shear_pa")]
    assert history.components["rate_mm_yr"].is_null().to_list() == [False, True, False]
