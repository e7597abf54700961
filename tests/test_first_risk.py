"""Follow docs/first-risk.md as its reader would: each command, each edit of rbi.toml, and the cells to fill in."""

import re
import shlex
import shutil
from pathlib import Path

import openpyxl

from pipelines.cli import main

DOCS = Path(__file__).parents[1] / "docs"
STEP = re.compile(r"^```(console|diff)\n(.*?)^```|^((?:\|[^\n]*\n)+)", re.M | re.S)


def run_commands(block, capsys):
    for command, *shown in (part.splitlines() for part in block.split("$ rbi ")[1:]):
        status = main(shlex.split(command))
        output = capsys.readouterr().out
        assert status == ("would be refused" in "".join(shown)), command
        for line in shown:
            assert line in output


def edit_settings(block):
    path, lines = Path("plant/rbi.toml"), block.splitlines()
    text = path.read_text("utf-8")
    for old, new in zip(lines[::2], lines[1::2], strict=True):
        assert old[1:] in text
        text = text.replace(old[1:], new[1:], 1)
    path.write_text(text, "utf-8")


def fill_gaps(table):
    names, _, *rows = ([cell.strip() for cell in line.strip("|").split("|")] for line in table.splitlines())
    book = openpyxl.load_workbook("plant/gaps.xlsx")
    header, *body = book["components"].iter_rows()
    headers = [cell.value for cell in header]
    for cells, row in zip(body, rows, strict=True):
        assert cells[0].value == row[0]
        for name, value in zip(names[1:], row[1:], strict=True):
            cells[headers.index(name)].value = int(value) if value.isdigit() else value
    book.save("plant/gaps.xlsx")


def test_the_page_leads_to_a_risk_for_every_drum(tmp_path, monkeypatch, capsys):
    shutil.copytree(DOCS / "first-risk" / "plant", tmp_path / "plant")
    monkeypatch.chdir(tmp_path)
    for kind, block, table in STEP.findall((DOCS / "first-risk.md").read_text("utf-8")):
        if kind == "console":
            run_commands(block, capsys)
        elif kind == "diff":
            edit_settings(block)
        else:
            fill_gaps(table)
    query = "SELECT component_id FROM component_risk WHERE risk_m2_per_yr IS NOT NULL ORDER BY 1"
    assert main(["sql", query, "--format", "csv", "--warehouse", "plant.duckdb"]) == 0
    assert capsys.readouterr().out.split()[1:] == ["D-101", "D-102", "D-201"]
