import re

from pipelines.cli import main
from tests.support.files import TIDY, Folder, readings


def test_check_shows_what_was_understood_and_what_a_run_would_find(tmp_path, capsys):
    content = "Tag: V-1\x1b[2J[red]\nCML;Datum;Wanddicke (in)\n1;25.03.2019;0,40\n1;01.02.2024;0,80\n2;01.02.2024;bad\n"
    Folder(tmp_path).text("ut.csv", content.encode("utf-16"))
    assert main(["check", str(tmp_path), "--as-of", "2026-06-30"]) == 0
    output = " ".join(capsys.readouterr().out.split())
    for text in (
        *("table: thickness, by its headers", "layout: long", "header rows: 2", "UTF-16", 'dmy, from "25.03.2019"'),
        *("in, from the header", "a label above the header", "3 read, 1 accepted, 2 set aside", "[red]"),
        *("error bad_value: 1 row 5", "error excess_growth: 1 row 4"),
    ):
        assert text in output
    assert "\x1b" not in output
    assert [path.name for path in tmp_path.iterdir()] == ["ut.csv"]


def test_check_lists_every_refusal_with_blocks_that_settle_them(tmp_path, capsys):
    folder = Folder(tmp_path).text("a [1].csv", "Tag,Date,Thk\nV,03/04/2021,9\n")
    folder.text("b.csv", TIDY.replace("thickness_mm", "Minimum (mm)") + "W,1,2021-01-02,8\n")
    assert main(["check", str(tmp_path)]) == 1
    blocks = re.findall(r"\[\[files\]\]\n(?:.+\n)+", capsys.readouterr().err)
    assert len(blocks) == 3
    assert readings(folder.read("".join(blocks))) == [("V", None, "2021-04-03", 9), ("W", "1", "2021-01-02", 8)]
