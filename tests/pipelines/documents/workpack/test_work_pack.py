import shutil
from datetime import date, datetime

import openpyxl
import polars as pl
import pytest
from polars.testing import assert_frame_equal
from xlsxwriter import Workbook

from pipelines.assets.execute import assess_folder
from pipelines.cli import main
from pipelines.documents.workpack import book, layouts, sheets, write_work_pack
from pipelines.warehouse import open_warehouse
from tests.support.awkward_plant import AWKWARD_IDS, publish, write_plant
from tests.support.cases import CASES, views_of
from tests.support.fleet import AS_OF, drums, write_csv

CAMPAIGN = "Thickness next campaign"


@pytest.fixture(scope="module")
def plant(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plant")
    return publish(write_plant(folder / "input"), folder / "fleet.duckdb")


def pack(warehouse, folder, us_units=False):
    with open_warehouse(warehouse) as connection:
        return write_work_pack(connection, folder, us_units)


def rows_of(sheet):
    header, *rows = sheet.iter_rows(min_row=4, values_only=True)
    return [dict(zip(header, row, strict=True)) for row in rows]


def test_the_due_list_has_every_component_with_its_date_and_scope(plant, tmp_path):
    rows = rows_of(openpyxl.load_workbook(pack(plant, tmp_path))["Due list"])
    with open_warehouse(plant) as connection:
        plan = "select component_id, due_date::timestamp, scope from component_risk natural left join inspection_plan"
        stored = set(connection.sql(plan).fetchall())
    assert {(row["Component"], row["Due date"], row["Scope"]) for row in rows} == stored
    timings = [row["When"] for row in rows]
    assert timings == sorted(timings, key=["OVERDUE", "NO DATE", "Campaign", "Later"].index)
    assert "Incomplete: " in next(row["Doubts"] for row in rows if row["Component"] == "NO-FLUID")


def test_cml_status_in_us_units(plant, tmp_path):
    rows = rows_of(openpyxl.load_workbook(pack(plant, tmp_path, us_units=True))["CML status"])
    row = next(row for row in rows if (row["Component"], row["CML"]) == ("FAST", "1"))
    assert row["Last read"] == datetime(2024, 6, 1)
    assert row["Last wall (in)"] == pytest.approx(8.6 / 25.4)
    # 1.9 mm in 8 years.
    assert row["Governing rate (mpy)"] == pytest.approx(1.9 / 8 / 0.0254)


def test_the_campaign_has_what_is_due_or_undated_and_no_more(plant, tmp_path):
    rows = rows_of(openpyxl.load_workbook(pack(plant, tmp_path))[CAMPAIGN])
    lines = {(row["Component ID"], row["CML ID"]) for row in rows}
    assert lines >= {("STRAY", "1"), ("UNREAD", None), *((name, "=A1") for name in AWKWARD_IDS)}
    assert not lines & {("SLOW", "1"), ("NO-FLUID", "1")}
    assert {(row["Date"], row["Thickness (mm)"]) for row in rows} == {(None, None)}


def test_with_nothing_due_this_year_the_campaign_is_the_first_that_is(tmp_path):
    write_csv(tmp_path / "input/components.csv", drums([{"component_mass_kg": 1}] * 2))
    days = {"C000": "2020-01-01", "C001": "2025-01-01"}
    readings = [{"component_id": name, "date": day, "thickness_mm": 11.9} for name, day in days.items()]
    write_csv(tmp_path / "input/thickness.csv", readings)
    sheet = openpyxl.load_workbook(pack(publish(tmp_path / "input", tmp_path / "fleet.duckdb"), tmp_path))[CAMPAIGN]
    # The ten-year cap of API 510, rounded down to a whole day.
    assert [(row["Component ID"], row["Ref: due by"]) for row in rows_of(sheet)] == [("C000", datetime(2029, 12, 31))]


def test_no_cell_is_a_formula(plant, tmp_path):
    workbook = openpyxl.load_workbook(pack(plant, tmp_path))
    assert {cell.data_type for sheet in workbook for row in sheet for cell in row} == {"s", "n", "d"}
    assert "=1+1" in [row["Value"] for row in rows_of(workbook["Findings"])]


@pytest.mark.parametrize(
    ("us_units", "filled", "saved_as"),
    [
        (False, AWKWARD_IDS, "work-pack.xlsx"),
        (True, AWKWARD_IDS[:2], "thickness/2025/returned.xlsx"),
        (False, (), "work-pack.xlsx"),
    ],
)
def test_filled_in_it_is_read_back_as_a_survey_and_nothing_else(us_units, filled, saved_as, plant, tmp_path):
    folder = shutil.copytree(plant.parent / "input", tmp_path / "input")
    workbook = openpyxl.load_workbook(pack(plant, tmp_path, us_units))
    for component, _, day, wall, *_ in workbook[CAMPAIGN].iter_rows(min_row=5):
        if component.value in filled:
            day.value, wall.value = date(2025, 11, 3), 0.25 if us_units else 6.35
    (folder / saved_as).parent.mkdir(parents=True, exist_ok=True)
    workbook.save(folder / saved_as)

    after = views_of(assess_folder(folder, AS_OF))
    new = "select component_id, cml_id, date, round(thickness_mm, 9), used, extra from readings where source_file = ?"
    expected = [(name, "=A1", date(2025, 11, 3), 6.35, True, None) for name in filled]
    assert sorted(after.execute(new, [saved_as]).fetchall()) == sorted(expected)
    codes = after.execute("select code from findings where source_file = ?", [saved_as]).fetchall()
    assert codes == [("no_reading",)]
    with open_warehouse(plant) as before:
        for view in ("register", "inspection_history", "cml_status", "component_risk"):
            ids = f"select component_id from {view} order by all"
            assert_frame_equal(after.sql(ids).pl(), before.sql(ids).pl())


def test_a_pack_that_was_written_in_is_never_replaced(plant, tmp_path):
    first = pack(plant, tmp_path)
    assert pack(plant, tmp_path) == first
    first.write_bytes(b"a week of readings")
    assert pack(plant, tmp_path).name == "work-pack-2025-12-31-2.xlsx"
    assert first.read_bytes() == b"a week of readings"
    assert len(list(tmp_path.iterdir())) == 2


def test_long_lists_go_on_to_more_sheets_or_say_that_they_are_cut(plant, tmp_path, monkeypatch):
    monkeypatch.setattr(sheets, "SHEET_ROWS", 7)
    monkeypatch.setattr(book, "MOST_REFERENCE_ROWS", 3)
    workbook = openpyxl.load_workbook(pack(plant, tmp_path))
    assert [len(rows_of(workbook[name])) for name in ("Due list", "Due list 2", "CML status")] == [7, 5, 3]
    assert "first 3 of 11 rows" in workbook["CML status"]["A2"].value
    assert rows_of(workbook[f"{CAMPAIGN} 2"])


def test_text_too_long_for_a_cell_shows_that_it_is_cut(tmp_path):
    layout = layouts.Layout("Notes", "Notes", "", (layouts.SheetColumn("Note", "note", "prose", 20),))
    with Workbook(tmp_path / "notes.xlsx") as workbook:
        sheets.SheetWriter(workbook, False, "").write(layout, pl.DataFrame({"note": ["x" * 40_000]}))
    assert openpyxl.load_workbook(tmp_path / "notes.xlsx")["Notes"]["A5"].value == "x" * 32_766 + "…"


def test_a_warehouse_with_no_components_gives_empty_sheets(tmp_path):
    warehouse = publish(CASES / "lopa/shared_sif/input", tmp_path / "fleet.duckdb")
    workbook = openpyxl.load_workbook(pack(warehouse, tmp_path))
    assert rows_of(workbook["Due list"]) == rows_of(workbook[CAMPAIGN]) == []


def test_a_folder_that_is_a_file_gets_a_message(plant, capsys):
    assert main(["export", "--warehouse", str(plant), "--out", str(plant), "--format", "xlsx"]) == 1
    assert "part of its path is a file" in capsys.readouterr().err
