"""The manual is true to the code."""

import doctest
import re

import pytest

from pipelines.cli import main
from pipelines.documents.reference import reference_pages
from tests.support.manual import ROOT, anchors

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


@pytest.mark.parametrize("name", reference_pages())
def test_reference_page_is_current(name):
    assert (ROOT / "docs" / name).read_text("utf-8") == reference_pages()[name], "Run make docs"


def test_python_examples_give_what_they_show():
    outcome = doctest.testfile(str(ROOT / "docs" / "python.md"), module_relative=False, encoding="utf-8")
    assert outcome.attempted > 0
    assert outcome.failed == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_anchors_name_a_heading(page):
    links = re.findall(r"\]\((?!https?:)([^)#]*)#([^)]+)\)", page.read_text("utf-8"))
    assert [link for link in links if link[1] not in anchors(page.parent / (link[0] or page.name))] == []


def test_the_first_folder_is_assessed(tmp_path, capsys):
    files = re.findall(r"`(\w+\.csv)`:\n\n```csv\n(.*?)```", (ROOT / "docs" / "inputs.md").read_text("utf-8"), re.S)
    (folder := tmp_path / "plant").mkdir()
    for name, text in files:
        (folder / name).write_text(text)
    warehouse = ["--warehouse", str(tmp_path / "fleet.duckdb")]

    assert main(["run", str(folder), "--strict", "--as-of", "2025-01-01", *warehouse]) == 0
    capsys.readouterr()
    assert main(["sql", "SELECT status, governing_cml_id FROM component_risk", "--format", "csv", *warehouse]) == 0
    assert capsys.readouterr().out.splitlines()[1:] == ["assessed,1"]
