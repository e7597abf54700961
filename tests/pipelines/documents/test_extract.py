"""Every PDF here is synthetic, and the expected cells are those that were drawn."""

import sys

import openpyxl
import pytest
from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from pipelines.cli import main
from pipelines.documents.extract.pages import read_pages

HEADER = ["CML", "Location", "North", "South"]
RECORDS = [["007", "Top head", "0.500", "0.498"], ["008", "=x", "", "0.470"], ["009", "", "0.455", ""]]


def draw(canvas, rows, top=700, pitch=18, right=False):
    canvas.setFont("Helvetica", 9)
    for down, row in enumerate(rows):
        for across, cell in enumerate(row):
            if right and across > 1:
                canvas.drawRightString(135 + 90 * across, top - pitch * down, cell)
            else:
                canvas.drawString(60 + 90 * across, top - pitch * down, cell)


@pytest.fixture
def pdf(tmp_path):
    return tmp_path / "report.pdf"


@pytest.fixture
def canvas(pdf):
    return Canvas(str(pdf), pagesize=(800, 800))


def pages(canvas, pdf):
    canvas.save()
    return read_pages(pdf)


@pytest.mark.parametrize("right", [False, True])
@pytest.mark.parametrize("turns", range(4))
def test_values_stay_under_their_headers_when_turned_and_overprinted(canvas, pdf, turns, right):
    canvas.translate(400, 400)
    canvas.rotate(90 * turns)
    canvas.translate(-400, -400)
    draw(canvas, [HEADER])
    draw(canvas, [HEADER], top=700.3)
    draw(canvas, RECORDS, top=682, right=right)
    [page] = pages(canvas, pdf)
    assert (page.rows, page.doubts) == ([HEADER, *RECORDS], [])


def test_wrapped_cells_prose_and_a_second_table(canvas, pdf):
    prose = "The nozzles below were measured from the platform, with the insulation removed for the purpose."
    draw(canvas, [["CML", "Location", "Wall"], ["", "", "(mm)"]], pitch=10)
    draw(canvas, [["1", "Below the", "9.5"], ["", "manway"]], top=670, pitch=10)
    draw(canvas, [["2", "Boot", "9.1"], [prose], HEADER, *RECORDS], top=642)
    [page] = pages(canvas, pdf)
    first = [["CML", "Location", "Wall (mm)"], ["1", "Below the manway", "9.5"], ["2", "Boot", "9.1"]]
    assert (page.rows, page.doubts) == ([*first, [prose], [], HEADER, *RECORDS], [])


@pytest.mark.parametrize("first", [["A1", "", "", ""], ["A1", "Shell", "N/A", "N/A"], ["1", "", "", ""]])
def test_a_close_row_with_no_reading_does_not_join_the_header(canvas, pdf, first):
    draw(canvas, [HEADER, first, *RECORDS], pitch=11)
    assert pages(canvas, pdf)[0].rows == [HEADER, first, *RECORDS]


def test_a_continued_table_keeps_its_columns(canvas, pdf):
    for rows in ([HEADER, *RECORDS], [RECORDS[1]], [RECORDS[2]]):
        draw(canvas, rows)
        canvas.showPage()
    assert [page.rows for page in pages(canvas, pdf)[1:]] == [[HEADER, RECORDS[1]], [HEADER, RECORDS[2]]]


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (lambda canvas: canvas.drawImage(ImageReader(Image.new("L", (9, 9))), 60, 300, 300, 90), "pictures"),
        (lambda canvas: canvas.drawString(500, 682, "0.3"), "no header (row 3)"),
        (lambda canvas: canvas.drawString(245, 682, "0.3"), "over each other"),
        (lambda canvas: canvas.drawString(240, 664, "0.31 0.32"), "several numbers"),
        (lambda canvas: canvas.addLiteral(r"BT /F1 9 Tf 60 300 Td (\001) Tj ET"), "font"),
        (lambda canvas: canvas.acroForm.textfield(value="0.3", x=60, y=300), "form fields"),
    ],
)
def test_a_page_that_may_lose_a_value_is_doubtful(canvas, pdf, spoil, reason):
    draw(canvas, [HEADER, *RECORDS])
    spoil(canvas)
    assert reason in pages(canvas, pdf)[0].verdict


def test_a_report_is_read_only_once_it_has_been_compared(canvas, pdf, tmp_path, capsys):
    draw(canvas, [["Thickness survey"], ["Vessel: V-1", "", "Date: 2024-05-06"], ["Units: in"], HEADER, *RECORDS])
    canvas.showPage()
    canvas.showPage()
    canvas.save()
    assert main(["extract", str(pdf)]) == 0
    assert "Page 2. No text" in capsys.readouterr().out
    pdf.unlink()
    (tmp_path / "components.csv").write_text("component_id,nominal_thickness_mm,in_service_date\nV-1,13,2000-01-01\n")
    main(["check", str(tmp_path)])
    assert '"Summary" and 2 more like it: not read: it is marked as for reference' in capsys.readouterr().out

    book = openpyxl.load_workbook(tmp_path / "report.xlsx")
    assert [[cell or "" for cell in row] for row in book["Page 1"].values][-3:] == RECORDS
    assert {cell.data_type for row in book["Page 1"] for cell in row if cell.value} == {"s"}
    book["Page 1"]["A1"] = None
    book.save(tmp_path / "report.xlsx")
    warehouse = ["--warehouse", str(tmp_path / "fleet.duckdb")]
    assert main(["run", str(tmp_path), *warehouse]) == 0
    capsys.readouterr()
    query = "SELECT cml_id, round(thickness_mm / 25.4, 3) FROM readings ORDER BY ALL"
    assert main(["sql", query, "--format", "csv", *warehouse]) == 0
    assert capsys.readouterr().out.split()[-4:] == ["7,0.498", "7,0.5", "8,0.47", "9,0.455"]


@pytest.mark.parametrize(("contents", "cause"), [(b"", "empty"), (b"a,b", "not a PDF"), (b"%PDF-1.4 x", "damaged")])
def test_a_bad_file_is_refused(pdf, capsys, contents, cause):
    pdf.write_bytes(contents)
    assert main(["extract", str(pdf)]) == 1
    assert f"is {cause}" in capsys.readouterr().err


def test_an_encrypted_file_is_refused(pdf, capsys):
    canvas = Canvas(str(pdf), encrypt="secret")
    canvas.showPage()
    canvas.save()
    assert main(["extract", str(pdf)]) == 1
    assert "is encrypted" in capsys.readouterr().err


def test_a_workbook_is_never_overwritten(canvas, pdf):
    draw(canvas, [HEADER])
    canvas.save()
    pdf.with_suffix(".xlsx").write_text("corrected")
    assert main(["extract", str(pdf)]) == 1
    assert pdf.with_suffix(".xlsx").read_text() == "corrected"


def test_a_missing_extra_is_named(pdf, capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "pdfplumber", None)
    assert main(["extract", str(pdf)]) == 1
    assert "pip install" in capsys.readouterr().err
