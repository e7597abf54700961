"""The mechanisms that neither age nor inspection changes. Expected values are read from the tables."""

from datetime import date

import pytest

from tests.support.damage import factors_of, model_of, steps_of


def test_htha_by_the_margin_below_the_limit():
    hot = {"operating_temperature_c": 400.0, "h2_mol_pct": 80.0, "material_class": "low_alloy"}
    rows = [hot | {"htha_limit_c": limit} for limit in (400.0, 428.0, 428.01, 456.0, 456.01)]
    rows += [hot | {"material_class": "c_half_mo"}, hot, {"htha_susceptibility": "low"}]
    assert factors_of(model_of(rows), "htha") == [5000, 2000, 100, 100, 0, 5000, None, 100]


def test_brittle_fracture_and_its_credit():
    # With no yield strength, the reference temperature of curve A is its first row's, 40 C: a margin of -56 K.
    cold = {"material_class": "carbon_steel", "min_temperature_c": -16.0, "yield_strength_mpa": None}
    walls = [(0.5 * 25.4, False), (25.4, False), (25.4, True), (63.5, True), (19.05, False)]
    rows = [cold | {"nominal_thickness_mm": wall, "proven_service": proven} for wall, proven in walls]
    assert factors_of(model_of(rows), "brittle") == pytest.approx([0.61, 579, 5.79, 3160, (61 + 579) / 2])


def test_the_default_temper_shift_follows_the_year():
    hot = {"material_class": "low_alloy", "operating_temperature_c": 400.0, "min_temperature_c": 20.0}
    years = (1972, 1973, 1980, 1981, 1988, 1989)
    model = model_of([hot | {"in_service_date": date(year, 12, 31)} for year in years])

    assert steps_of(model, "temper")["fatt_shift_k"].to_list() == [177, 149, 149, 121, 121, 66]
    assert model.doubts.filter(column="fatt_shift_k").height == len(years)


def test_885_embrittlement_ends_at_a_margin_of_56():
    hot = {"material_class": "ferritic_stainless", "operating_temperature_c": 475.0}
    rows = [hot | {"min_temperature_c": coldest} for coldest in (-100.0, 33.5, 84.0, 84.01)]
    assert factors_of(model_of(rows), "embrittlement_885") == pytest.approx([1381, (371 + 200) / 2, 2, 0])


def test_an_embrittlement_of_at_most_1_is_shown_but_not_added():
    hot = {"material_class": "austenitic_stainless", "operating_temperature_c": 700.0, "sigma_content": "low"}
    model = model_of([hot | {"min_temperature_c": coldest} for coldest in (-46.0, -18.0)])

    assert factors_of(model, "sigma") == pytest.approx([1.1, 1])
    assert model.summary["df_brittle"].to_list() == pytest.approx([1.1, 0])


def test_fatigue():
    pipe = {"component_type": "PIPE-2"}
    mended = {"fatigue_fix": "experience", "fittings": 6, "joint_type": "tee", "small_branch": False}
    rows = [
        pipe | {"shaking": "severe"},
        pipe | {"shaking": "severe", "shaking_weeks": 13.0, "cyclic_source": "valve", "poor_supports": True},
        pipe | {"fatigue_failures": 1, **mended},
    ]
    model = model_of(rows)

    assert factors_of(model, "fatigue") == pytest.approx([500 * 8, 100 * 16, 50 * 0.2 * 0.2 * 0.02])
    assert set(model.doubts.filter(component_key=0)["column"]) == {
        "shaking_weeks",
        "fittings",
        "joint_type",
        "small_branch",
    }
    assert model.doubts.filter(component_key=2).is_empty()
