"""The [[files]] keys that place cells, the named layouts, and sheets that must not be misread."""

import json
from datetime import date

import pytest

from tests.support.files import TIDY, column, found, readings
from transforms.intake.structure.recognise import table_named
from transforms.registry.units import find_unit
from transforms.settings.files import FileRule

DAY = "2024-05-06"
FACTS = f'thickness_unit = "mm"\nvalues = {{ component_id = "V", date = {DAY} }}'


def rule(*lines):
    return "\n".join(["[[files]]", 'match = "a.*"', *lines])


def register(intake, *columns):
    return intake.tables["components"].select(columns).rows()


def test_a_sheet_with_no_header_is_read_by_letter_between_its_first_and_last_row(folder):
    folder.text("a.csv", "made by hand\nA;9,5\nB;9,1\nsigned;12\n")
    keys = ("header_row = 0", "first_row = 2", "last_row = 3", 'columns = { "@A" = "cml_id", "@b" = "thickness" }')
    intake = folder.read(rule(*keys, FACTS))
    assert readings(intake, "cml_id", "thickness_mm", "source_row") == [("A", 9.5, 2), ("B", 9.1, 3)]
    assert found(intake) == []


def test_a_letter_beats_a_header_and_other_columns_are_only_kept(folder):
    folder.text("a.csv", "\n" * 60 + "Ref,Wall (in),Wall (in),Material,C\nV,1,0.5,tin,x\n")
    columns = 'columns = { Ref = "component_id", Wall = "ignore", "@C" = "nominal_thickness" }'
    intake = folder.read(rule('table = "components"', "header_row = 61", 'other_columns = "ignore"', columns))
    assert register(intake, "component_id", "nominal_thickness_mm", "material") == [("V", 12.7, None)]
    assert json.loads(column(intake, "extra", "components")[0]) == {"Wall (in)": "1", "Material": "tin", "C": "x"}


def test_joined_columns_make_the_id_and_skipped_rows_are_named(folder):
    folder.text("a.csv", "Gone,Area,Line,Material\n,N,1.0,tin\nDELETED 2,N,2.0,tin\n,,3.0,tin\n")
    keys = ('join = { component_id = ["Area", "@C"] }', 'skip = { Gone = ["del*"] }')
    intake = folder.read(rule('table = "components"', *keys))
    assert register(intake, "component_id", "equipment_id") == [("N-1", None), ("3", None)]
    assert found(intake) == [("skipped_row", 3)]


def test_a_tag_typed_in_a_skipped_row_still_owns_the_rows_below(folder):
    folder.text("a.csv", "Tag,Part,Material\nE-1,Shell,tin\nE-2,Bundle,tin\n,Shell,tin\n,Head,tin\n")
    intake = folder.read(rule('table = "components"', 'skip = { Part = ["bundle"] }'))
    assert column(intake, "component_id", "components") == ["E-1/Shell", "E-2/Shell", "E-2/Head"]


def test_a_merged_cell_reaches_past_first_row(folder):
    folder.book("a.xlsx", [["Tag", "Part"], ["E-1", "Shell"], [None, "Head"]], merges=["A2:A3"])
    intake = folder.read(rule('table = "components"', "first_row = 3"))
    assert (column(intake, "component_id", "components"), found(intake)) == (["E-1/Head"], [])


def test_columns_never_renames_a_key_of_values(folder):
    folder.text("a.csv", "component_id,Material\nV,C5\n")
    intake = folder.read(rule('table = "components"', 'columns = { Material = "fluid" }', 'values.material = "tin"'))
    assert register(intake, "fluid", "material") == [("C5", "tin")]


def test_a_survey_is_the_register_when_declared(folder):
    folder.text("a.csv", f"Tag,Date,Thk (mm),Material\nV,{DAY},9,tin\n")
    assert register(folder.read(rule("also_register = true")), "component_id", "material") == [("V", "tin")]


def test_a_key_that_names_no_header_is_reported(folder):
    intake = folder.text("a.csv", f"{TIDY}V,1,{DAY},9\n").read(rule('skip = { Gone = ["y"] }'))
    assert intake.findings.select("code", "source_column").rows() == [("ambiguous_header", "Gone")]


@pytest.mark.parametrize(
    ("keys", "named"),
    [
        ("header_row = -1", "header_row"),
        ("header_row = 3\nfirst_row = 3", "first_row = 3"),
        ("first_row = 5\nlast_row = 4", "last_row = 4"),
        ('columns = { "@3" = "date" }', "letter"),
        ('layout = "matrix"\ntable = "hazop"', "holds thickness"),
        ('join = { colour = ["@A"] }', '"colour" is not a column'),
    ],
)
def test_nonsense_is_refused(folder, keys, named):
    assert named in folder.text("a.csv", f"{TIDY}V,1,{DAY},9\n").refusal(rule(keys))


def test_blocks_merge_entry_by_entry():
    merged = FileRule(match="*", skip={"A": ["x"]}, last_row=9).overlaid_by(FileRule(match="*", skip={"B": ["y"]}))
    assert (merged.skip, merged.last_row) == ({"A": ["x"], "B": ["y"]}, 9)


@pytest.mark.parametrize(
    ("layout", "axes"), [("matrix", ("cml_id", "point")), ("matrix_by_column", ("point", "cml_id"))]
)
def test_a_matrix(folder, layout, axes):
    rows = [[None, 1.5, None], [10, 9.5, 9.4], [20, 0, None], [30, "N/A", 9.1]]
    cover = [["Tag:", "V"], ["Date:", date(2024, 5, 6)], ["Units:", "mm"]]
    intake = folder.book("a.xlsx", {"Cover": cover, "Map": rows}).read(rule(f'layout = "{layout}"'))
    expected = [("10", "1.5", 9.5, 2), ("10", "C", 9.4, 2), ("30", "C", 9.1, 4)]
    assert readings(intake, *axes, "thickness_mm", "source_row") == expected
    assert found(intake) == [("no_reading", None)]
    assert intake.sources.select("rows_read", "rows_without_reading").rows() == [(5, 2)]


def test_a_data_sheet(folder):
    rows = [
        ["Item", None, "V-7", "Phase: gas"],
        ["Nominal Thickness", 0.5, "in", "Operating Temperature", ":", "212 oF"],
        ["Corrosion Allowance", None, 3],
    ]
    folder.book("a.xlsx", rows, merges=["A1:B1"])
    intake = folder.read(rule('layout = "datasheet"', 'columns = { Item = "component_id" }'))
    names = (
        "component_id",
        "stored_phase",
        "nominal_thickness_mm",
        "operating_temperature_c",
        "corrosion_allowance_mm",
    )
    assert register(intake, *names) == [("V-7", "gas", 12.7, pytest.approx(100), None)]


def test_the_year_built_only_fills_a_blank_start(folder):
    text = "Tag,Baujahr,Inbetriebnahme,Op Temp ℃\nA,1990,2001-02-03,5\nB,1990,,5 ºC\nC,1991,N/A,5℃\n"
    assert register(folder.text("components.csv", text).read(), "in_service_date", "operating_temperature_c") == [
        (date(2001, 2, 3), 5),
        (date(1990, 1, 1), 5),
        (date(1991, 1, 1), 5),
    ]


def test_a_sheet_of_a_components_workbook_needs_only_an_id_and_a_column(folder):
    sheets = {"Main": [["Tag", "Comp Type"], ["V", "DRUM"]], "Steel": [["Tag", "Material"], ["W", "tin"]]}
    assert column(folder.book("components.xlsx", sheets).read(), "component_id", "components") == ["V", "W"]


def test_points_alone_are_no_survey(folder):
    sheets = {
        "Cover": [["Tag:", "V"], ["Date:", DAY], ["Units:", "mm"]],
        "Leaks": [["Job", "North", "South"], ["a", 2, 3]],
    }
    intake = folder.text("t.csv", f"{TIDY}V,1,{DAY},9\n").book("a.xlsx", sheets).read()
    assert column(intake, "thickness_mm") == [9]
    assert "Leaks" in intake.findings.filter(code="unrecognised_file")["source_sheet"]


@pytest.mark.parametrize(
    "labels",
    [
        f"Vessel,Checked by,Date\nV-1,Ann,{DAY}\n",
        f"Date:,Tag:,Material,Fluid\n{DAY},V-1,tin,C5\n\n",
        f"Tag,Client\nV-1,Acme\nDate,Units\n{DAY},mm\n",
    ],
)
def test_labels_above_their_values(folder, labels):
    intake = folder.text("a.csv", f"{labels}CML,Thk (mm)\nA,9\n").read()
    assert (readings(intake), found(intake)) == ([("V-1", "A", DAY, 9)], [])


def test_names_match_by_whole_words():
    assert {table_named(name) for name in ("thickness2024.csv", "ThicknessSurvey", "THICKNESS_A")} == {"thickness"}
    assert {table_named(name) for name in ("sifat", "SIFAT", "Lopass")} == {None}


def test_no_column_is_proposed_for_its_position(folder):
    message = folder.text("thickness.csv", f"CML,Date,Crew\n1,{DAY},Ann\n").refusal()
    assert '"Crew" =' not in message
    assert message.index('"HEADER" = "component_id"') < message.index("values.component_id")


def test_a_barrel_is_42_us_gallons():
    assert find_unit("bbl").to(find_unit("ft³"))[0] == pytest.approx(42 * 231 / 1728)


def test_a_letter_in_columns_is_not_sought_among_the_headers(folder):
    folder.text("a.csv", f"Tag,CML,Date,Got\nV,1,{DAY},9.5\n")
    intake = folder.read(rule('columns = { "@D" = "thickness_mm" }'))
    assert (readings(intake), found(intake)) == ([("V", "1", DAY, 9.5)], [])


def test_the_joins_and_skips_of_several_blocks_add_up(folder):
    rows = [f"V,1,A,2,{DAY},9.5,,", f"V,1,A,3,{DAY},9.4,Y,", f"V,1,A,4,{DAY},9.3,,To  Do"]
    folder.text("a.csv", "\n".join(["Kind,Serial,Band,Spot,Date,thickness_mm,Void,Stage", *rows]))
    first = rule('join = { component_id = ["Kind", "Serial"] }', 'skip = { Void = ["*"] }')
    second = rule('join = { cml_id = ["Band", "Spot"] }', 'skip = { Stage = ["to do"] }')
    intake = folder.read(f"{first}\n{second}")
    assert readings(intake) == [("V-1", "A-2", DAY, 9.5)]
    assert found(intake) == [("skipped_row", 3), ("skipped_row", 4)]


def test_a_joined_column_is_no_surplus_cell(folder):
    header, joined = "Kind,Serial,CML,Date,thickness_mm", rule('join = { component_id = ["Kind", "Serial"] }')
    folder.text("a.csv", f"{header}\nV,1,1,{DAY},9.5,\nV,1,2,{DAY},9.4,\n")
    assert found(folder.read(joined)) == [] == found(folder.text("a.csv", f"{header}\nV,1,1,{DAY},9,\n").read(joined))
    folder.text("a.csv", f"{header},\nV,1,1,{DAY},9.5,\nV,1,2,{DAY},13,9\n")
    assert ("bad_value", 3) in found(folder.read(joined))


def test_joined_ids_keep_their_number_formats(folder):
    rows = [["Kind", "Serial", "CML", "Date", "thickness_mm"], ["V", 7, 1, DAY, 9.5]]
    intake = folder.book("a.xlsx", rows, formats={"B2": "000"}).read(rule('join = { component_id = ["@A", "@B"] }'))
    assert column(intake, "component_id") == ["V-007"]


@pytest.mark.parametrize(
    ("layout", "axes"), [("matrix", ("cml_id", "point")), ("matrix_by_column", ("point", "cml_id"))]
)
def test_the_ids_of_a_matrix_keep_their_number_formats(folder, layout, axes):
    rows = [["Tag:", 42], [None, 1.1, 1.1], [2.1, 9.5, 9.4], [2.1, 9.3]]
    folder.book("a.xlsx", rows, formats={"B1": "0000", "B2": "0.00", "A3": "0.00", "B3": "0.00"})
    facts = f'thickness_unit = "mm"\nvalues = {{ date = {DAY} }}'
    intake = folder.read(rule(f'layout = "{layout}"', "header_row = 2", facts))
    assert readings(intake, "component_id", *axes, "thickness_mm") == [
        ("0042", "2.10", "1.10", 9.5),
        ("0042", "2.10", "1.1", 9.4),
        ("0042", "2.1", "1.10", 9.3),
    ]


@pytest.mark.parametrize(
    ("join", "tag"), [("", "007"), ('join = { component_id = ["Kind", "component_id"] }', "V-007")]
)
def test_the_id_of_a_datasheet_keeps_its_number_format(folder, join, tag):
    rows = [["Kind", "V", "component_id", ":", 7], ["inside_diameter_mm", 1250]]
    folder.book("a.xlsx", rows, formats={"E1": "000", "B2": "0.000"})
    intake = folder.read(rule('layout = "datasheet"', join))
    assert register(intake, "component_id", "inside_diameter_mm") == [(tag, 1250)]


def test_a_sheet_that_is_no_table_points_to_the_draft(folder):
    intake = folder.text("a.csv", f"{TIDY}V,1,{DAY},9.5\n").text("b.csv", "Who,What\nAnn,Tea\n").read()
    assert "`rbi check --draft`" in intake.findings["message"].item()
