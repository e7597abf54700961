"""What Excel and Windows do to files. Expected values are read off the synthetic inputs by hand."""

import io
import zipfile
from datetime import datetime

import openpyxl
import polars as pl
import pytest
import xlwt
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from tests.support.files import TIDY, column, found, ods_row, readings
from transforms.findings.refusal import Refusal
from transforms.intake.formats.number_formats import formatted
from transforms.intake.rules import matches
from transforms.registry.ids import match_key
from transforms.settings.load import load_settings
from transforms.settings.overrides import load_constants

HEADER = TIDY.strip().split(",")
DAY = "2020-01-02"
RECORD = f"V,1,{DAY},9.5\n"
ONE = [("V", "1", DAY, 9.5)]


def packed(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return content.getvalue()


@pytest.mark.parametrize(
    ("cell", "code", "shown"),
    [
        ("7", "000", "007"),
        ("1234", "00", "1234"),
        ("1.1", "0.00", "1.10"),
        ("12", '"V-"000', "V-012"),
        ("123045", r"00\-000", "123-045"),
        ("7", "000_);[Red](000)", "007"),
        ("1.25", "0.0", "1.25"),
    ],
)
def test_a_number_as_its_format_shows_it(cell, code, shown):
    assert formatted(cell, code) == shown


def test_formatted_ids_in_labels_and_merged_cells(folder):
    rows = [["Tag:", 42], HEADER[1:], [1.1, DAY, 9.5], [None, "2021-01-02", 9.4], [1.1, DAY, 8]]
    intake = folder.book("a.xlsx", rows, merges=["A3:A4"], formats={"B1": "0000", "A3": "0.00"}).read()
    assert readings(intake, "component_id", "cml_id") == [("0042", "1.10"), ("0042", "1.10"), ("0042", "1.1")]


def test_formatted_ids_in_opendocument(folder):
    cell = '<table:table-cell office:value-type="float" office:value="{}"><text:p>{}</text:p></table:table-cell>'
    rows = ods_row(*HEADER) + ods_row(cell.format(7, "007"), cell.format(1.1, "1,10"), DAY, 9.5)
    assert readings(folder.ods("a.ods", rows).read()) == [("007", "1.10", DAY, 9.5)]


def test_formats_merges_and_serials_in_an_old_workbook(folder):
    book = xlwt.Workbook()
    book.dates_1904 = True
    sheet = book.add_sheet("UT")
    for at, name in enumerate(HEADER):
        sheet.write(0, at, name)
    sheet.write_merge(1, 2, 0, 0, 7, xlwt.easyxf(num_format_str="000"))
    for row in (1, 2):
        for at, value in enumerate((row, 42370, 9.5), 1):
            sheet.write(row, at, value)
    book.save(folder.path / "a.xls")
    assert readings(folder.read()) == [("007", "1", DAY, 9.5), ("007", "2", DAY, 9.5)]


def test_true_dates_and_serials_agree_in_1904(folder):
    book = openpyxl.Workbook()
    book.epoch = CALENDAR_MAC_1904
    for row in (HEADER, ["V", 1, 42370, 9.5], ["V", 2, datetime(2020, 1, 2), 9.5]):
        book.active.append(row)
    book.save(folder.path / "a.xlsx")
    assert readings(folder.read(), "date") == [(DAY,), (DAY,)]


@pytest.mark.parametrize("cml", [datetime(2025, 1, 2), "2-Jan"])
def test_an_id_that_became_a_date(folder, cml):
    assert found(folder.book("a.xlsx", [HEADER, ["V", cml, DAY, 9.5]]).read()) == [("assumed_value", 2)]


@pytest.mark.parametrize(("day", "findings"), [(4, [("assumed_value", None)]), (14, [])])
def test_half_converted_dates(folder, day, findings):
    rows = [HEADER, ["V", 1, datetime(2020, 3, day), 9.5], ["V", 1, "25/03/2021", 9.4]]
    assert found(folder.book("a.xlsx", rows).read()) == findings


def test_every_dash_matches_the_hyphen():
    ids = pl.DataFrame({"id": [f"V{dash}1" for dash in "-\u2010\u2011\u2013\u2014\u2212\uff0d"]})
    assert set(ids.select(match_key(pl.col("id")))["id"]) == {"v-1"}


def test_a_cml_typed_once_stops_at_a_gap_or_another_component(folder):
    rows = f"V,A,{DAY},9\nV,,{DAY},8\nW,,{DAY},7\nW,B,{DAY},6\n,,,\nW,,{DAY},5\n"
    intake = folder.text("a.csv", TIDY + rows).read()
    assert column(intake, "cml_id") == ["A", "A", "unnamed", "B", "unnamed"]
    assert found(intake) == [("assumed_value", row) for row in (3, 4, 7)]


@pytest.mark.parametrize(
    ("cells", "thickness_mm", "code"),
    [("13,9,", None, "bad_value"), ("13,9,pit", None, "bad_value"), ("13.9,pit, deep", 13.9, "assumed_value")],
)
@pytest.mark.parametrize("sound_rows", [0, 60])
def test_a_row_with_too_many_cells(folder, cells, thickness_mm, code, sound_rows):
    text = TIDY.strip() + ",remarks\n" + f'V,1,{DAY},9.5,"a, b"\n' * sound_rows + f"V,2,{DAY},{cells}\n"
    intake = folder.text("a.csv", text).read()
    assert column(intake, "thickness_mm")[-1] == thickness_mm
    assert (code, sound_rows + 2) in found(intake)


def test_a_separator_after_every_record_is_harmless(folder):
    intake = folder.text("a.csv", TIDY + f"V,1,{DAY},9,\nV,2,{DAY},8,\n").read()
    assert (column(intake, "thickness_mm"), found(intake)) == ([9, 8], [])


def test_shifted_cells_of_a_register_are_not_used(folder):
    text = "component_id,component_type,nominal_thickness_mm,t_min_mm,joint_efficiency\nV,DRUM,14,5,6,\nW,DRUM,9,5,1\n"
    assert column(folder.text("components.csv", text).read(), "t_min_mm", "components") == [None, 5]


def test_a_web_page_named_as_a_workbook(folder):
    page = (
        "<html><style>td {}</style><p>Tag: V&amp;1</p><table><tr><th>CML<th>Date<th>Thickness (mm)"
        f"<tr><td rowspan=2>A<td>{DAY}<td>9.5<br>9.1<tr><td>2021-01-02<td>&nbsp;9</table>"
    )
    intake = folder.text("a.xls", page.encode("utf-16")).read()
    assert readings(intake) == [("V&1", "A", DAY, 9.5), ("V&1", "A", DAY, 9.1), ("V&1", "A", "2021-01-02", 9)]


def test_text_named_as_a_workbook_and_the_reverse(folder):
    folder.book("b.csv", [HEADER, ["V", 1, DAY, 9.5]]).text("a.xls", (TIDY + RECORD).replace(",", "\t"))
    assert readings(folder.read()) == ONE * 2


def test_an_archive_is_a_folder(folder):
    members = {"ut\\a.csv": TIDY + RECORD, "old/b.csv": TIDY + RECORD, "__MACOSX/c.csv": "", "more.zip": ""}
    intake = folder.text("2025.zip", packed(members)).read('[[files]]\nmatch = "2025.zip/old"\ntable = "ignore"')
    assert (readings(intake), column(intake, "source_file")) == (ONE, ["2025.zip/ut/a.csv"])
    assert intake.findings["source_file"].to_list() == ["2025.zip/more.zip"]
    assert [path.name for path in folder.path.iterdir()] == ["2025.zip"]


def test_a_damaged_archive_is_refused_unless_ignored(folder):
    folder.text("a.csv", TIDY + RECORD).text("b.zip", packed({"b.csv": TIDY + RECORD}).replace(b"9.5", b"9.6"))
    assert "b.zip: it is damaged" in folder.refusal()
    assert readings(folder.read('[[files]]\nmatch = "b.zip"\ntable = "ignore"')) == ONE


def test_an_encrypted_archive_is_refused(folder):
    content = bytearray(packed({"b.csv": TIDY + RECORD}))
    content[content.index(b"PK\x01\x02") + 8] |= 1
    assert "b.zip: it is encrypted" in folder.text("b.zip", bytes(content)).refusal()


def test_two_columns_of_notes_are_joined(folder):
    text = f"component_id,date,mechanism,effectiveness,Notes,Remarks\nV,{DAY},thinning,B,wet,cold\n"
    assert column(folder.text("a.csv", text).read(), "note", "inspections") == ["wet; cold"]


def test_system_files_are_passed_over(folder):
    folder.text("a.csv", TIDY + RECORD).text("Thumbs.db", "").text("constants/Desktop.ini", "")
    load_constants(folder.path)
    assert found(folder.read()) == []


@pytest.mark.parametrize("name", ["rbi.toml.txt", "rbi (1).toml", "rbi - Copy.toml", "rbi.toml.toml"])
def test_misnamed_settings_are_refused(folder, name):
    with pytest.raises(Refusal) as refused:
        load_settings(folder.text(name, "").path)
    assert name in str(refused.value)


@pytest.mark.parametrize("path", [r"old\thickness.csv", r"old\new\b.csv", r"2025\UT\a.csv"])
def test_a_windows_path_in_match(folder, path):
    block = f'[[files]]\r\nmatch = "{path}"\r\ntable = "ignore"'
    rule = load_settings(folder.text("rbi.toml", block).path).files[0]
    assert matches(rule, path.replace("\\", "/"))
    assert not matches(rule, "thickness.csv")


@pytest.mark.parametrize("gap", ["\n", "\r\n", ";", " ; "])
def test_several_readings_in_a_cell_of_a_grid(folder, gap):
    text = f'component_id,cml_id,date,North (mm),South (mm)\nV,1,{DAY},"11{gap}9.8",10\n'
    intake = folder.text("a.csv", text).read()
    assert sorted(readings(intake, "point", "thickness_mm")) == [("North (1)", 11), ("North (2)", 9.8), ("South", 10)]
    assert found(intake) == []


def test_several_values_in_a_cell_of_the_register(folder):
    header = ["component_id", "component_type", "operating_pressure_barg", "component_mass_kg"]
    intake = folder.book("components.xlsx", [header, ["V", "DRUM", "7\n4.5", "1\n200"]]).read()
    assert intake.tables["components"].select("operating_pressure_kpag", "component_mass_kg").row(0) == (700, None)
    assert found(intake) == [("assumed_value", 2), ("bad_value", 2)]


@pytest.mark.parametrize(
    "text",
    [
        f"component_id,Band,date,thickness_mm\nV,a,{DAY},9\nv,,2 Jan 2020,5\n",
        f"component_id,Band,date,thickness_mm\nV,a,{DAY},9;8\nV,b,{DAY},5\n",
        f"component_id,Band,cml_id,date,thickness_mm\nV,a,,{DAY},9\nV,b,,{DAY},5\n",
        f"component_id,Band,{DAY} (mm),2021-01-02 (mm)\nV,a,9,8\nV,b,5,4\n",
    ],
)
def test_rows_are_pooled_only_on_purpose(folder, text):
    assert 'differ in "Band"' in folder.text("thickness.csv", text).refusal()
    assert set(column(folder.read('[[files]]\nmatch = "*"\nvalues = { cml_id = "1" }'), "cml_id")) <= {"1", None}


def test_serials_that_head_surveys_count_from_1904(folder):
    book = openpyxl.Workbook()
    book.epoch = CALENDAR_MAC_1904
    for row in (["Tag", "CML", 42370, datetime(2021, 1, 2)], ["V", 1, 9.5, 9.4]):
        book.active.append(row)
    book.save(folder.path / "a.xlsx")
    assert readings(folder.read('thickness_unit = "mm"'), "date") == [(DAY,), ("2021-01-02",)]


def test_labels_that_differ_only_in_their_dash_agree(folder):
    folder.text("a.csv", f"Tag:,V-1\nTag:,V\u20131\ncml_id,date,thickness_mm\n1,{DAY},9.5\n")
    assert readings(folder.read()) == [("V-1", "1", DAY, 9.5)]
