"""Slips that lower a risk do not pass in silence, and codes for no value do not stop the fleet."""

from datetime import date

import polars as pl
import pytest

from tests.support.fleet import assessed_by_a_run, history_of

DESIGNED = {"t_min_mm": None, "design_pressure_kpag": 1000.0}
HOT = {"allowable_stress_mpa": None, "operating_temperature_c": 400.0}
READ_AT = "metal_temperature_when_read_c"
SLIPS = [
    ("in_service_date", {"in_service_date": date(2048, 1, 1)}),
    ("inside_diameter_mm", {"inside_diameter_mm": 60.0}),
    ("inside_diameter_mm", {"component_type": "PIPEGT16", "inside_diameter_mm": 23.0}),
    ("inside_diameter_mm", {"component_type": "TANKBOTTOM", "inside_diameter_mm": 120.0}),
    ("design_pressure_kpag", {**DESIGNED, "design_pressure_kpag": 10.0}),
    ("allowable_stress_mpa", {**DESIGNED, "allowable_stress_mpa": 1380.0}),
    ("design_temperature_c", {**HOT, "design_temperature_c": 45.0}),
    ("min_temperature_c", {"min_temperature_c": 60.0, "max_temperature_c": 90.0}),
    ("material_class", {"material": "A106-B", "material_class": "austenitic_stainless"}),
    ("t_min_mm", {"t_min_mm": 0.25}),
    ("inside_diameter_mm", {"component_type": "TANKBOTTOM", "inside_diameter_mm": 2400.0, "fill_height_m": 14.0}),
    ("corrosion_allowance_mm", {"corrosion_allowance_mm": 0.25}),
    ("structural_t_min_mm", {"structural_t_min_mm": 0.1}),
    ("operating_pressure_kpag", {**DESIGNED, "design_pressure_kpag": 1100.0, "operating_pressure_kpag": 150.0}),
    ("component_mass_kg", {"component_mass_kg": 3.0}),
    ("inventory_mass_kg", {"inventory_mass_kg": 20.0}),
    ("max_temperature_c", {"max_temperature_c": 194.0, "design_temperature_c": 120.0}),
    ("surface_temperature_c", {"surface_temperature_c": 122.0}),
    ("min_temperature_c", {**HOT, "design_temperature_c": 420.0, "min_temperature_c": 278.0}),
    ("htha_limit_c", {"htha_limit_c": 850.0}),
    ("groundwater_depth_m", {"groundwater_depth_m": 3000.0}),
    ("viscosity_pa_s", {"viscosity_pa_s": 0.5}),
]
SOUND = [
    DESIGNED,
    {**DESIGNED, "design_pressure_kpag": 800.0},
    {**HOT, "design_temperature_c": 420.0},
    {"component_type": "PIPE-1", "inside_diameter_mm": 6.4},
    {"component_type": "PIPE-4", "inside_diameter_mm": 45.0},
    {"material": "A106-B", "material_class": "carbon_steel", "min_temperature_c": 50.0},
    {"component_type": "TANKBOTTOM", "inside_diameter_mm": 3600.0, "fill_height_m": 9.0},
    {"corrosion_allowance_mm": 0.0, "inventory_mass_kg": 3000.0, "surface_temperature_c": 65.0},
    {"surface_temperature_c": 120.0, "heat_traced": True, "fluid": "C25+", "viscosity_pa_s": 2.0},
    {"fluid": "H2", "stored_phase": "gas", "component_mass_kg": 0.3},
    # A flare drum, and a water line in class 150.
    {"design_pressure_kpag": 350.0, "operating_pressure_kpag": 10.0, "stored_phase": "gas", "component_mass_kg": 8.0},
    {**DESIGNED, "component_type": "PIPE-4", "inside_diameter_mm": 102.0, "component_mass_kg": 8.0}
    | {"design_pressure_kpag": 1960.0, "operating_pressure_kpag": 200.0},
]


def suspects(history):
    return history.doubts.filter(code="suspect_value").select("component_key", "column").sort(pl.all()).rows()


def reading(cml_id, year, thickness_mm, **cells):
    return {"component_id": "C000", "cml_id": cml_id, "date": date(year, 1, 1), "thickness_mm": thickness_mm, **cells}


def test_each_slip_is_warned_of_and_nothing_sound_is():
    history = history_of([*(cells for _, cells in SLIPS), *SOUND])
    assert suspects(history) == [(key, column) for key, (column, _) in enumerate(SLIPS)]


def test_a_t_min_in_inches_is_seen_on_a_cml_that_it_keeps_from_governing():
    history = history_of([{}], [reading("1", 2024, 11.0), reading("2", 2024, 10.5, t_min_mm=0.3)])
    assert history.components["governing_cml_id"].item() == "1"
    assert suspects(history) == [(0, "t_min_mm")]


@pytest.mark.parametrize(
    ("column", "earlier", "slip", "sound"),
    [
        ("status", {}, {"status": "renewed"}, {"status": "renewed", "thickness_mm": 12.0}),
        ("t_min_mm", {"t_min_mm": 8.0}, {"t_min_mm": 3.9}, {"t_min_mm": 4.0}),
        ("metal_temperature_when_read_c", {}, {READ_AT: 122.0}, {READ_AT: 75.0}),
    ],
)
def test_a_suspect_cell_of_a_reading_is_warned_of_on_its_row(column, earlier, slip, sound):
    first, last = reading("1", 2018, 11.0, **earlier), reading("1", 2024, 10.5)
    other = {"component_id": "C001"}
    readings = [first, last | slip, first | other, last | sound | other]
    findings = history_of([{"t_min_mm": 4.0}] * 2, readings).results.findings
    assert findings.select("code", "source_column", "source_row").rows() == [("suspect_value", column, 3)]


def test_a_method_that_is_listed_only_for_other_mechanisms_is_suspect():
    look = {"component_id": "C000", "mechanism": "ssc", "effectiveness": "B"}
    looks = [look | {"date": date(2020 + n, 1, 1), "method": m} for n, m in enumerate(["UT spot", "mt", "TOFD", None])]
    findings = history_of([{}], [], looks).results.findings
    assert findings.select("code", "source_column", "source_row").rows() == [("suspect_value", "method", 2)]


def test_records_under_a_look_alike_id_are_a_doubt_about_the_component():
    history = history_of([{}, {}], [reading("1", 2024, 11.9, component_id=name) for name in ("C-OO1", "X000")])
    doubts = history.doubts.filter(code="suspect_value")
    assert history.components["component_id"].gather(doubts["component_key"]).to_list() == ["C001"]
    assert doubts["value"].item() == "C-OO1"


def test_a_group_that_lost_a_member_to_an_error_is_warned_of():
    members = [{"inventory_group": name} for name in "ghk"] + [{"inventory_group": "g", "site": "North"}]
    lost = [
        {"component_id": None, "inventory_group": "G"},
        {"component_id": "X", "inventory_group": "h"},
        {"component_id": "X"},
    ]
    doubts = history_of([*members, *lost]).doubts
    assert doubts.filter(doubts["message"].str.contains("adds no mass"))["component_key"].to_list() == [0, 1]


def test_the_thinnest_reading_after_the_as_of_date_is_warned_of():
    readings = [reading("1", 2024, 11.0), reading("1", 2042, 9.0), reading("2", 2042, 7.0), reading("3", 2042, 7.0)]
    readings.append(reading("4", 2042, 5.0, status="excluded"))
    history = history_of([{}], readings)
    assert history.results.findings.select("severity", "code", "source_row").rows() == [
        ("warning", "future_reading", 4)
    ]
    assert history.components["thickness_mm"].item() == 11.0


def test_codes_for_no_value_are_errors_and_overflow_nothing(tmp_path):
    columns = ["design_pressure_kpag", "component_mass_kg", "population_density_per_m2", "production_cost_per_day"]
    rows = [{}, {"in_service_date": date(9999, 12, 31)}, *({column: 1.79e308} for column in columns)]
    readings = [reading("1", 2016, 11.0), reading("1", 2020, 1.79e308, status="verified"), reading("1", 2024, 9.0)]
    tables = assessed_by_a_run(tmp_path, rows, readings)
    assert tables["component_risk"]["rows_set_aside"].to_list() == [1] * len(rows)
    assert tables["cml_status"]["rate_mm_yr"].item() == pytest.approx(0.25)
    assert tables["inspection_plan"]["due_date"].max() < date(2036, 1, 1)
    for name in ("component_risk", "cml_status", "inspection_plan"):
        assert all(column.is_finite().all() for column in tables[name].select(pl.col(pl.Float64)))
