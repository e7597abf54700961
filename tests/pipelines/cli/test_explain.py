import lzma
import re
from datetime import date

import duckdb
import pytest

from pipelines.cli import main
from pipelines.cli.explain.stored import read_component
from pipelines.cli.explain.text import explanation
from pipelines.warehouse import open_warehouse
from tests.support.calculator import calculated, steps
from tests.support.cases import CASES, cases_in
from tests.support.fleet import drums, write_csv

ODD_ID = "O'Neil {x} </script>"


def published(folder, as_of, warehouse):
    assert main(["run", str(folder), "--as-of", str(as_of), "--warehouse", str(warehouse)]) == 0
    return warehouse


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plant")
    drum = {"component_id": ODD_ID, "t_min_mm": None, "design_pressure_kpag": 800, "joint_efficiency": None}
    write_csv(folder / "components.csv", drums([drum, {"component_id": "V-2/Shell", "fluid": "Soup"}]))
    walls = {date(2016, 1, 1): 11.6, date(2020, 1, 1): 11.4, date(2024, 1, 1): 10.4}
    write_csv(
        folder / "thickness.csv", [{"component_id": ODD_ID, "date": d, "thickness_mm": mm} for d, mm in walls.items()]
    )
    return published(folder, date(2025, 12, 31), tmp_path_factory.mktemp("out") / "fleet.duckdb")


def explained(component_id, warehouse, capsys):
    capsys.readouterr()
    exit_code = main(["explain", component_id, "--warehouse", str(warehouse)])
    return exit_code, " ".join("".join(capsys.readouterr()).split())


def test_the_trail_runs_from_source_rows_to_the_due_date(warehouse, capsys):
    exit_code, text = explained(ODD_ID.lower(), warehouse, capsys)
    assert exit_code == 0
    for words in (
        ODD_ID,
        "thickness.csv, row 4",
        "0.25 mm/yr = (11.4 - 10.4) / (days(2020-01-01 to 2024-01-01) / 365.25)",
        "6.2422 mm = 0.8 x 1500 / 2 / (138 x 0.7 - 0.6 x 0.8) [ASME VIII-1 UG-27] [ASSUMED: joint_efficiency]",
        "joint_efficiency 0.7 (filled from a built-in value, ASSUMED)",
        "FMS 1 [the default,",
        "Due date",
    ):
        assert words in text


def test_an_incomplete_component_says_why(warehouse, capsys):
    assert "INCOMPLETE: missing or faulty: fluid" in explained("V-2/Shell", warehouse, capsys)[1]


@pytest.mark.parametrize("slip", ["V-2", "V-2/Shel"])
def test_an_unknown_id_suggests_the_nearest(slip, warehouse, capsys):
    exit_code, text = explained(slip, warehouse, capsys)
    assert exit_code == 1
    assert "The nearest: V-2/Shell" in text


def test_a_published_number_that_this_version_would_not_give_is_flagged(warehouse, tmp_path, capsys):
    (changed := tmp_path / "changed.duckdb").write_bytes(warehouse.read_bytes())
    with duckdb.connect(str(changed)) as connection:
        connection.execute("UPDATE latest.component_risk SET df_total = 123")
    text = explained(ODD_ID, changed, capsys)[1]
    assert "WARNING: today's method gives another result" in text
    assert "It changes df_total from 123 to" in text


@pytest.fixture(scope="module")
def trail(tmp_path_factory):
    """The trails of a case's components: those that are named, or a few."""
    folder = tmp_path_factory.mktemp("cases")

    def of_case(name, *component_ids, show_all=False):
        [case] = cases_in(CASES / name)
        if not (path := folder / f"{case.folder.name}.duckdb").exists():
            published(case.folder / "input", case.as_of, path)
        with open_warehouse(path) as connection:
            ids = [each for (each,) in connection.sql("SELECT component_id FROM component_risk ORDER BY 1").fetchall()]
            chosen = component_ids or ids[:: max(1, len(ids) // 3)]
            return ["\n".join(explanation(read_component(connection, each), show_all)) for each in chosen]

    return of_case


def squeezed(text):
    return " ".join(text.split())


@pytest.mark.parametrize(
    "name",
    [
        "core/field_anomalies",
        "damage/many-mechanisms",
        "damage/edition-2008-fleet",
        "consequence/financial",
        "consequence/toxic-fluids",
        "consequence/tanks",
        "practice/gauge-error",
        "practice/walls-to-verify",
    ],
)
def test_a_calculator_gives_every_line_from_its_printed_numbers(name, trail):
    worked = set()
    for text in trail(name, show_all=True):
        assert "WARNING" not in text
        screen = text[: text.index("\n\n", text.index("Doubts, worst first"))].splitlines()
        assert len(screen) <= 30
        assert max(map(len, screen)) <= 100
        assert not re.search(r"\b[ab] x |\^b\b", text[len(text.partition("\nSteel and")[0]) :])
        for label, value, equation in steps(text):
            if equation:
                worked.add(label)
                # An index near 0 is a difference of rounded numbers, so it keeps its decimals but not its figures.
                slack = 5e-4 if label.startswith("Reliability index") else 0
                assert calculated(equation) == pytest.approx(value, rel=2e-3, abs=slack), (label, equation)
    assert {"Remaining life", "Damage factor", "Release rate", "Probability at the plan date"} <= worked


def test_the_verdict_comes_first_and_the_fast_cml_gives_the_plan_date_factor(trail):
    [text] = trail("practice/every-cml", "V-101")
    assert [line.split()[0] for line in text.splitlines()[1:5]] == ["Level", "Attention", "Action", "Due"]
    assert "Wall CML 1 retires first" in squeezed(text)
    assert "Thinning at the plan date, 2035-12-31 CML with the largest factor 2 [12.3 mm" in squeezed(text)
    assert re.search(r"Best at effort 3 [\d.]+ \[thinning A; above 100\]", squeezed(text))


def test_a_cell_that_an_earlier_release_left_blank_is_implied_as_it_is_today(tmp_path, capsys):
    (folder := tmp_path / "plant").mkdir()
    reactor = {"component_id": "R", "fluid": "H2", "stored_phase": "gas", "material_class": "carbon_steel"}
    write_csv(folder / "components.csv", drums([{**reactor, "operating_temperature_c": 350}]))
    path = published(folder, date(2025, 12, 31), tmp_path / "fleet.duckdb")
    with duckdb.connect(str(path)) as connection:
        connection.execute("UPDATE latest.register SET h2_mol_pct = NULL")
    assert "High-temperature hydrogen attack 5000 [htha]" in explained("R", path, capsys)[1]


def test_what_has_no_bearing_is_folded_unless_all_is_asked_for(warehouse, capsys):
    folded = explained(ODD_ID, warehouse, capsys)[1]
    assert main(["explain", ODD_ID, "--all", "--warehouse", str(warehouse)]) == 0
    whole = capsys.readouterr().out
    for words in ("Factor for layout", "Do not apply", "At their DEFAULT"):
        assert words in whole
        assert words not in folded
    assert "Folded away (--all shows them): cells at their default" in folded
    assert "Folded away" not in whole


def test_fms_and_inventory_name_their_source(tmp_path, capsys):
    (folder := tmp_path / "plant").mkdir()
    alone = {"inventory_mass_kg": None, "component_mass_kg": 700}
    rows = [
        {**alone, "component_id": "A", "site": "North", "inventory_group": "Loop"},
        {**alone, "component_id": "B", "site": "North", "inventory_group": "Loop", "component_mass_kg": 50},
        {**alone, "component_id": "C", "site": "South"},
        {**alone, "component_id": "D", "site": "East", "inventory_mass_kg": 900},
    ]
    write_csv(folder / "components.csv", drums(rows))
    write_csv(folder / "management_audit.csv", [{"site": "East", "section": 1, "score": 50}])
    (folder / "rbi.toml").write_text("fms = 2\n[sites.North]\nmanagement_score = 750\n")
    path = published(folder, date(2025, 12, 31), tmp_path / "fleet.duckdb")
    expected = {
        "A": (
            "0.31623 = 10^(1 - 750 / 500) [the setting management_score in [sites.North]",
            "750 kg = 50 + 700 [the sum",
        ),
        "C": ("FMS 2 [the setting fms in rbi.toml", "Inventory 700 kg [its own mass"),
        "D": ("7.9433 = 10^(1 - 50 / 500) [the site's audit score, in management_audit.csv]", "900 kg = max(900, 700)"),
    }
    for component_id, phrases in expected.items():
        text = explained(component_id, path, capsys)[1]
        assert [phrase for phrase in phrases if phrase not in text] == []


def test_a_warehouse_of_the_first_release_is_explained(tmp_path, capsys):
    fixture = CASES.parent / "fixtures" / "warehouse-format-1.xz"
    (path := tmp_path / "old.duckdb").write_bytes(lzma.decompress(fixture.read_bytes()))
    exit_code, text = explained("D-1", path, capsys)
    assert exit_code == 0
    assert "Attention " in text
    assert "Total damage factor at the plan date" in text
