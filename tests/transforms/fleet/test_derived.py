"""Cells that follow from a size. Walls are those of ASME B36.10; masses are calculated apart from the code."""

import pytest

PIPES = 'component_type = "pipe", component_mass_kg = 50'


def found(tables, *codes):
    findings = tables["findings"]
    return sorted(findings.filter(findings["code"].is_in(codes)).select("component_id", "code", "source_column").rows())


def test_a_default_pipe_takes_its_type_diameter_and_wall_from_size_and_schedule(assess):
    tables = assess(rest=PIPES, components="Line No.,Size,Sch\nL-1,3,Sch 80\nL-2,DN600,xs\nL-3,1/2,160\nL-4,,40\n")
    assert tables["register"].select("component_type", "outside_diameter_mm", "nominal_thickness_mm").rows() == [
        ("PIPE-4", 88.9, 7.62),
        ("PIPEGT16", 609.6, 12.7),
        ("PIPE-1", 21.336, 4.78),
        (None, None, None),
    ]


def test_a_bad_schedule_counts_only_where_the_wall_is_blank(assess):
    rows = "Line No.,Size,Sch,Nominal (mm)\nL-1,3,40/80,5.5\nL-2,3,40/80,\nL-3,3,20,\nL-4,3,20,5.5\n"
    tables = assess(rest=PIPES, components=rows)
    assert tables["component_risk"]["status"].to_list() == ["assessed", "incomplete", "incomplete", "assessed"]
    assert found(tables, "bad_value", "unused_value") == [
        ("L-1", "unused_value", "Sch"),
        ("L-2", "bad_value", "Sch"),
        ("L-3", "bad_value", "Sch"),
    ]


def test_a_faulty_volume_is_not_replaced_from_the_length(assess):
    tables = assess(components="Tag,Volume (m3),Length (m),Fluid Mass (kg)\nV-1,big,3,\nV-2,2,long,\nV-3,big,-1,80\n")
    assert tables["register"]["component_mass_kg"].to_list() == [None, pytest.approx(2 * 684.018, rel=1e-4), 80]
    assert tables["component_risk"]["status"].to_list() == ["incomplete", "assessed", "assessed"]


def test_volumes_that_disagree_count_only_where_the_mass_is_blank(assess):
    tables = assess(
        components_a="component_id,volume_m3,component_mass_kg\nV-1,2,\nV-2,2,80\n",
        components_b="component_id,volume_m3\nV-1,3\nV-2,3\n",
    )
    assert found(tables, "duplicate_component") == [("V-1", "duplicate_component", "volume_m3")]
    assert tables["component_risk"]["status"].to_list() == ["incomplete", "assessed"]


def test_a_length_with_no_unit_is_kept_but_not_used(assess):
    tables = assess(components="Tag,Length,Fluid Mass (kg)\nV-1,3000,\nV-2,10 ft,\n")
    assert tables["register"].select("length_m", "extra").rows() == [
        (None, '{"Length":"3000"}'),
        (3.048, '{"Length":"10 ft"}'),
    ]


def test_a_kilomole_of_gas_fills_22_4_m3_at_standard_conditions(assess):
    header = "Tag,fluid,stored_phase,operating_pressure_kpag,operating_temperature_c,Volume (l)\n"
    tables = assess(components=header + "V-1,C1-C2,gas,0,0,22414\n")
    assert tables["register"]["component_mass_kg"].item() == pytest.approx(23, rel=1e-3)


def test_a_tank_derives_nothing(assess):
    tables = assess(components="Tag,component_type,Volume (m3)\nT-1,COURSE-1,900\n")
    assert "derived" not in tables["filled_cells"]["origin"]


def test_a_line_of_two_sizes_has_none_until_a_code_says_which(assess):
    rows = 'Line No.,Size,Sch,component_type\nL-1,6/8,40,pipe\nL-2,"4,3",40,pipe\nL-3,2/3,40,pipe\nL-4,11/2,40,pipe\n'
    tables = assess('[codes.size]\n"11/2" = "1 1/2"', rest="component_mass_kg = 50", components=rows)
    assert tables["register"]["nominal_thickness_mm"].to_list() == [None, None, None, 3.68]
    assert 'Its size, "6/8"' in tables["findings"].filter(code="bad_value")["message"][0]


def test_two_columns_of_a_size_that_disagree_spoil_only_the_rows_that_need_it(assess):
    tables = assess(components="Tag,Volume (m3),Volume (l),Fluid Mass (kg)\nV-1,2,2000,\nV-2,2,900,\nV-3,2,900,80\n")
    assert tables["component_risk"]["status"].to_list() == ["assessed", "incomplete", "assessed"]
    assert [code for _, code, _ in found(tables, "bad_value", "unused_value")] == ["bad_value", "unused_value"]


def test_two_numbers_set_wide_apart_are_not_one(assess):
    tables = assess(components="Tag,Design Press (kPag),Fluid Mass (kg)\nV-1,850      900,1 250\n")
    assert tables["register"].select("design_pressure_kpag", "component_mass_kg").rows() == [(None, 1250)]
