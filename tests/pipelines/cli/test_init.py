import re
import tomllib
from datetime import date

import openpyxl
import pytest

from pipelines.assets.execute import assess_folder
from pipelines.cli import main
from pipelines.documents.templates.headings import heading_of
from pipelines.documents.templates.subjects import template_columns
from tests.support.files import Folder
from transforms.registry.inputs import INPUT_TABLES
from transforms.settings import parse_settings


@pytest.fixture(scope="module", params=["si", "us"])
def templates(tmp_path_factory, request):
    path = tmp_path_factory.mktemp("templates") / "new" / request.param
    assert main(["init", str(path), "--units", request.param]) == 0
    return path


# Half is a lawful number in any unit, except in these columns.
LARGER_NUMBERS = {"hardness_hb": 200, "heat_capacity_ratio": 1.3, "f1": 2, "f2": 2, "autoignition_c": 400}


def sample(column):
    if column.kind == "number":
        return LARGER_NUMBERS.get(column.name, 0.5)
    values = {"id": "007", "text": "1", "numbers": "0.5", "integer": 1, "flag": "yes"}
    return date(2020, 1, 2) if column.kind == "date" else values.get(column.kind)


def test_every_column_of_every_template_is_read_with_no_finding(templates, tmp_path):
    for path in templates.glob("*.xlsx"):
        book = openpyxl.load_workbook(path)
        for sheet in (sheet for sheet in book if sheet.title in INPUT_TABLES):
            assert all(cell.comment for cell in sheet[1])
            choices = {
                rule.sqref.ranges.copy().pop().min_col: rule.formula1 for rule in sheet.data_validations.dataValidation
            }
            row = [sample(placed.column) for placed in template_columns(INPUT_TABLES[sheet.title])]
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
        for column in (column for column in table.columns if column.kind == "number"):
            heading = heading_of(column, templates.name)
            assert row[column.name] * heading.factor + heading.offset == pytest.approx(sample(column)), heading.name


def test_the_examples_reach_a_risk_once_they_are_typed_in(templates, tmp_path):
    for name in ("components", "thickness", "inspections"):
        book = openpyxl.load_workbook(templates / f"{name}.xlsx")
        titles, *lines = book["Guide"].iter_rows(min_row=5, values_only=True)
        assert [line[1] for line in lines] == [cell.value for cell in book[name][1]]
        for position in range(2, len(titles) - 1):
            book[name].append([line[position] for line in lines])
        book.save(tmp_path / f"{name}.xlsx")
    tables = assess_folder(tmp_path, date(2026, 6, 30))
    assert tables["component_risk"]["status"].to_list() == ["assessed"] * 3
    assert set(tables["findings"]["code"]) == {"assumed_value"}
    drum = tables["register"].filter(component_id="V-101/Shell")
    given = drum.select(
        "nominal_thickness_mm", "operating_temperature_c", "operating_pressure_kpag", "component_mass_kg"
    )
    assert given.row(0) == pytest.approx((15.875, 40, 689.48, 4535.9), rel=1e-4)


def test_what_a_risk_needs_comes_first_with_limits_in_the_headers_unit(templates):
    header = openpyxl.load_workbook(templates / "components.xlsx")["components"][1]
    notes = {cell.value: cell.comment.text for cell in header[:12]}
    assert all(note.startswith("Needed: ") for note in notes.values())
    mass, temperature, limits = {
        "si": ("component_mass_kg", "operating_temperature_c", "above -273.15 and at most 2,000"),
        "us": ("component_mass_lb", "operating_temperature_f", "above -459.67 and at most 3,632"),
    }[templates.name]
    assert mass in notes
    assert limits in notes[temperature]


def test_templates_left_empty_are_no_fault(templates, capsys):
    assert main(["check", str(templates)]) == 0
    output = capsys.readouterr().out
    assert "no rows yet, and a run needs some" in output
    assert "0 errors, 0 warnings" in output


def test_the_commented_settings_are_valid_when_set(templates):
    text = (templates / "rbi.toml").read_text()
    assert tomllib.loads(text) == {"strict_credit": True}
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


def test_the_hint_can_be_pasted_whatever_the_folder_is_called(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("pipelines.documents.templates.write_templates", lambda folder, units: {})
    assert main(["init", str(tmp_path / "my plant")]) == 0
    assert capsys.readouterr().out.endswith(f'Then: rbi check "{tmp_path.as_posix()}/my plant"\n')
