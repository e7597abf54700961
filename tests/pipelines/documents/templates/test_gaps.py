"""The gaps workbook, filled in as a user would. The plants are synthetic."""

import random
from datetime import date
from functools import lru_cache

import openpyxl
import polars as pl
import pytest

from pipelines.assets.execute import assess_folder
from pipelines.documents.templates.gaps import SHADES, write_gaps
from pipelines.documents.templates.needs import NEEDED, PERHAPS
from transforms.findings.refusal import Refusal
from transforms.intake.loading import load_basis

AS_OF = date(2026, 6, 30)
DRUM = {
    "component_type": "DRUM",
    "in_service_date": date(2005, 3, 1),
    "nominal_thickness_mm": 14,
    "inside_diameter_mm": 1500,
    "design_pressure_kpag": 1000,
    "material": "A516-70",
    "fluid": "C6-C8",
    "stored_phase": "liquid",
    "operating_pressure_kpag": 600,
    "operating_temperature_c": 60,
    "component_mass_kg": 3000,
    "estimated_rate_mm_yr": 0.1,
}
ANSWERS = DRUM | {
    **{"outside_diameter_mm": 1528, "yield_strength_mpa": 260, "tensile_strength_mpa": 485, "t_min_mm": 6},
    **{"allowable_stress_mpa": 120, "fill_height_m": 9, "specific_gravity": 0.8, "production_cost_per_day": 9000},
    **{"dike_escape_pct": 10, "soil_type": "clay", "groundwater_depth_m": 5, "population_density_per_m2": 0.001},
}
TANK_BLANKS = ("stored_phase", "operating_pressure_kpag", "component_mass_kg", "design_pressure_kpag")


def drum(*blanks, **cells):
    return {name: value for name, value in (DRUM | cells).items() if name not in blanks}


def register(folder, rows):
    cells = [{"component_id": name} | {key: str(value) for key, value in row.items()} for name, row in rows.items()]
    pl.DataFrame(cells, infer_schema_length=None).write_csv(folder / "register.csv")


def tables_of(folder):
    """The files are assessed again only if they have changed."""
    return _tables_of(folder, frozenset((path.name, path.read_bytes()) for path in folder.iterdir()))


@lru_cache(maxsize=1)
def _tables_of(folder, _contents):
    return assess_folder(folder, AS_OF)


def ask(folder, name="gaps.xlsx"):
    return write_gaps(folder / name, folder, tables_of(folder), load_basis(folder, AS_OF))


def shaded(sheet, need):
    for row in sheet.iter_rows(min_row=2):
        for cell in row:
            if cell.fill.fgColor.rgb == SHADES[need].replace("#", "FF"):
                yield row[0].value, sheet.cell(1, cell.column).value, cell


def asked(path, need=NEEDED):
    found = {}
    for component, column, _ in shaded(openpyxl.load_workbook(path)["components"], need):
        found.setdefault(component, set()).add(column)
    return found


def fill(path, only=ANSWERS, save_as=None):
    book = openpyxl.load_workbook(path)
    for _, column, cell in shaded(book["components"], NEEDED):
        cell.value = ANSWERS[column] if column in only else None
    book.save(save_as or path)


def reasons(folder):
    return dict(tables_of(folder)["component_risk"].select("component_id", "reason").rows())


def test_each_row_is_asked_for_what_it_needs_and_no_more(tmp_path):
    rows = {
        "whole": DRUM,
        "no steel": drum("material"),
        "odd steel": drum(material="Unobtainium"),
        "hot": drum(operating_temperature_c=350),
        "allowance": drum("design_pressure_kpag", "nominal_thickness_mm", corrosion_allowance_mm=3),
        "vacuum": drum(design_pressure_kpag=-50),
        "pipe": drum("inside_diameter_mm", "estimated_rate_mm_yr", component_type="PIPE-8"),
        "course": drum(*TANK_BLANKS, component_type="COURSE-1"),
        "floor": drum(*TANK_BLANKS, "material", component_type="TANKBOTTOM"),
        "no heat": drum("operating_temperature_c"),
    }
    register(tmp_path, rows)
    assert ask(tmp_path).component_count == 9
    assert asked(tmp_path / "gaps.xlsx") == {
        "no steel": {"material"},
        "odd steel": {"yield_strength_mpa", "tensile_strength_mpa"},
        "hot": {"allowable_stress_mpa"},
        "allowance": {"nominal_thickness_mm"},
        "vacuum": {"t_min_mm"},
        "pipe": {"outside_diameter_mm", "estimated_rate_mm_yr"},
        "course": {"fill_height_m", "specific_gravity"},
        "floor": {"fill_height_m", "production_cost_per_day", "dike_escape_pct", "soil_type", "groundwater_depth_m"},
        "no heat": {"operating_temperature_c"},
    }
    assert asked(tmp_path / "gaps.xlsx", PERHAPS) == {
        "no steel": {"yield_strength_mpa", "tensile_strength_mpa"},
        "no heat": {"allowable_stress_mpa"},
    }


@pytest.mark.parametrize("settings", ["", 'edition = "2008"\nsafety_risk_target_per_yr = 1e-4\nsoil_type = "clay"'])
def test_one_round_is_enough_whatever_is_blank(tmp_path, settings):
    chance = random.Random(11)
    types = ["DRUM", "PIPE-8", "COURSE-1", "TANKBOTTOM"]
    rows = {
        f"V-{number}": drum(*chance.sample(list(DRUM), chance.randint(1, 12)), component_type=chance.choice(types))
        for number in range(80)
    }
    register(tmp_path, rows)
    (tmp_path / "rbi.toml").write_text(settings)
    ask(tmp_path)
    fill(tmp_path / "gaps.xlsx", save_as=tmp_path / "thickness from Ana.xlsx")
    assert reasons(tmp_path) == dict.fromkeys(rows)
    findings = tables_of(tmp_path)["findings"]
    assert set(findings["code"]) <= {"assumed_value", "suspect_value", "missing_cost"}


def test_components_that_only_readings_name_reach_a_risk_and_keep_their_ids(tmp_path):
    ids = ["007", "1.10", "1.1", "=x", "{=1+1}", "3-4"]
    lines = [f"{name},1,2024-05-01,13" for name in ids]
    (tmp_path / "thickness.csv").write_text("\n".join(["component_id,cml_id,date,thickness_mm", *lines]))
    assert "only readings" in ask(tmp_path).notes[0]
    cells = openpyxl.load_workbook(tmp_path / "gaps.xlsx")["components"]["A"][1:]
    assert {(cell.value, cell.data_type, cell.number_format) for cell in cells} == {(name, "s", "@") for name in ids}
    fill(tmp_path / "gaps.xlsx")
    assert reasons(tmp_path) == dict.fromkeys(ids)


def test_unfilled_it_changes_nothing_and_half_filled_it_leaves_a_second_round(tmp_path):
    cells = {"site": "North", "detection": "A", "equipment_id": "V"}
    register(tmp_path, {"V-1": drum("fluid", "component_mass_kg", **cells), "V-2": drum("component_type")})
    before = tables_of(tmp_path)
    ask(tmp_path)
    after = tables_of(tmp_path)
    assert after["component_risk"].equals(before["component_risk"])
    assert after["findings"].equals(before["findings"])

    assert ask(tmp_path).columns == ("component_type", "fluid", "component_mass_kg")
    fill(tmp_path / "gaps.xlsx", only=["fluid", "component_type"])
    filled = (tmp_path / "gaps.xlsx").read_bytes()
    with pytest.raises(Refusal, match=r"such as gaps-2\.xlsx"):
        ask(tmp_path)
    assert (tmp_path / "gaps.xlsx").read_bytes() == filled

    ask(tmp_path, "gaps-2.xlsx")
    assert asked(tmp_path / "gaps-2.xlsx") == {"V-1": {"component_mass_kg"}}
    fill(tmp_path / "gaps-2.xlsx")
    assert reasons(tmp_path) == {"V-1": None, "V-2": None}
    assert ask(tmp_path, "gaps-3.xlsx").component_count == 0
    assert not (tmp_path / "gaps-3.xlsx").exists()


def test_a_faulty_cell_is_listed_and_not_asked_for(tmp_path):
    register(tmp_path, {"V-1": drum(component_mass_kg="lots")})
    gaps = ask(tmp_path)
    assert (gaps.component_count, gaps.columns) == (1, ())
    assert "mend it where it stands" in gaps.notes[0]
    listed = list(openpyxl.load_workbook(tmp_path / "gaps.xlsx")["To mend"].values)
    assert listed[2:] == [("V-1", "component_mass_kg", "register.csv", None, 2)]
    assert "gaps.xlsx" not in tables_of(tmp_path)["findings"]["source_file"]


def test_prices_that_only_the_settings_hold_are_named(tmp_path):
    register(tmp_path, {"V-1": DRUM})
    (tmp_path / "rbi.toml").write_text("financial_risk_target_per_yr = 1e4\ncost_per_injury = 1e6")
    gaps = ask(tmp_path)
    assert set(gaps.columns) == {"production_cost_per_day", "population_density_per_m2"}
    assert gaps.notes[0].endswith("rbi.toml: equipment_cost_per_m2, cleanup_cost_per_m3.")


def test_no_other_file_is_replaced(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["component_id", "component_type"])
    book.active.append(["V-1", "DRUM"])
    book.save(tmp_path / "components.xlsx")
    tables, basis = tables_of(tmp_path), load_basis(tmp_path, AS_OF)
    (tmp_path / "broken.xlsx").write_text("mine")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    for name, message in {"components.xlsx": "left as", "broken.xlsx": "left as", "gaps.csv": "ends in .xlsx"}.items():
        with pytest.raises(Refusal, match=message):
            write_gaps(tmp_path / name, tmp_path, tables, basis)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
