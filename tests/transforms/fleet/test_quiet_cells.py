"""Cells that a row implies, and cells that would lower a risk without a word."""

from datetime import date

import pytest

from tests.support.fleet import assessed, history_of

FED = {"inventory_mass_kg": 9000.0}


def warnings(rows, **settings):
    findings = assessed([FED | row for row in rows], **settings)["findings"]
    return sorted(findings.filter(severity="warning").select("component_id", "code", "source_column").rows())


def test_what_a_row_implies():
    implied = [
        ({"fluid": "H2"}, "h2_mol_pct", 100),
        ({"fluid": "H2", "h2_mol_pct": 0.0}, "h2_mol_pct", 0),
        ({"fluid": "H2", "h2_mol_pct": 120.0}, "h2_mol_pct", None),
        ({"toxic": "HF"}, "hf_present", True),
        ({"operating_temperature_c": -29.0}, "min_temperature_c", None),
        ({"operating_temperature_c": -30.0}, "min_temperature_c", -30),
        ({"operating_temperature_c": -30.0, "mdmt_c": -46.0}, "min_temperature_c", None),
        ({"operating_temperature_c": 5.0, "mdmt_c": 10.0}, "min_temperature_c", 5),
        ({"material": "TP321H"}, "material_class", "austenitic_stainless"),
        ({"material": "1.4304"}, "material_class", None),
        ({"material": "SA-240 Type 316"}, "material_class", None),
        ({"material": "Carbon Steel"}, "material_class", "carbon_steel"),
        ({"material": "CS, lined"}, "material_class", None),
    ]
    register = history_of([row for row, *_ in implied]).results.tables["register"]
    assert [register[name][n] for n, (_, name, _) in enumerate(implied)] == [value for *_, value in implied]


def test_an_unlisted_material_warns_but_fills_nothing():
    rows = [{"material": "Monel"}, {"material": "Monel", "material_class": "other"}, {"material": "A516-70"}]
    assert warnings(rows) == [("C000", "assumed_value", "material_class")]
    assert assessed([FED | rows[0]])["filled_cells"].is_empty()


def test_the_t_min_of_a_vessel_under_vacuum():
    vacuum = {"t_min_mm": None, "operating_pressure_kpag": -50.0, "design_pressure_kpag": 350.0}
    allowed = vacuum | {"corrosion_allowance_mm": 3.0}
    # By UG-27, P x 753 / (138 - 0.6 P) is 1.913 mm at 0.35 MPa, and 11.009 mm at 2 MPa.
    expected = [
        (allowed, 9),
        (allowed | {"design_pressure_kpag": 2000.0}, 11.009),
        (allowed | {"operating_pressure_kpag": -10.0}, 1.913),
        (allowed | {"t_min_mm": 5.0}, 5),
        (vacuum, None),
        (allowed, 17),
    ]
    thicker = {"component_id": "C005", "cml_id": "1", "date": date(2020, 1, 1), "thickness_mm": 19.0}
    risk = assessed([row for row, _ in expected], [thicker | {"nominal_thickness_mm": 20.0}])["component_risk"]
    assert risk["t_min_mm"].to_list() == pytest.approx([t_min for _, t_min in expected], abs=1e-3)
    assert "under vacuum" in risk["reason"][4]


def test_a_blank_warns_where_nine_in_ten_of_its_type_and_file_have_the_cell():
    filled = [{"deadleg": False}] * 9
    assert warnings([{}, *filled]) == [("C000", "assumed_value", "deadleg")]
    assert warnings([{}, *filled[1:]]) == []
    assert warnings([{"component_type": "FILTER"}, {"source_file": "other.csv"}, *filled]) == []


def test_a_cell_has_one_warning_however_many_rules_doubt_it():
    rows = [{"external_driver": None, "deadleg": None, "fluid": "H2"}, *[{"deadleg": False, "h2_mol_pct": 0.0}] * 9]
    tables = assessed([FED | row for row in rows], defaults=[{"values": {"deadleg": "yes"}}])
    assert sorted(tables["findings"]["source_column"]) == ["deadleg", "external_driver", "h2_mol_pct"]
    assert tables["filled_cells"]["value"].to_list() == ["yes", "temperate", "100"]


def test_a_group_of_one_is_counted_by_site_and_in_any_spelling():
    rows = [{"inventory_group": "G1"}, {"inventory_group": "g1"}, {"inventory_group": "G1", "site": "South"}]
    assert warnings(rows) == [("C002", "suspect_value", "inventory_group")]


def test_a_site_needs_a_section_only_if_another_has_one():
    rows = [{"site": "NORTH"}, {"site": "South"}]
    assert warnings(rows, sites={"North": {}}) == [("C001", "assumed_value", "site")]
    assert warnings(rows) == []


def test_cells_that_disagree_with_their_row():
    tank = {"component_type": "COURSE-1", "fill_height_m": 5.0, "inventory_mass_kg": None}
    # The code thickness at 1 MPa is 750 / 137.4 = 5.459 mm, and 90 % of that is 4.913 mm.
    expected = [
        ({"design_pressure_kpag": 1000.0, "t_min_mm": 4.9}, "suspect_value", "t_min_mm"),
        ({"design_pressure_kpag": 1000.0, "t_min_mm": 4.92},),
        ({"t_min_mm": 12.5}, "suspect_value", "t_min_mm"),
        ({"design_pressure_kpag": 700.0}, "suspect_value", "operating_pressure_kpag"),
        ({"design_pressure_kpag": 700.0, "t_min_mm": None}, "suspect_value", "design_pressure_kpag"),
        ({"design_pressure_kpag": 0.0},),
        ({"design_temperature_c": 40.0}, "suspect_value", "operating_temperature_c"),
        ({"material": "A516-70", "operating_temperature_c": 401.0}, "outside_range", "operating_temperature_c"),
        ({"material": "A387-22", "operating_temperature_c": 401.0},),
        ({"fluid": "Water", "operating_temperature_c": 101.0}, "outside_range", "operating_temperature_c"),
        ({"fluid": "Water", "operating_temperature_c": 101.0, "stored_phase": "gas"},),
        ({"inventory_mass_kg": None}, "assumed_value", "inventory_mass_kg"),
        (tank,),
    ]
    rows = [row | {"source_file": f"{n}.csv"} for n, (row, *_) in enumerate(expected)]
    assert warnings(rows) == [(f"C{n:03}", *finding) for n, (_, *finding) in enumerate(expected) if finding]
