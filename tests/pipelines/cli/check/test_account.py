import re
import tomllib

import polars as pl
import pytest

from pipelines.cli import main
from pipelines.cli.check.causes import group_by_cause
from tests.support.files import TIDY, Folder, readings
from tests.support.registers import register
from transforms.findings.rows import all_findings, findings_for


def test_check_shows_what_was_understood_and_what_a_run_would_find(tmp_path, capsys):
    content = "Tag: V-1\x1b[2J[red]\nCML;Datum;Wanddicke (in)\n1;25.03.2019;0,40\n1;01.02.2024;0,80\n2;01.02.2024;bad\n"
    Folder(tmp_path).text("ut.csv", content.encode("utf-16"))
    assert main(["check", str(tmp_path), "--as-of", "2026-06-30", "--all"]) == 0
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
    shown = capsys.readouterr()
    assert shown.out.startswith("A run would be refused, for 3 reasons")
    blocks = "".join(re.findall(r"^# \[\[files\]\]\n(?:.+\n)+", shown.err, re.M))
    assert tomllib.loads(blocks) == {}
    confirmed = re.sub(r"^# ", "", blocks, flags=re.M).replace('"HEADER"', '"Minimum (mm)"')
    assert readings(folder.read(confirmed)) == [("V", "1", "2021-04-03", 9), ("W", "1", "2021-01-02", 8)]


def test_the_verdict_comes_first_and_a_cause_is_told_once(tmp_path, capsys):
    Folder(tmp_path).text("a.csv", register(range(40), fluid="Slop")).text("b.csv", register([40, 41]))
    assert main(["check", str(tmp_path)]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert lines[0].startswith("2 of 42 components would reach a risk. Findings: 40 errors")
    assert lines[1].startswith("Next:")
    assert len(lines) < 50
    assert "  40 bad_value in fluid, first at a.csv, row 2, V-0" in lines
    assert sum('# "Slop" = "..."' in line for line in lines) == 1
    assert "Op Press (barg) = operating_pressure_kpag (from bar)" in " ".join(" ".join(lines).split())


def test_a_column_that_a_sheet_lacks_is_printed_once_even_in_full(tmp_path, capsys):
    Folder(tmp_path).text("components.csv", register(range(30)).replace("Comp Type", "Kind of thing"))
    assert main(["check", str(tmp_path), "--all"]) == 0
    sheet = capsys.readouterr().out.partition("\ncomponents.csv\n")[2]
    assert sheet.count("component_type is blank") == 1
    assert "30 rows, as the sheet has no component_type" in sheet


def test_a_printed_block_of_codes_is_harmless_and_then_works(tmp_path, capsys):
    folder = Folder(tmp_path).text("a.csv", register([1], fluid="Slop  7") + register([2], fluid="slop 7", header=""))
    present = '[codes]\nmaterial = { tin = "A516-70" }\n'
    folder.text("rbi.toml", present)
    main(["check", str(tmp_path)])
    block = "".join(re.findall(r"^#.*\n", capsys.readouterr().out, re.M))
    assert tomllib.loads(block + present + block) == tomllib.loads(present)
    folder.text("rbi.toml", present + re.sub(r"^#", "", block, flags=re.M).replace('"..."', '"C5"'))
    main(["check", str(tmp_path)])
    assert capsys.readouterr().out.startswith("2 of 2 components")


@pytest.mark.parametrize("codes", ['[codes.fluid]\na = "C5"', '[codes]\nfluid = { a = "C5" }', 'codes.fluid.a = "C5"'])
def test_words_for_codes_that_exist_cannot_fall_into_another_table(tmp_path, capsys, codes):
    present = f'{codes}\n[codes.material]\ntin = "A516-70"\n'
    Folder(tmp_path).text("a.csv", register([1], fluid="Slop")).text("rbi.toml", present)
    main(["check", str(tmp_path)])
    shown = capsys.readouterr().out
    block = "".join(re.findall(r"^#(.*\n)", shown, re.M))
    assert '"Slop"' in block
    assert "at the end of rbi.toml" not in shown
    assert tomllib.loads(present + block) == tomllib.loads(present)


def test_a_sheet_has_one_block_for_all_its_refusals(tmp_path, capsys):
    folder = Folder(tmp_path).text("components.csv", "Tag,Op Press,Op Temp,Corr Allow\nV,5,40,3\n")
    assert main(["check", str(tmp_path)]) == 1
    shown = capsys.readouterr()
    assert shown.out.startswith("A run would be refused, for 3 reasons")
    assert shown.err.count("[[files]]") == 1
    rows = folder.read("".join(re.findall(r"^# (.*\n)", shown.err, re.M))).tables["components"]
    assert rows.select("operating_pressure_kpag", "operating_temperature_c", "corrosion_allowance_mm").row(0) == (
        5,
        40,
        3,
    )


def test_causes_come_worst_first():
    rows = [("warning", "growth")] * 5 + [("warning", "sudden_loss"), ("error", "excess_growth")]
    rows += [("error", "duplicate_component")] * 2
    findings = all_findings(findings_for(pl.DataFrame({"source_row": [2]}), *row, "Mend it.") for row in rows)
    assert [(cause.code, cause.count) for cause in group_by_cause(findings)] == [
        ("duplicate_component", 2),
        ("excess_growth", 1),
        ("sudden_loss", 1),
        ("growth", 5),
    ]
