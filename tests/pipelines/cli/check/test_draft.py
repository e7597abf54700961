import io
import re
import sys
import tomllib

import pytest

from pipelines.cli import main
from tests.support.files import Folder
from tests.support.registers import register

OWN = '# Agreed with operations.\nplan_years = 7\n\n[codes.fluid]\n"Kühlwasser" = "Water"\n'


@pytest.fixture
def untidy(tmp_path):
    folder = Folder(tmp_path / "plant").text("rbi.toml", OWN.encode("utf-16"))
    folder.text("components.csv", register([1], fluid='"Slop ""7""\n[x]"', material="Kesselblech Ä"))
    folder.text("ut [1].csv", "Tag,Date,Thk\nV-1,03/04/2021,9\n")
    sheets = {"Odd": [["Survey"], ["Ding", "Wann", "Wie dick"], ["V-1", "2020-01-02", 11]], "Old": [["Tag", "Thk"]]}
    return folder.book("x.xlsx", sheets, hidden=["Old"])


def printed(capsys, folder, *flags):
    main(["check", str(folder.path), *flags])
    return capsys.readouterr().out


def test_the_draft_keeps_the_settings_and_changes_nothing(untidy, capsys):
    before, draft = printed(capsys, untidy, "--all"), printed(capsys, untidy, "--draft")
    assert draft.startswith("# Agreed with operations.\n")
    keys = tomllib.loads(draft)
    assert all(set(block) <= {"match", "sheet"} for block in keys.pop("files"))
    assert keys == tomllib.loads(OWN)
    assert printed(capsys, untidy.text("rbi.toml", draft), "--all") == before
    assert printed(capsys, untidy, "--draft") == draft


def test_the_draft_shows_each_column_and_each_unknown_word(untidy, capsys):
    draft = printed(capsys, untidy, "--draft")
    assert '# columns."Op Press (barg)" = "..."  # J: "5"; READ AS operating_pressure_kpag (bar' in draft
    assert '# header_row = 2  # the fullest row; check it\n# columns."Ding" = "..."  # A: "V-1"; not used' in draft
    assert '# date_order = "dmy"' in draft
    assert re.search(r'# \[codes.material\]\n(##.*\n)+# "Kesselblech Ä" = "..."', draft)
    assert re.search(r'\n\[codes.fluid\]\n(##.*\n)+# "Slop \\"7\\" \[x\]" = "..."', draft)


def test_the_draft_shows_numbers_as_their_cells_do_and_offers_to_join_a_material(untidy, capsys):
    rows = [["Tag", "Line", "Date", "Thk (mm)"], [7, 1.1, "2020-01-02", 9]]
    draft = printed(capsys, untidy.book("ids.xlsx", rows, formats={"A2": "000", "B2": "0.00"}), "--draft")
    assert 'A: "007"' in draft
    assert 'B: "1.10"' in draft
    assert re.search(r"# \[codes.material\]\n(##.*\n)*## join = \{ material = \[", draft)


@pytest.mark.parametrize(
    ("present", "words"),
    [
        ('[ codes."fluid" ]\na = "C5"\n', {"a", "Slop"}),
        ('[codes]\nfluid = { a = "C5" }\n', {"a"}),
        ('codes = { material = { a = "A516-70" } }\n', set()),
    ],
)
def test_the_draft_offers_a_word_only_where_it_can_stand(tmp_path, capsys, present, words):
    folder = Folder(tmp_path).text("a.csv", register([1], fluid="Slop")).text("rbi.toml", present)
    draft = printed(capsys, folder, "--draft")
    keys = tomllib.loads(re.sub(r'^# (?=\[codes|"Slop")', "", draft, flags=re.M))
    assert '"Slop" = "..."' in draft
    assert set(keys["codes"].get("fluid", ())) == words
    assert keys["files"] == [{"match": "a.csv"}]


def test_a_new_draft_keeps_the_lines_that_were_used(untidy, capsys):
    settings = untidy.path / "rbi.toml"
    printed(capsys, untidy, "--draft", "--out", str(settings))
    edited = settings.read_text("utf-8").replace('# date_order = "dmy"', '# Ask Ana.\ndate_order = "mdy"')
    untidy.text("rbi.toml", edited)
    printed(capsys, untidy, "--draft", "--out", str(settings))
    assert "# Ask Ana.\n" in settings.read_text("utf-8")
    assert {"match": "ut [[]1].csv", "date_order": "mdy"} in tomllib.loads(settings.read_text("utf-8"))["files"]


def test_the_draft_overwrites_no_other_file(untidy):
    target = untidy.path / "components.csv"
    content = target.read_bytes()
    assert main(["check", str(untidy.path), "--draft", "--out", str(target)]) == 1
    assert target.read_bytes() == content


def test_a_windows_code_page_gets_ascii_that_says_the_same(untidy, monkeypatch):
    monkeypatch.setattr(sys, "stdout", stream := io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True))
    assert main(["check", str(untidy.path), "--draft"]) == 0
    assert tomllib.loads(stream.buffer.getvalue().decode("ascii"))["codes"] == {"fluid": {"Kühlwasser": "Water"}}


@pytest.mark.parametrize(("mode", "plan_years"), [("a", 7), ("w", None)])
def test_redirected_into_the_settings_it_leaves_them_valid(untidy, monkeypatch, capsys, mode, plan_years):
    settings = untidy.text("rbi.toml", OWN).path / "rbi.toml"
    with settings.open(mode, encoding="utf-8") as stream, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", stream)
        assert main(["check", str(untidy.path), "--draft"]) == 0
    assert tomllib.loads(settings.read_text("utf-8")).get("plan_years") == plan_years
    assert ("The shell empties rbi.toml" in capsys.readouterr().err) == (mode == "w")
