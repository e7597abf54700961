"""A register in pieces."""

from datetime import date

import polars as pl
import pytest

from pipelines.assets.execute import assess_folder
from tests.support.fleet import AS_OF, write_csv

PARTS = "Tag,Part,Fluid Mass (kg)\nV-1,Shell,100\nV-1,Boot,\n"


def cells(tables, name):
    return dict(tables["register"].select("component_id", name).rows())


def errors(tables):
    return tables["findings"].filter(severity="error").select("code", "source_file", "source_row").rows()


def test_another_sheet_beats_the_equipment_row_which_beats_a_default(assess):
    tables = assess(
        "[[defaults]]\nvalues = { component_mass_kg = 9, corrosion_allowance_mm = 1, design_pressure_kpag = 1200 }",
        components_a=PARTS,
        components_b="component_id,corrosion_allowance_mm\nV-1/Boot,3\n",
        components_c="Tag,Fluid Mass (kg),corrosion_allowance_mm\nV-1,500,2\n",
    )
    assert cells(tables, "component_mass_kg") == {"V-1/Boot": 500, "V-1/Shell": 100}
    assert cells(tables, "corrosion_allowance_mm") == {"V-1/Boot": 3, "V-1/Shell": 2}
    wanted = pl.col("register_column").is_in(["component_mass_kg", "corrosion_allowance_mm", "design_pressure_kpag"])
    boot = tables["filled_cells"].filter(wanted, component_id="V-1/Boot")
    assert boot.select("origin", "value", "source_file", "source_row").rows() == [
        ("equipment", "500", "components_c.csv", 2),
        ("sheet", "3", "components_b.csv", 2),
        ("defaults", "1200", None, None),
    ]
    assert errors(tables) == []


def test_a_fault_passes_to_the_blanks_that_would_have_taken_it(assess):
    tables = assess(
        "[[defaults]]\nvalues = { component_mass_kg = 9 }",
        components_a=PARTS,
        components_b="Tag,Fluid Mass (kg)\nV-1,plenty\n",
    )
    assert cells(tables, "faulty") == {"V-1/Boot": ["component_mass_kg"], "V-1/Shell": None}
    assert tables["component_risk"]["status"].to_list() == ["incomplete", "assessed"]
    assert tables["register_gaps"].rows() == [("V-1/Boot", "component_mass_kg", False)]


@pytest.mark.parametrize(("pounds", "mass_kg"), [(220.5, 100), (221, None)])
def test_sheets_agree_only_as_far_as_rounding(assess, pounds, mass_kg):
    tables = assess(
        components_a="component_id,component_mass_kg,material\nV-1,100,A516-70\n",
        components_b=f"component_id,component_mass_lb,material\nv-1,{pounds},SA-516 Gr. 70\n",
    )
    assert cells(tables, "component_mass_kg") == {"V-1": mass_kg}
    assert errors(tables) == ([] if mass_kg else [("duplicate_component", "components_b.csv", 2)])


def test_equipment_rows_that_disagree_give_neither_value(assess):
    tables = assess(
        components_a=PARTS,
        components_b="Tag,Fluid Mass (kg)\nV-1,500\n",
        components_c="Tag,Fluid Mass (kg)\nV-1,900\n",
    )
    assert cells(tables, "component_mass_kg") == {"V-1/Boot": None, "V-1/Shell": 100}
    assert errors(tables) == [("duplicate_component", "components_c.csv", 2)]


def test_an_equipment_row_with_readings_is_a_component_too(assess):
    tables = assess(
        components_a=PARTS,
        components_b="Tag,Fluid Mass (kg)\nV-1,500\n",
        thickness="component_id,date,thickness_mm\nv-1,2020-01-01,11\n",
    )
    assert cells(tables, "component_mass_kg") == {"V-1": 500, "V-1/Boot": 500, "V-1/Shell": 100}


def test_one_tag_on_two_sites_fills_only_its_own_site(assess):
    tables = assess(
        components_a="component_id,equipment_id,site\nN/Shell,V-1,North\nS/Shell,V-1,South\nX/Shell,V-1,\n",
        components_b="Tag,site,Fluid Mass (kg)\nV-1,north,500\nV-1,South,900\n",
    )
    assert cells(tables, "component_mass_kg") == {"N/Shell": 500, "S/Shell": 900, "X/Shell": None}


def test_a_tag_column_may_name_a_part_without_moving_it_to_other_equipment(assess):
    tables = assess(components_a=PARTS, components_b="Tag,Fluid Mass (kg)\nV-1/Boot,70\n")
    assert cells(tables, "equipment_id") == {"V-1/Boot": "V-1", "V-1/Shell": "V-1"}
    assert errors(tables) == []


def test_the_year_built_yields_to_a_start_in_another_sheet(assess):
    tables = assess(
        components_a="Tag,Part,Year Built,Fluid Mass (kg)\nV-1,Shell,2001,1\nV-2,Shell,2002,1\nV-3,Shell,2003,1\n",
        components_b="component_id,Date in Service\nV-1/Shell,2011-05-06\n",
        components_c="Tag,Date in Service\nV-2,2012-05-06\n",
    )
    assert list(cells(tables, "in_service_date").values()) == [date(2011, 5, 6), date(2012, 5, 6), date(2003, 1, 1)]


def test_a_start_that_is_in_doubt_takes_no_year_built_from_another_sheet(tmp_path):
    starts = {"V-1": "?", "V-2": "#REF!", "V-3": "2011?", "V-4": "soon", "V-5": "n/a", "V-6": ""}
    write_csv(tmp_path / "components_a.csv", [{"component_id": name, "Year Built": 2001} for name in starts])
    rows = [{"component_id": name, "unit": "U", "Date in Service": start} for name, start in starts.items()]
    write_csv(tmp_path / "components_b.csv", rows)
    taken = cells(assess_folder(tmp_path, AS_OF), "in_service_date")
    assert list(taken.values()) == [None] * 4 + [date(2001, 1, 1)] * 2


def test_the_unused_cells_of_every_sheet_are_kept_and_can_be_matched(assess):
    tables = assess(
        '[[defaults]]\nwhere = { duty = \'6" "cw"\', Owner = "Ops" }\nvalues = { component_mass_kg = 700 }',
        components_a="component_id,site,Owner\nV-1,A,Ops\n",
        components_b='component_id,unit,Owner,Duty\nV-1,U,Finance,"6"" ""CW"""\n',
    )
    assert tables["register"].select("extra", "component_mass_kg").rows() == [
        ('{"Owner":"Ops","Owner (2)":"Finance","Duty":"6\\" \\"CW\\""}', 700)
    ]
    assert warned(tables, "suspect_value") == [("V-1", "Owner")]


def warned(tables, code):
    return tables["findings"].filter(code=code).select("component_id", "source_column").rows()


def test_a_part_keeps_its_own_size_and_steel_against_its_equipments(assess):
    tables = assess(
        rest='component_type = "DRUM", nominal_thickness_mm = 12, component_mass_kg = 9',
        components_a="Tag,Part,OD (mm),Material\nV-1,Shell,1400,A285-C\nV-1,Boot,,\n",
        components_b="Tag,Inside Dia. (mm),Material,yield_strength_mpa\nV-1,600,A537,345\n",
    )
    assert tables["register"].select("inside_diameter_mm", "yield_strength_mpa").rows() == [(600, 345), (None, None)]


def test_a_wall_taken_in_place_of_a_parts_schedule_is_warned_of(assess):
    tables = assess(
        rest='component_type = "pipe", component_mass_kg = 9',
        components_a="Tag,Part,Size,Sch\nL-1,Drain,1,40\nL-1,Main,12,\n",
        components_b="Tag,Nominal (mm),Sch\nL-1,12.7,XS\n",
    )
    assert [name for name, column in warned(tables, "assumed_value") if column == "nominal_thickness_mm"] == [
        "L-1/Drain"
    ]


def test_a_whole_vessel_that_becomes_an_equipment_row_is_warned_of(assess):
    tables = assess(components_a=PARTS, components_b="Tag,component_type,Nominal (mm)\nV-1,DRUM,14\n")
    assert warned(tables, "suspect_value") == [("V-1", None)]


def test_a_broken_formula_does_not_take_another_sheets_value_in_silence(assess):
    tables = assess(
        components_a="component_id,component_mass_kg\nV-1,#REF!\n",
        components_b="component_id,component_mass_kg\nV-1,5\n",
    )
    assert ("V-1", "component_mass_kg") in warned(tables, "assumed_value")
