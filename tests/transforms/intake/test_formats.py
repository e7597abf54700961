import zipfile
from datetime import date, datetime

import openpyxl
import polars as pl
import pytest

from tests.support.files import TIDY, column, found, ods_row, readings
from transforms.intake.folder import input_files

HEADER = ["component_id", "cml_id", "date", "thickness_mm"]
ONE = [("Kühler", "1", "2020-01-02", 9.5)]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize(("separator", "line_end"), [(",", "\n"), (";", "\r\n"), ("\t", "\r"), ("|", "\r\r\n")])
def test_encodings_separators_and_line_ends(folder, encoding, separator, line_end):
    content = (TIDY + "Kühler,1,2020-01-02,9.5\n").replace(",", separator).replace("\n", line_end)
    intake = folder.text("a.TXT", content.encode(encoding)).read()
    assert (readings(intake), column(intake, "source_row"), found(intake)) == (ONE, [2], [])


def test_a_declared_separator(folder):
    intake = folder.text("a.csv", "sep=^\n" + (TIDY + "Kühler,1,2020-01-02,9.5").replace(",", "^")).read()
    assert (readings(intake), column(intake, "source_row")) == (ONE, [3])


@pytest.mark.parametrize(
    "notes",
    [['6" pipe', "", '4" pipe', ""], ['"', "a", '"', "b"], ['"open', "a", "b", "c"], ['"6" pipe', "a", 'x"', "c"]],
)
@pytest.mark.parametrize("note_at", [0, 2, 4])
def test_stray_quotes_lose_nothing(folder, notes, note_at):
    rows = [["V", str(at), "2020-01-02", "9.5"] for at in range(4)]
    lines = [
        ",".join([*row[:note_at], note, *row[note_at:]])
        for row, note in zip([HEADER, *rows], ["n", *notes], strict=True)
    ]
    intake = folder.text("a.csv", "\n".join(lines)).read()
    assert readings(intake) == [("V", str(at), "2020-01-02", 9.5) for at in range(4)]
    assert column(intake, "extra")[0] == '{"n":"' + notes[0].replace('"', '\\"') + '"}'


def test_rows_are_numbered_by_line_past_a_cell_of_two_lines(folder):
    content = (
        'component_id,cml_id,date,thickness_mm,n\nV,1,2020-01-02,9,"two, or\n""more"" lines"\n\nV,2,2020-01-02,8,\n'
    )
    intake = folder.text("a.csv", content).read()
    assert readings(intake, "source_row", "extra") == [(2, '{"n":"two, or\\n\\"more\\" lines"}'), (5, None)]


def test_ragged_rows_and_ids_that_look_like_numbers(folder):
    rows = "007,1.10,2020-01-02,9,4\n" * 60 + "007,1.1,2020-01-02,8\n007,2,2020-01-02,7,4,late,cells\n"
    intake = folder.text("a.csv", TIDY.replace("\n", ",t_min_mm\n") + rows).read()
    assert readings(intake, "component_id", "cml_id", "thickness_mm", "extra")[-3:] == [
        ("007", "1.10", 9, None),
        ("007", "1.1", 8, None),
        ("007", "2", None, '{"column F":"late","column G":"cells"}'),
    ]


def test_an_unquoted_decimal_comma_is_not_read_as_a_whole_number(folder):
    intake = folder.text("a.csv", TIDY + "V,1,2020-01-02,9,5\nV,2,2020-01-02,8\n").read()
    assert column(intake, "thickness_mm") == [None, 8]
    assert ("bad_value", 2) in found(intake)


def test_late_text_in_a_numeric_column_of_a_workbook(folder):
    rows = [["V", at, date(2020, 1, 2), 9.5] for at in range(1100)] + [["V", "x", "2020-01-02", "<2.5"]]
    assert readings(folder.book("a.xlsx", [HEADER, *rows]).read())[-1] == ("V", "x", "2020-01-02", 2.5)


def test_stored_numbers_keep_every_digit_and_ignore_typed_marks(folder):
    folder.book("a.xlsx", [HEADER, ["V", 1.5, 43832, 10.125], ["V", 2, 43832, "9,5"], ["V", 3, 43832, "10,125"]])
    folder.book("sif.xlsx", [["sif_id", "subsystem", "lambda_d_per_h"], ["S", "a", 1.25e-9], ["S", "b", 3e-12]])
    intake = folder.read()
    assert readings(intake, "cml_id", "thickness_mm") == [("1.5", 10.125), ("2", 9.5), ("3", 10.125)]
    assert column(intake, "lambda_d_per_h", "sif") == [1.25e-9, 3e-12]


def test_a_cell_formatted_as_percent_means_what_it_shows(folder):
    rows = [
        ["component_id", "component_type", "toxic_mass_pct", "joint_efficiency"],
        ["A", "DRUM", 0.05, 0.85],
        ["B", "DRUM", 5, 1],
    ]
    intake = folder.book("components.xlsx", rows, formats={"C2": "0.0%", "D2": "0%"}).read()
    assert intake.tables["components"].select("toxic_mass_pct", "joint_efficiency").rows() == [(5, 0.85), (5, 1)]


def test_a_table_away_from_the_corner_with_an_error_cell(folder):
    rows = [[], [], [None, None, "Tag", "Date", "0° (mm)", "90° (mm)"], [None, None, "V", date(2020, 1, 2), "#N/A", 9]]
    intake = folder.book("a.xlsx", rows).read()
    assert readings(intake, "point", "source_row") == [("90°", 4)]
    assert intake.findings.select("code", "source_column", "value").rows() == [("no_reading", "0° (mm)", "#N/A")]


def test_hidden_sheets_are_read_only_if_named(folder):
    sheets = {"New": [HEADER, ["V", 1, "2020-01-02", 9]], "Old": [HEADER, ["V", 1, "2010-01-02", 10]], "Blank": []}
    folder.book("a.xlsx", sheets, hidden=["Old"])
    assert (column(folder.read(), "thickness_mm"), found(folder.read())) == ([9], [("unrecognised_file", None)])
    assert column(folder.read('[[files]]\nmatch = "a.xlsx"\nsheet = "old"'), "thickness_mm") == [9, 10]


def test_ods_with_a_merged_cell_and_an_empty_tail(folder):
    merged = ods_row("V").replace("<table:table-cell ", '<table:table-cell table:number-rows-spanned="2" ')
    rows = [
        ods_row(*HEADER),
        ods_row(merged[merged.index("<table:table-cell") : merged.index("</table:table-row")], 1, "2020-01-02", 10.125),
        ods_row("<table:covered-table-cell/>", 2, "2020-01-02", "9,5"),
        ods_row('<table:table-cell table:number-columns-repeated="1024"/>', repeats=1_048_000),
    ]
    intake = folder.ods("a.ods", "".join(rows)).read()
    assert readings(intake) == [("V", "1", "2020-01-02", 10.125), ("V", "2", "2020-01-02", 9.5)]


def test_parquet_keeps_its_types(folder):
    cells = {"Tag": ["007"], "CML": [1.0], "Date": [datetime(2020, 1, 2, 8)], "thickness_in": [1.125], "x": [[1, 2]]}
    pl.DataFrame(cells).write_parquet(folder.path / "a [1].parquet")
    assert readings(folder.read()) == [("007", "1", "2020-01-02", 28.575)]


def test_a_sheet_formatted_to_its_last_row_is_ordinary(folder):
    book = openpyxl.load_workbook(folder.book("a.xlsx", [HEADER, ["Kühler", 1, "2020-01-02", 9.5]]).path / "a.xlsx")
    book.active["XFD1048576"].number_format = "0.00"
    book.save(folder.path / "a.xlsx")
    assert readings(folder.read()) == ONE


def test_every_file_past_a_limit_is_refused_at_once(folder):
    with (folder.path / "big.csv").open("wb") as file:
        file.truncate(201 * 2**20)
    folder.text("long.csv", TIDY + "\n" * 5_000_100).text("wide.csv", TIDY + "," * 2000)
    book = openpyxl.Workbook()
    book.active["A1"], book.active["BAA1000000"] = "a", "b"
    book.save(folder.path / "stray.xlsx")
    folder.ods("repeat.ods", ods_row("a", "b", repeats=10**9))
    with zipfile.ZipFile(folder.path / "packed.xlsx", "w") as archive:
        archive.writestr("xl/workbook.xml", "x")
        archive.filelist[0].file_size = 2**30 + 1
    causes = {line.split(":")[0]: line for line in folder.refusal().splitlines()}
    limits = {"big.csv": "200 MB", "long.csv": "5 million", "wide.csv": "2,000", "packed.xlsx": "1 GB"}
    for file, limit in (limits | {"stray.xlsx": "stray cells", "repeat.ods": "5 million"}).items():
        assert limit in causes[file]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.xlsx", b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "encrypted"),
        ("a.xlsx", b"", "damaged"),
        ("a.xls", b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        ("a.parquet", b"PAR1", "damaged"),
        ("a.csv", b"PK\x03\x04\x00\x00\x01\x02" * 9, "damaged"),
        ("a.csv", b"\x89PNG\x00\x00\x01\x02" * 9, "not text"),
        ("a.csv", TIDY.encode("utf-16")[:-1], "cut short"),
        ("thickness.csv", b"", "empty"),
        ("thickness/2020.csv", b"Dear all,\nsee the attachment", "no row in the first 50"),
    ],
)
def test_an_unreadable_file_stops_the_run_until_it_is_ignored(folder, name, content, cause):
    refusal = folder.text("good.csv", TIDY + "Kühler,1,2020-01-02,9.5").text(name, content).refusal()
    assert refusal.startswith(name)
    assert cause in refusal
    intake = folder.read(f'[[files]]\nmatch = "{name}"\ntable = "ignore"')
    assert (readings(intake), found(intake)) == (ONE, [])


def test_what_is_passed_over(folder):
    for name in (
        "~$a.xlsx",
        ".DS_Store",
        ".git/x.csv",
        "fleet.duckdb",
        "fleet.duckdb.wal",
        "rbi.toml",
        "constants/fluids.csv",
    ):
        folder.text(name, "x")
    folder.text("store.db", bytes(8) + b"DUCK" + bytes(8)).text("store.db.wal", "x")
    folder.text("a.csv", TIDY + "V,1,2020-01-02,9").text("photo.jpg", "x").text("thickness/readme.txt", "Ask the lab.")
    (folder.path / "thickness" / "loop").symlink_to(folder.path)
    files = [path.relative_to(folder.path).as_posix() for path in input_files(folder.path)]
    assert files == ["a.csv", "constants/fluids.csv", "photo.jpg", "rbi.toml", "thickness/readme.txt"]
    assert folder.read().findings["source_file"].to_list() == ["photo.jpg", "thickness/readme.txt"]


def test_a_folder_with_nothing_usable(folder):
    assert "The folder is empty" in folder.refusal()
    assert "No file holds a known table (menu.csv)" in folder.text("menu.csv", "day,soup\nMon,leek").refusal()
    assert "no rows" in folder.text("thickness.csv", TIDY).refusal()


def test_one_stray_byte_does_not_spoil_utf_8_and_another_script_is_doubted(folder):
    folder.text("a.csv", (TIDY + "Kühler,1,2020-01-02,9\n").encode() + b"K\xfchler,2,2020-01-02,9\n")
    intake = folder.text("b.csv", (TIDY + "Котел,1,2020-01-02,9\n").encode("cp1251")).read()
    assert column(intake, "component_id")[:2] == ["Kühler", "Kühler"]
    assert intake.findings.select("source_file", "code").rows() == [("b.csv", "assumed_value")]
