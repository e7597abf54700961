"""A reading keeps its own unit and its own CML. Expected values are read off the synthetic inputs by hand."""

import pytest

from tests.support.files import TIDY, column, found, readings

DAY, LATER = "2020-01-02", "2024-01-02"
HEADER = TIDY.strip().split(",")
FACTS = f'values = {{ component_id = "V", date = {DAY} }}'
LOCATED = "component_id,cml_id,Location,date,thickness_mm\n"
BANDED = LOCATED.replace("Location", "Band")


def rule(*lines):
    return "\n".join(["[[files]]", 'match = "a.*"', *lines])


@pytest.mark.parametrize(
    ("layout", "text"),
    [
        ("matrix", ",0° (mm),90° [in]\nA,9,0.5\n"),
        ("matrix", ",0°_mm,90° in inches\nA,9,0.5\n"),
        ("matrix_by_column", ",A\n0° (mm),9\n90° (in),0.5\n"),
        ("matrix_by_column", ",A (mm)\n0°,9\n90°,12.7\n"),
        ("matrix", ",0° (mm),90°\nA,9,12.7\n"),
    ],
)
def test_a_unit_in_a_heading_of_a_matrix_is_that_of_its_readings(folder, layout, text):
    intake = folder.text("a.csv", text).read('thickness_unit = "mils"\n' + rule(f'layout = "{layout}"', FACTS))
    assert readings(intake, "cml_id", "point", "thickness_mm") == [("A", "0°", 9), ("A", "90°", 12.7)]
    assert found(intake) == []


@pytest.mark.parametrize("heading", ["6 in", '6"', "Elev 6in", "Elev 6 (m)", "6 (in)"])
def test_a_distance_in_a_heading_is_no_unit_of_the_readings(folder, heading):
    intake = folder.book("a.xlsx", [[None, heading], ["A", 9]]).read(
        rule('layout = "matrix"', 'thickness_unit = "mm"', FACTS)
    )
    assert column(intake, "thickness_mm") == [9]


def test_a_bare_number_with_a_unit_is_a_doubt(folder):
    intake = folder.text("a.csv", ",1 (in),2 (in)\nA,0.5,1\n").read(rule('layout = "matrix"', FACTS))
    assert readings(intake, "point", "thickness_mm") == [("1", 12.7), ("2", 25.4)]
    assert found(intake) == [("assumed_value", None)]


def test_a_matrix_takes_a_unit_from_columns_and_rejects_two_for_one_cell(folder):
    folder.text("a.csv", ",N,S\nA,0.5,9\nB (mm),8,7\n")
    keys = ('layout = "matrix"', 'thickness_unit = "mm"', 'columns = { "@B" = "thickness_in" }', FACTS)
    assert column(folder.read(rule(*keys)), "thickness_mm") == [12.7, 9, None, 7]


def test_a_whole_cml_has_no_decimals_whatever_its_format(folder):
    rows = [HEADER, *(["V", cml, DAY, 9] for cml in (1, 1.1, 1.1, 10))]
    folder.book("a.xlsx", rows, formats={"B2": "0.00", "B3": "0.00", "B5": "0.000"})
    folder.text("b.csv", f"{TIDY}V,1.00,{LATER},8\nV,1.10,{LATER},8\n")
    assert column(folder.read(), "cml_id") == ["1", "1.10", "1.1", "10", "1", "1.10"]
    joined = folder.read(rule('join = { cml_id = ["@A", "@B"] }', 'columns = { "@A" = "component_id" }'))
    assert column(joined, "cml_id")[:4] == ["V-1", "V-1.10", "V-1.1", "V-10"]


@pytest.mark.parametrize(
    ("tag", "settings", "warned"),
    [("v", "", ["Ring 1", "Ring 2"]), ("W", "", []), ("V", rule('values = { cml_id = "1" }'), [])],
)
def test_sheets_with_no_cml_are_not_pooled_in_silence(folder, tag, settings, warned):
    header = ["component_id", "date", "thickness_mm"]
    folder.book("a.xlsx", {"Ring 1": [header, ["V", DAY, 12]], "Ring 2": [header, [tag, DAY, 8]]})
    assert folder.read(settings).findings.filter(code="assumed_value")["source_sheet"].to_list() == warned


@pytest.mark.parametrize(
    ("skip", "kept"),
    [
        ('component_id = ["007"]', [7, 6]),
        ('component_id = ["7"]', [9, 8, 6]),
        ('cml_id = ["1.1"]', [9, 7, 6]),
        ('cml_id = ["2"]', [9, 8, 6]),
        ('component_id = ["008"]', [9, 8, 7]),
        ('thickness_mm = ["9"]', [8, 7, 6]),
    ],
)
def test_skip_sees_ids_as_they_are_shown(folder, skip, kept):
    rows = [HEADER, [7, 1.1, DAY, 9], [7, 1.1, DAY, 8], [7, 2, DAY, 7], [8, 3, DAY, 6]]
    formats = {"A2": "000", "A3": "000", "A5": "000", "B2": "0.00", "B4": "0.00", "D2": "0.00"}
    intake = folder.book("a.xlsx", rows, formats=formats).read(rule(f"skip = {{ {skip} }}"))
    assert column(intake, "thickness_mm") == kept


def test_a_skipped_row_hands_down_its_ids_as_shown_and_only_to_its_own_location(folder):
    rows = [["Tag", "CML", "Location", "date", "thickness_mm"], [7, "A", "Top", DAY, 1], [None, None, "Boot", DAY, 8]]
    rows.append([None, "B", "Side", DAY, 7])
    intake = folder.book("a.xlsx", rows, formats={"A2": "000"}).read(rule('skip = { "@E" = ["1"] }'))
    assert readings(intake, "component_id", "cml_id") == [("007", "unnamed at Boot"), ("007", "B")]


@pytest.mark.parametrize(
    ("places", "cmls"),
    [
        (["A,Top", ",top", ",", ",Boot", ",", ",Top"], ["A", "A", "A", "unnamed at Boot", "unnamed at Boot", "A"]),
        (["A,", ",Boot", "B,", ","], ["A", "unnamed at Boot", "B", "B"]),
        (["A,Top", ",Side", "B,Top", ",Side"], ["A", "unnamed at Side, after A", "B", "unnamed at Side, after B"]),
    ],
)
def test_a_cml_is_not_filled_down_to_another_location(folder, places, cmls):
    intake = folder.text("a.csv", LOCATED + "".join(f"V,{place},{DAY},9\n" for place in places)).read()
    assert column(intake, "cml_id") == cmls


@pytest.mark.parametrize("rows", [("W,A,a", "V,,a", "V,,b"), ("V,A,a", "V,,b"), ("V,A,a", "V,-,b", "V,-,c")])
def test_one_named_cml_does_not_excuse_pooled_rows(folder, rows):
    folder.text("a.csv", BANDED + "".join(f"{row},{DAY},9\n" for row in rows))
    assert 'differ in "Band"' in folder.refusal()
    intake = folder.read(rule('columns = { Band = "cml_id", cml_id = "ignore" }'))
    assert column(intake, "cml_id") == [row[-1] for row in rows]


@pytest.mark.parametrize("rows", [("V,A,a", "V,,"), ("V,A,1", "V,,2", "V,B,3", "V,,4"), ("V,A,a", "V,A,b", "W,,c")])
def test_cmls_that_are_typed_once_are_not_refused(folder, rows):
    intake = folder.text("a.csv", BANDED + "".join(f"{row},{DAY},9\n" for row in rows)).read()
    assert column(intake, "cml_id")[:2] == ["A", "A"]


@pytest.mark.parametrize("cell", ["?", "#REF!", "#N/A", "soon"])
def test_a_doubtful_start_does_not_take_the_year_built(folder, cell):
    intake = folder.text("components.csv", f"Tag,Year Built,Date in Service\nV,1990,{cell}\n").read()
    assert column(intake, "in_service_date", "components") == [None]
    assert intake.findings["value"].to_list() == [cell]
