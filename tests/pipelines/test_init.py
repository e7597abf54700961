import re
import tomllib
from datetime import date

import openpyxl
import pytest

from pipelines.cli import main
from tests.support.files import Folder
from transforms.registry.inputs import INPUT_TABLES
from transforms.settings import parse_settings


@pytest.fixture(scope="module")
def templates(tmp_path_factory):
    path = tmp_path_factory.mktemp("templates") / "new" / "plant"
    assert main(["init", str(path)]) == 0
    return path


def sample(column):
    values = {"id": "007", "text": "1", "number": 0.5, "numbers": "0.5", "integer": 1, "flag": "yes"}
    return date(2020, 1, 2) if column.kind == "date" else values.get(column.kind)


def test_every_column_of_every_template_is_read_with_no_finding(templates, tmp_path):
    for path in templates.glob("*.xlsx"):
        book = openpyxl.load_workbook(path)
        for sheet in (sheet for sheet in book if sheet.title in INPUT_TABLES):
            assert all(cell.comment for cell in sheet[1])
            choices = {
                rule.sqref.ranges.copy().pop().min_col: rule.formula1 for rule in sheet.data_validations.dataValidation
            }
            row = [sample(column) for column in INPUT_TABLES[sheet.title].columns]
            for at, source in choices.items():
                listed = re.match(r"Choices!\$(\w+)\$(\d+)", source)
                row[at - 1] = (
                    book["Choices"][listed[1] + listed[2]].value if listed else source.strip('"').split(",")[0]
                )
            sheet.append(row)
        book.save(tmp_path / path.name)
    intake = Folder(tmp_path).read()
    assert intake.findings.is_empty()
    for name, table in INPUT_TABLES.items():
        row = intake.tables[name].row(0, named=True)
        assert [column.name for column in table.columns if row[column.name] is None] == []


def test_templates_left_empty_are_no_fault(templates, capsys):
    assert main(["check", str(templates)]) == 0
    output = capsys.readouterr().out
    assert "no rows yet, and a run needs some" in output
    assert "0 errors, 0 warnings" in output


def test_the_commented_settings_are_valid_when_set(templates):
    text = (templates / "rbi.toml").read_text()
    assert tomllib.loads(text) == {}
    lines = [line[2:] for line in text.splitlines() if re.match(r"# (\[|\w+ = [^.])", line)]
    settings = parse_settings(tomllib.loads("\n".join(lines)))
    assert (settings.plan_years, settings.files[0].sheet, settings.for_site("North").fms) == (10, "UT grid", 0.8)


def test_init_overwrites_nothing(tmp_path, capsys):
    (tmp_path / "components.xlsx").write_text("mine")
    assert main(["init", str(tmp_path)]) == 0
    assert (tmp_path / "components.xlsx").read_text() == "mine"
    assert (tmp_path / "thickness.xlsx").exists()
    assert "Kept" in capsys.readouterr().out
    assert main(["init", str(tmp_path / "components.xlsx")]) == 1
