import pytest

from tests.support.files import TIDY, column, found, readings

DAY, EARLIER = "2024-05-06", "2019-05-06"
REGISTER = "component_id,component_type,nominal_thickness_mm\nV,DRUM,12.7\n"


def rule(*lines):
    return "\n".join(["[[files]]", 'match = "a.*"', *lines])


@pytest.mark.parametrize(
    ("name", "header", "table"),
    [
        ("a.csv", "Tag,Old CML,New CML", "cml_aliases"),
        ("a.csv", "Tag,Date,Damage mechanism,Effectiveness", "inspections"),
        ("a.csv", "Tag,Date,mechanism,method,coverage_pct", "inspections"),
        ("a.csv", "Tag,Date,CML,Thk (mm),Deviation", "thickness"),
        ("a.csv", "Tag,Phase,Product,Plant,Subsystem", "components"),
        ("a.csv", "scenario_id,layer_type", "protection_layers"),
        ("a.csv", "scenario_id,frequency_per_yr", "lopa"),
        ("a.csv", "Node,Deviation,Causes", "hazop"),
        ("a.csv", "process_unit_id,part_id,part_type", "leak_sources"),
        ("a.csv", "site,section,score", "management_audit"),
        ("Failures 2024.csv", "Tag,Date", "failures"),
        ("inspections/2024/a.csv", "Tag,CML,Date,Thk (mm)", "thickness"),
        ("Inspection summary.csv", "Tag,CML,Date,Thk (mm)", "thickness"),
        ("a.csv", "Tag,Phase,Product", None),
        ("a.csv", "Pump,Area\nP-101,North\nJob,2021,2022\nx,2021-01-01,2022-01-01", None),
    ],
)
def test_which_table(folder, name, header, table):
    sources = folder.text("components.csv", REGISTER).text(name, header + "\n").read().sources
    assert dict(sources.select("source_file", "table_name").rows()).get(name) == table


def test_a_table_s_own_names_beat_shared_spellings(folder):
    folder.text("process_units.csv", "process_unit_id,Service\nU,storage\n")
    intake = folder.text("leak_sources.csv", "process_unit_id,part_id,Diameter (in)\nU,1,2\n").read()
    assert (column(intake, "service", "process_units"), column(intake, "diameter_mm", "leak_sources")) == (
        ["storage"],
        [50.8],
    )


@pytest.mark.parametrize(
    "header",
    [
        "Survey of 2024,,,,\n,,,,\nTag,CML,Date,Nominal (in),Actual (in)",
        "Tag,CML,Date,Nominal,Actual\n,,dd/mm/yyyy,in,in",
        "Tag,CML,Date,Nominal,Actual\n-,-,-,[in],[in]",
        "Tag,CML,Inspection,Thickness (in),\n,,Date,Nominal,Actual",
        "Tag,CML,Date,Thickness,\n,,,Nominal,Actual\n,,,(in),(in)",
        "Tag,CML,Date,Nominal,Actual (in)",
        "Tag,CML,Date,Nominal (in),Actual (in)\n,,,-,inch",
        "Tag,CML,Date,Nominal (in),Actual (in)\n,,,-,-",
        "Tag,CML,Date,Nominal (in),Actual (in),1.5",
        "Units: inch\nTAG NO,cml,FECHA,Thickness (nominal),Espesor",
        'Tag,CML,Date,nominalThicknessIn,"Wall\nthickness, inch"',
    ],
)
def test_headers_and_where_their_unit_stands(folder, header):
    intake = folder.text("a.csv", f"{header}\nV,1,{DAY},0.5,0.25\n").read()
    assert readings(intake, "component_id", "cml_id", "date", "nominal_thickness_mm", "thickness_mm") == [
        ("V", "1", DAY, 12.7, 6.35)
    ]
    assert found(intake) == []


def test_a_merged_parent_gives_its_unit_and_meaning_to_its_range_only(folder):
    rows = [
        [None, None, "Wall (in)", None, "Coating"],
        ["Tag", "Date", "North", "South", "Thickness"],
        ["V", DAY, 0.5, 0.25, 300],
    ]
    intake = folder.book("a.xlsx", rows, merges=["C1:D1"]).read()
    assert readings(intake, "point", "thickness_mm") == [("North", 12.7), ("South", 6.35)]


def test_what_is_never_guessed(folder):
    header = "Tag,Date,Thk (mm),Minimum (mm),Previous (mm),Status,Unit,Remaining life,Nominal thicknes (mm)"
    intake = folder.text("a.csv", f"{header}\nV,{DAY},9,5,10,OK,Crude 2,12,11\n").read()
    assert readings(intake, "thickness_mm", "t_min_mm", "status", "nominal_thickness_mm") == [(9, None, None, None)]
    assert set(intake.findings["code"]) == {"ambiguous_header"}
    assert set(intake.findings["source_column"]) == {
        "Minimum (mm)",
        "Previous (mm)",
        "Status",
        "Unit",
        "Nominal thicknes (mm)",
    }


def test_two_columns_of_one_meaning_must_agree(folder):
    content = f"Tag,Date,Thk (mm),Tmin (mm),Required (in)\nV,{DAY},9,6.35,0.25\nW,{DAY},9,,0.5\n"
    assert column(folder.text("a.csv", content).read(), "t_min_mm") == [6.35, 12.7]
    refusal = folder.text("a.csv", content.replace("6.35", "5")).refusal()
    assert '"Tmin (mm)" and "Required (in)"' in refusal
    assert column(folder.read(refusal[refusal.index("[[files]]") :].replace("\n# ", "\n")), "t_min_mm") == [5, None]


def test_rows_that_are_no_records(folder):
    lines = [
        "Tag,CML,Date,Thk (mm)",
        "as on the plate,,day of the survey,lowest found",
        f"V,1,{DAY},9",
        "",
        "TAG,CML,DATE,THK (MM)",
    ]
    lines += [f"V,2,{DAY},8", "Total:,,,17", ",Min,,8", "Taken through paint,,,", "V-2,,,"]
    intake = folder.text("a.csv", "\n".join(lines)).read()
    assert column(intake, "source_row") == [3, 6]
    assert found(intake) == [("no_reading", 10), *(("skipped_row", row) for row in (2, 5, 7, 8, 9))]


@pytest.mark.parametrize(
    ("second", "cause"),
    [
        ("Tag: V\nCML,Thk (in)", "second table"),
        ("Tag: W\nCML,Thk (mm)", "labels disagree"),
        ("Tag:,W\nCML,Thk (mm)", "labels disagree"),
    ],
)
def test_a_second_block_is_not_read_under_the_first_one_s_header_or_labels(folder, second, cause):
    assert cause in folder.text("a.csv", f"Tag: V,Date: {DAY}\nCML,Thk (mm)\n1,9\n\n{second}\n1,0.3\n").refusal()


def test_filling_down_and_forming_ids(folder):
    rows = ["V-1,Shell", ",", ",Head", "V-1,", "V-2,", "V-3,v-3 boot", None, ",", ",V-4/Shell"]
    lines = ["" if row is None else f"{row},{DAY},9" for row in rows]
    intake = folder.text("a.csv", "\n".join(["Equipment,Part,Date,Thk (mm)", *lines])).read()
    assert column(intake, "component_id") == [
        "V-1/Shell",
        "V-1/Shell",
        "V-1/Head",
        "V-1/Head",
        "V-2",
        "v-3 boot",
        None,
        "V-4/Shell",
    ]
    assert found(intake) == [("assumed_value", row) for row in (3, 3, 4, 5)] + [("missing_value", 9)]


def test_nothing_else_is_filled_down(folder):
    folder.text("a.csv", TIDY + f"V,5,{DAY},9\n,,,8\n,2,{DAY},7\n")
    intake = folder.text("leak_sources.csv", "process_unit_id,part_id,Tag\nU,1,V\nU,2,\n").read()
    # A blank CML takes its default, not the 5 above it.
    assert readings(intake)[1:] == [(None, "1", None, 8), (None, "2", DAY, 7)]
    assert column(intake, "component_id", "leak_sources") == ["V", None]


def test_merged_cells_fill_their_range_and_a_merged_note_is_a_note(folder):
    rows = [["component_id", "date", "0° (mm)", "90° (mm)"], ["V", DAY, 9, 8], [None, None, 7], ["All through paint"]]
    intake = folder.book("a.xlsx", rows, merges=["A2:A3", "B2:B3", "C3:D3", "A4:D5"]).read()
    assert readings(intake, "component_id", "date", "thickness_mm") == [("V", DAY, mm) for mm in (9, 8, 7, 7)]
    assert found(intake) == [("skipped_row", 4)]


@pytest.mark.parametrize(
    "labels",
    [
        f"Equipment:,P-101,Part:,Top,Date:,{DAY}",
        f"Tag: P-101,Part: Top\nDate,,{DAY}",
        f"Vessel,P-101\nPart,Top\nDatum,{DAY}",
    ],
)
def test_labels_above_the_header(folder, labels):
    intake = folder.text("a.csv", f"{labels}\nLocation,Thk (mm)\nInlet,9\n").read()
    assert (readings(intake), found(intake)) == ([("P-101/Top", "Inlet", DAY, 9)], [])


def test_the_settings_beat_a_label_which_beats_a_cover_sheet(folder):
    cover = [["Tag", "COVER"], ["Date", EARLIER], ["Units", "in"]]
    folder.book("a.xlsx", {"Cover": cover, "UT": [["Tag", "V"], ["CML", "Thk"], [1, 0.5]]})
    assert (readings(folder.read()), found(folder.read())) == ([("V", "1", EARLIER, 12.7)], [])
    settings = rule('thickness_unit = "cm"', f'values = {{ component_id = "W", date = {DAY} }}')
    assert readings(folder.read(settings)) == [("W", "1", DAY, 5)]


def test_all_refusals_come_at_once_and_a_file_s_name_settles_none(folder):
    folder.text("V-101 2024-05-06.csv", "CML,Thk\n1,9\n").text("b.csv", f"Tag,Date,Thk\nV,03/04/2021,9\nV,{DAY},9")
    refusal = folder.refusal()
    assert (refusal.count("[[files]]"), refusal.count("\nAlso, ")) == (2, 3)
    assert all(key in refusal for key in ("values.component_id", "values.date", "thickness_unit =", "date_order ="))


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        (f"{EARLIER},{DAY}", "10,9"),
        ("6 May 2019 (mm),6 May 2024 (mm)", "10,9"),
        ("Previous,Previous date,Date,Thk", f"10,{EARLIER},{DAY},9"),
        ("Initial,Date,Actual,Date", f"10,{EARLIER},9,{DAY}"),
        ("Date,Previous,Date,Actual", f"{EARLIER},10,{DAY},9"),
        ("Thk,Date,Thk,Date", f"10,{EARLIER},9,{DAY}"),
        ("Initial,Date,Previous,Date,Actual,Date", f"10,{EARLIER},,not done,9,{DAY}"),
    ],
)
def test_wide_and_paired_layouts(folder, header, cells):
    intake = folder.text("a.csv", f"Tag,CML,{header}\nV,1,{cells}\n").read('thickness_unit = "mm"')
    assert (readings(intake), found(intake)) == ([("V", "1", EARLIER, 10), ("V", "1", DAY, 9)], [])


def test_grids_under_their_survey_dates(folder):
    intake = folder.text("a.csv", f"Tag,{EARLIER},,{DAY},\n,0°,90°,0°,90°\nV,10,11,8,9\n").read('thickness_unit = "mm"')
    assert readings(intake, "date", "point", "thickness_mm") == [
        (EARLIER, "0°", 10),
        (EARLIER, "90°", 11),
        (DAY, "0°", 8),
        (DAY, "90°", 9),
    ]


def test_each_cell_of_a_grid_stands_alone(folder):
    intake = folder.text("a.csv", f"Tag,Date,45°,3 o'clock,Actual\nV,{DAY},9,bad,8\nV,{DAY},,0,\nV,{DAY},,,\n").read(
        'thickness_unit = "mm"'
    )
    assert readings(intake, "point", "thickness_mm", "faulty") == [
        ("45°", 9, None),
        ("3 o'clock", None, ["thickness_mm"]),
        ("Actual", 8, None),
    ]
    assert found(intake) == [("bad_value", 2), ("no_reading", 3), ("no_reading", 4)]
    assert intake.sources.select("rows_read", "rows_without_reading").row(0) == (5, 2)


def test_only_a_row_s_latest_reading_is_renewed(folder):
    intake = folder.text("a.csv", f"Tag,Status,{EARLIER},{DAY}\nV,renewed,5,12\n").read('thickness_unit = "mm"')
    assert column(intake, "status") == [None, "renewed"]


def test_a_unit_column_beats_the_header_and_a_cell_beats_both(folder):
    rows = "".join(f"V,{DAY},{cells},1\n" for cells in ("0.5,in", "9,", "8 mm,in", "7,cubits"))
    intake = folder.text("a.csv", "Tag,Date,Thk (mm),Unit,Tmin\n" + rows).read()
    assert readings(intake, "thickness_mm", "t_min_mm")[:3] == [(12.7, 25.4), (9, 1), (8, 25.4)]
    assert column(intake, "faulty")[3] == ["t_min_mm", "thickness_mm"]


@pytest.mark.parametrize(
    ("cells", "first_mm"),
    [
        ((12, 12, 12), 12),
        ((0.5, 0.4, 0.4, 0.4, 400), 12.7),
        ((500, 250, 750), 12.7),
        ((12, 12), None),
        ((12, 12, 12, 0.5), None),
    ],
)
def test_the_unit_is_taken_from_the_nominal_only_on_good_evidence(folder, cells, first_mm):
    folder.text("components.csv", REGISTER).text(
        "a.csv", "Tag,Date,Thk\n" + "".join(f"v,{DAY},{cell}\n" for cell in cells)
    )
    if first_mm is None:
        assert "thickness_unit" in folder.refusal()
    else:
        assert (column(folder.read(), "thickness_mm")[0], found(folder.read())) == (first_mm, [("assumed_value", None)])


def test_a_thickness_table_that_is_also_the_register(folder):
    header = "Tag,CML,Unit,In service,Nominal,Corr allow,Date,Thk (in)"
    intake = folder.text(
        "a.csv", f"{header}\nV,1,Crude,2001-02-03,0.5,1/8,{DAY},N/A\nv,2,Other,bad,0.25,,{DAY},0.2\n"
    ).read()
    register = intake.tables["components"].select(
        "component_id", "unit", "nominal_thickness_mm", "corrosion_allowance_mm"
    )
    assert register.rows() == [("V", "Crude", 12.7, 3.175)]
    assert readings(intake, "cml_id", "nominal_thickness_mm", "faulty") == [("2", 6.35, None)]


def test_aliases_rename_once_and_only_before_their_date(folder):
    folder.text(
        "a.csv",
        TIDY + "".join(f"{tag},{cml},{day},9\n" for tag in "vW" for cml in ("01", "2") for day in (EARLIER, DAY)),
    )
    folder.text(
        "cml_aliases.csv", f"component_id,old_cml_id,cml_id,before\nV,1,2,{DAY}\nV,002,1,\nV,2,1,\nW,1,9,soon\n"
    )
    assert column(folder.read(), "cml_id") == ["2", "01", "1", "1", "01", "01", "2", "2"]
    refusal = folder.text("cml_aliases 2.csv", "component_id,old_cml_id,cml_id\nv,2,3\n").refusal()
    assert "conflict" in refusal
    assert "cml_aliases.csv, row 3" in refusal


def test_mistyped_settings_are_not_silent(folder):
    folder.text("a.csv", TIDY + f"V,1,{DAY},9\n")
    assert "The nearest is thickness" in folder.refusal(rule('columns = { "x" = "thicknes" }'))
    assert "it should be one of" in folder.refusal(rule('table = "readings"'))
    assert folder.read('[[files]]\nmatch = "b.csv"').findings.select("source_file", "value").rows() == [
        ("rbi.toml", "b.csv")
    ]


def test_a_work_pack_comes_back(folder):
    header = ["Component ID", "CML ID", "Date", "Thickness (mm)", "Ref: last wall (mm)"]
    sheets = {
        "Due": [["For reference only"], header],
        "Thickness next campaign": [header, ["V", 1, DAY, 9, 10], ["V", 2, None, None, 10], ["V", 3, None, None, 10]],
    }
    intake = folder.book("a.xlsx", sheets).read()
    assert (readings(intake, "cml_id", "extra"), found(intake)) == ([("1", None)], [("no_reading", None)])


def test_a_parent_that_is_a_point_s_name_does_not_turn_years_into_points(folder):
    intake = folder.text("a.csv", "Tag,Reading (mm),\n,2019,2024\nV,10,9\n").read()
    assert readings(intake, "date", "point") == [("2019-01-01", None), ("2024-01-01", None)]
    assert found(intake) == [("assumed_value", None)] * 2


@pytest.mark.parametrize("header", ["Date,North,NE,East", "Date,0°,90°,180*", f"CML,{EARLIER},{DAY},2025-02-30"])
def test_an_unknown_header_among_readings_is_not_passed_over_in_silence(folder, header):
    intake = folder.text("a.csv", f"Tag,{header}\nV,{DAY},9,8,7\n").read('thickness_unit = "mm"')
    assert (intake.tables["thickness"].height, found(intake)) == (2, [("ambiguous_header", None)])
