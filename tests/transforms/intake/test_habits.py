"""Habits of real forms that could put a reading under the wrong id, date, unit or meaning, or lose it."""

import zipfile

import openpyxl
import pytest

from tests.support.files import TIDY, column, found, readings
from transforms.intake.formats import empty_tails, workbook_markup
from transforms.intake.values.dates import parse_day
from transforms.intake.values.numbers import BadCell, parse_number

DAY, EARLIER = "2024-05-06", "2019-05-06"
GRID = [["CML", "North", "South"], [1, 0.5, 0.25]]
GRID_READ = [("V-1", "1", DAY, 12.7), ("V-1", "1", DAY, 6.35)]
FORM = f"Tag: V-1,Date: {DAY}\nCML,Thk (mm)\n1,9\n"


@pytest.mark.parametrize(
    "labels",
    [
        [["Tag", ":", "V-1"], ["Tanggal", ":", DAY], ["Satuan", ":", "inci"]],
        [["Tag", ": V-1"], ["Tanggal", ": 6 Mei 2024"], ["Units", "inches (decimal)"]],
        [[f"Tag: V-1   Inspector: A Smith; Inspection date: {DAY} 10:30\nUnits: in"]],
        [["Client", "ACME", "Job", "J-17", "Units", "in"], ["Tag", "V-1", "Date", DAY]],
        [[f"Tag: V-1 Inspection date: {DAY} Units: in"]],
        [["Tank No.", "V-1", "Product", "Diesel"], ["Plant", "North", "Material", "A36"], ["Date", DAY, "Units", "in"]],
    ],
)
@pytest.mark.parametrize("is_on_cover", [False, True])
def test_labels_as_forms_lay_them_out(folder, labels, is_on_cover):
    intake = folder.book("a.xlsx", {"Cover": labels, "UT": GRID} if is_on_cover else labels + GRID).read()
    assert (readings(intake), found(intake)) == (GRID_READ, [])


def test_the_headers_of_an_unrelated_list_are_no_labels(folder):
    sheets = {
        "Cover": [["Tag", "V-1"], ["Units", "in"], *[["prose"]] * 60, ["Date", DAY]],
        "Spares": [["Part", "Qty"], ["Gasket", 4]],
        "Gauges": [["Equipment", "Serial"], ["DM5E", 1234]],
    }
    intake = folder.book("a.xlsx", sheets | {"UT": GRID}).read()
    assert (readings(intake), found(intake)) == (GRID_READ, [("unrecognised_file", None)] * 2)


def test_labels_with_no_colon_and_no_digit(folder):
    cover = [["Date", DAY], ["Part", "Bottom", "Tank", "Absorber"]]
    intake = folder.book("a.xlsx", {"Cover": cover, "UT": [["CML", "Thk (mm)"], [1, 9]]}).read()
    assert (readings(intake), found(intake)) == ([("Absorber/Bottom", "1", DAY, 9)], [])
    (folder.path / "a.xlsx").unlink()
    intake = folder.text("a.csv", f"Part,Bottom,Tank,Absorber\nCML,Date,Thk (mm)\n1,{DAY},9\n").read()
    assert (readings(intake), found(intake)) == ([("Absorber/Bottom", "1", DAY, 9)], [])


def test_a_record_of_whole_numbers_does_not_join_the_points_above_it(folder):
    intake = folder.text("a.csv", f"Tag: V,Date: {DAY}\nUT (mils),,Location\n3 deg,6 deg,\n400,500,TML-1\n").read()
    assert readings(intake, "cml_id", "thickness_mm") == [("TML-1", 10.16), ("TML-1", 12.7)]


def test_a_record_of_whole_numbers_is_no_row_of_points(folder):
    intake = folder.text("a.csv", f"Tag;Date;Thk (mils);;;\nV;{DAY};400;5;6;7\n").read()
    assert readings(intake, "component_id", "thickness_mm") == [("V", 10.16)]


def test_a_register_takes_its_thickness_unit_from_a_label(folder):
    intake = folder.text("components.csv", "Units: in\nTag,Comp Type,Nominal\nV,DRUM,0.5\n").read()
    assert column(intake, "nominal_thickness_mm", "components") == [12.7]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (FORM + "Tag: V-2,\n1,5\n", "labels disagree"),
        (FORM + f"Date:,{EARLIER}\n1,5\n", "labels disagree"),
        (FORM + "TML,Actual (in)\n2,0.3\n", "second table"),
        (FORM + "Thk (mm),CML\n5,2\n", "second table"),
        (FORM + "CML,Thk (mm),Tmin (mm)\n2,8,4\n", "second table"),
        (f"Tag,Date,Thk\n,,mm\nV,{DAY},9\nTag,Date,Thk\n,,in\nW,{DAY},0.3\n", "second table"),
    ],
)
def test_a_second_block_is_refused_however_it_starts(folder, content, cause):
    assert cause in folder.text("a.csv", content).refusal()


@pytest.mark.parametrize(
    ("content", "row"),
    [
        (FORM + f"Date:,{EARLIER}\n", 4),
        (FORM + "Promedio,9\n", 4),
        (FORM.replace("1,9", "Titik Ukur,Tebal (mm)\n1,9"), 3),
        (f"V-1,2,{DAY},3.5\n{TIDY}V-1,1,{DAY},9\n", 1),
    ],
)
def test_rows_that_are_skipped_with_a_warning(folder, content, row):
    intake = folder.text("a.csv", content).read()
    assert (readings(intake), found(intake)) == ([("V-1", "1", DAY, 9)], [("skipped_row", row)])


def test_a_record_may_start_with_a_header_s_word(folder):
    intake = folder.text("a.csv", f"Kind,Tag,Position,Date,Thk (mm)\nLine,P-101,North,{DAY},9\n").read()
    assert (readings(intake), found(intake)) == ([("P-101", "1", DAY, 9)], [])


@pytest.mark.parametrize(
    ("parent", "child", "t_min_mm"),
    [
        ("Required", "Thk (mm)", 4),
        ("Remaining life (yr)", "Current", None),
        ("Velocidad (mm/año)", "Actual", None),
        ("Insulation", "Thk (mm)", None),
        ("Minimum", "Thk (mm)", None),
        ("Previous", "Reading (mm)", None),
    ],
)
def test_a_parent_can_say_that_its_child_is_no_reading(folder, parent, child, t_min_mm):
    intake = folder.text("a.csv", f"Tag,Date,Measured,{parent}\n,,Thk (mm),{child}\nV,{DAY},9,4\n").read()
    assert readings(intake, "thickness_mm", "t_min_mm", "source_row") == [(9, t_min_mm, 3)]


def test_numbers_under_the_readings_are_points_and_a_title_is_no_parent(folder):
    rows = [["Remaining life"], ["Tag", "Date", "Thickness (mm)"], [None, None, 1, 2], ["V", DAY, 9, 8]]
    intake = folder.book("a.xlsx", rows, merges=["A1:D1", "C2:D2"]).read()
    assert (readings(intake, "point", "thickness_mm"), found(intake)) == ([("1", 9), ("2", 8)], [])


@pytest.mark.parametrize(("parent", "child"), [("Presión (bar)", "Diseño"), ("Auslegung", "Druck (bar)")])
def test_parent_and_child_join_as_their_language_does(folder, parent, child):
    intake = folder.text("components.csv", f"Tag,Comp Type,{parent}\n,,{child}\nV,DRUM,5\n").read()
    assert column(intake, "design_pressure_kpag", "components") == [500]


@pytest.mark.parametrize(
    "header", ["Wanddicke in Zoll", "Espesor en pulgadas", "Thk (in inches)", "Thk/in", "Tebal / Thickness (in)"]
)
def test_more_ways_to_head_the_readings(folder, header):
    assert column(folder.text("a.csv", f"Tag,Date,{header}\nV,{DAY},0.5\n").read(), "thickness_mm") == [12.7]


def test_a_year_beside_a_word_for_readings_is_a_survey_and_no_point(folder):
    intake = folder.text("a.csv", "Tag,Reading 2019 (mm),2024 Thk (mm)\nV,10,9\n").read()
    assert readings(intake, "date", "point") == [("2019-01-01", None), ("2024-01-01", None)]


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (f"Tag,Date,Wall left (mm)\nV,{DAY},5", "unrecognised_file"),
        (f"Tag,Date,Mechanism,Effectiveness,Thk (mm)\nV,{DAY},thinning,B,5", "ambiguous_header"),
        (f"Tag,Date,Top (mm),Left (mm)\nV,{DAY},9,5", "ambiguous_header"),
        ("Tag,Comp Type,Phase,Design Temp,Design Press\n,,,C,mmH2O\nV,DRUM,gas,20,5", "ambiguous_header"),
    ],
)
def test_numbers_that_are_not_read_get_a_warning(folder, content, code):
    assert found(folder.text("b.csv", FORM).text("a.csv", content).read()) == [(code, None)]


def test_a_header_in_the_settings_that_no_file_has(folder):
    intake = folder.text("a.csv", FORM).read('[[files]]\nmatch = "a.csv"\ncolumns = { Mn = "t_min_mm" }')
    assert intake.findings.select("source_file", "source_column").rows() == [("rbi.toml", "Mn")]


@pytest.mark.parametrize("text", ["-20/650", "15/150", "10/12", "-1/10"])
def test_two_values_are_no_fraction(text):
    with pytest.raises(BadCell):
        parse_number(text, ".")


@pytest.mark.parametrize(
    "text",
    [
        "Senin, 6 Mei 2024 10.30 WIB",
        "lunes, 6 de mayo de 2024",
        "6 mai 2024 à 10h30",
        "May 6 2024 2 PM",
        "6° mayo 2024",
    ],
)
def test_weekdays_and_times_are_ignored(text):
    assert str(parse_day(text).dmy) == DAY


@pytest.mark.parametrize(
    "content",
    [
        f"{TIDY}V,1,06/05/2024,9\nPrinted 25/05/2024",
        f"Report date,25-05-24\n{TIDY}V,1,06-05-24,9",
        "Tag,Date,Thk (mm),Due date\nV,06.05.24,9,25.05.29",
        "Tag,Date,Thk (mm),Remarks\nV,06/05/2024,9,redo by 25/05/2024",
    ],
)
def test_any_date_in_the_file_shows_the_order(folder, content):
    assert readings(folder.text("a.csv", content).read(), "date") == [(DAY,)]


def test_an_unused_column_shows_the_decimal_mark(folder):
    intake = folder.text("a.csv", f"No.\tTag\tDate\tThk (mm)\tLoss\n1.1\tV\t{DAY}\t9,250\t0,5").read()
    assert column(intake, "thickness_mm") == [9.25]


def test_ids_in_disguise(folder):
    rows = "".join(f"{tag},{cml},{DAY},9\n" for tag, cml in [("Ku\u0308hler\xa01", "6.0"), ('="007"', "10.0")])
    intake = folder.text("a.csv", TIDY + rows).text("b.csv", f"{TIDY}V,1.0,{DAY},9\nV,1.10,{DAY},9").read()
    assert readings(intake, "component_id", "cml_id") == [("Kühler 1", "6"), ("007", "10"), ("V", "1"), ("V", "1.10")]
    assert found(intake) == [("assumed_value", None)] * 2


def test_a_japanese_code_page_is_doubted(folder):
    intake = folder.text("a.csv", f"{TIDY}タンク,1,{DAY},9".encode("cp932")).read()
    assert found(intake) == [("assumed_value", None)]


def test_a_formula_with_no_stored_value_is_not_passed_over_in_silence(folder):
    rows = [["Tag", "Date", "Loss", "0° (mm)", "90° (mm)"], ["V", DAY, "=1+1", 9, "=D2-5"]]
    assert folder.book("a.xlsx", rows).read().findings.select("code", "value").rows() == [("assumed_value", "E2")]


def test_cutting_an_empty_tail_loses_no_row(folder, monkeypatch):
    for module in (empty_tails, workbook_markup):
        monkeypatch.setattr(module, "CHUNK_BYTES", 1000)
    path = folder.book("a.xlsx", [TIDY.strip().split(","), *(["V", at, DAY, 9.5] for at in range(20))]).path / "a.xlsx"
    book = openpyxl.load_workbook(path)
    for row in range(22, 400):
        book.active.cell(row, 4).number_format = "0.00"
    book.save(path)
    with zipfile.ZipFile(path) as archive:
        content = path.read_bytes()
        assert empty_tails.without_empty_tails(content, workbook_markup.scan_xlsx(archive)) != content
    assert column(folder.read(), "source_row") == list(range(2, 22))


def test_a_workbook_of_bloated_styles_is_refused(folder, monkeypatch):
    monkeypatch.setattr(workbook_markup, "MAX_PARSED_BYTES", 1500)
    assert "xl/styles.xml is over" in folder.book("a.xlsx", GRID).refusal()


def test_a_first_record_with_words_for_numbers_is_no_help_text(folder):
    intake = folder.text("components.csv", "component_id,fluid,nominal_thickness_mm\nV-1,C5,to be confirmed\n").read()
    assert (column(intake, "component_id", "components"), found(intake)) == (["V-1"], [("bad_value", 2)])


def test_a_doubt_takes_a_default_with_a_warning(folder):
    rows = "".join(f"V-{number},C5,{cell}\n" for number, cell in enumerate(["?", "#REF!", "N/A", "", "no?", "yes"]))
    intake = folder.text("components.csv", "component_id,fluid,deadleg\n" + rows).read()
    assert found(intake) == [("assumed_value", 2), ("assumed_value", 3), ("bad_value", 6)]
