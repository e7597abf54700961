"""No command lets a low level, a routine action or a crowd of warnings hide a thin wall."""

import re
from datetime import datetime

import duckdb
import openpyxl
import polars as pl
import pytest

from pipelines.cli import main
from pipelines.cli.screen_matrix import matrix_lines
from tests.support.awkward_plant import publish
from tests.support.doubtful_plant import write_doubtful_plant
from tests.support.fleet import AS_OF
from transforms.findings.causes import CAUSE_RANK, CAUSE_RANK_SQL


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    folder = tmp_path_factory.mktemp("doubtful")
    return publish(write_doubtful_plant(folder / "input"), folder / "fleet.duckdb")


@pytest.fixture
def printed(capsys):
    def run(*words):
        capsys.readouterr()
        assert main(list(map(str, words))) == 0
        return re.sub(" +", " ", capsys.readouterr().out)

    return run


def test_the_run_summary(warehouse, printed):
    screen = printed("run", warehouse.parent / "input", "--warehouse", warehouse, "--as-of", AS_OF)
    assert "2 | L 1*| L | M | M | MH | L low 4*" in screen
    assert "Attention: 1 repair (1 low), 1 verify (1 low), 1 overdue (1 low), 1 unscreened (1 low)" in screen
    assert "THIN 0 low repair" in screen
    assert "LATE 0 low overdue 2022-03-01 routine, overdue" in screen
    assert "DOUBT since 2025-12-31 verify verify the wall" in screen
    assert "Set aside: 3 rows (1 at or below t_min)" in screen
    assert re.findall(r"(\d) (?:error|warning) (\w+)", screen) == [
        ("2", "verify_wall"),
        ("3", "bad_value"),
        ("4", "assumed_value"),
    ]


@pytest.mark.parametrize(("attention", "is_green"), [("repair", False), ("verify", False), ("unscreened", True)])
def test_a_cell_with_a_thin_wall_is_not_green(attention, is_green):
    cells = pl.DataFrame({"pof_category": range(1, 6), "cof_category": "A", "risk_level": "low"})
    counts = cells.head(1).with_columns(attention=pl.lit(attention), components=1234)
    lines = list(matrix_lines(cells, counts))
    assert any(span.style == "green" for line in lines for span in line.spans) == is_green
    assert lines[5].plain.startswith(f"        1 | L  1,234{' ' if is_green else '*'}|")


def test_check_counts_the_thin_rows_and_lists_them_first(warehouse, printed):
    account = printed("check", warehouse.parent / "input", "--as-of", AS_OF)
    assert "Of the rows set aside, 1 read at or below t_min" in account
    assert "Warnings:\n 2 verify_wall" in account


def test_what_if_shows_attention_and_the_worst_new_finding_first(warehouse, printed):
    change = ("--component", "SOUND", "--set", "t_min_mm=11.85", "--set", "inventory_group=alone")
    lines = printed("whatif", warehouse.parent / "input", "--as-of", AS_OF, *change).splitlines()
    assert "Attention unscreened repair changed" in lines
    assert "at or below t_min" in next(line for line in lines if line.startswith("New "))


def test_the_optimiser_names_the_walls_to_verify(warehouse, printed, tmp_path):
    summary = printed("optimise", "--budget", 1000, "--out", tmp_path / "chosen.csv", "--warehouse", warehouse)
    assert re.search(r"must be verified first.*: 1 component \(DOUBT\)", summary)


def test_the_work_pack(warehouse, printed, tmp_path):
    printed("export", "--out", tmp_path, "--format", "xlsx", "--warehouse", warehouse)
    book = openpyxl.load_workbook(next(tmp_path.glob("*.xlsx")))

    def columns(sheet, *names):
        header, *rows = book[sheet].iter_rows(min_row=4, values_only=True)
        return [tuple(row[header.index(name)] for name in names) for row in rows]

    assert columns("Due list", "Component", "Risk level", "Attention", "Action") == [
        ("THIN", "Low", "Repair", "Repair or replace"),
        ("DOUBT", "Low", "Verify", "Verify the wall"),
        ("LATE", "Low", "Overdue", "Routine, overdue"),
        ("SOUND", "Low", "Unscreened", "Routine"),
    ]
    assert ("DOUBT", datetime(2025, 12, 31)) in columns("Thickness next campaign", "Component ID", "Ref: due by")
    assert columns("Findings", "Kind") == [("Verify wall",)] * 2 + [("Bad value",)] * 3 + [("Assumed value",)] * 4
    summary = list(book["Summary"].iter_rows(values_only=True))
    assert ("Of those, readings at or below t-min", 1) in summary
    assert summary[-3:] == [("Warning: verify wall", 2), ("Error: bad value", 3), ("Warning: assumed value", 4)]


def test_frames_and_queries_rank_causes_alike():
    codes = ["verify_wall", "unrecognised_file", "bad_value", "excess_credit", "missed_cml", "assumed_value", "growth"]
    findings = pl.DataFrame({"code": codes[::-1]}).with_columns(
        severity=pl.when(code="bad_value").then(pl.lit("error")).otherwise(pl.lit("warning"))
    )
    assert findings.sort(CAUSE_RANK)["code"].to_list() == codes
    assert duckdb.connect().sql(f"FROM findings ORDER BY {CAUSE_RANK_SQL}").pl()["code"].to_list() == codes
