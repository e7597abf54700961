"""Air and inert gases, from a synthetic register to a result."""

from datetime import date

import polars as pl
import pytest

from pipelines.assets.execute import assess_folder
from rbi_core import consequence_areas
from rbi_core.consequence.fluid import INERT_GASES, heat_capacity_ratio
from rbi_core.constants import BUILT_IN

HEADER = (
    "component_id,fluid,stored_phase,toxic,toxic_mass_pct,component_type,in_service_date,nominal_thickness_mm,"
    "inside_diameter_mm,material,design_pressure_kpag,operating_pressure_kpag,operating_temperature_c,"
    "component_mass_kg,estimated_rate_mm_yr"
)


def assess(folder, *rows):
    lines = (f"{row},DRUM,2005-01-01,12,1200,A516-70,1200,800,30,60,0.1" for row in rows)
    (folder / "components.csv").write_text("\n".join([HEADER, *lines]))
    tables = assess_folder(folder, date(2026, 6, 30))
    warned = tables["findings"].filter(pl.col("message").str.contains("no consequence area"), severity="warning")
    return tables["component_risk"].rows_by_key("component_id", named=True, unique=True), set(warned["component_id"])


def test_they_are_assessed_with_no_area_and_a_warning(tmp_path):
    names = ["Air", "Instrument Air", "nitrogen", "N2", "argon", "Helium", "CO2", "Carbon dioxide", "inert gas"]
    rows = [*(f"{name},{name},gas,," for name in names), "LIN,liquid nitrogen,liquid,,"]
    risks, warned = assess(tmp_path, *rows, "sour,CO2,gas,H2S,5", "O2,Oxygen,gas,,")
    assert warned == {*names, "LIN", "sour"}
    for name in [*names, "LIN"]:
        assert (risks[name]["status"], risks[name]["area_m2"]) == ("assessed", 0)
        assert risks[name]["pof_per_yr"] > 0
    assert risks["sour"]["area_m2"] == risks["sour"]["area_injury_toxic_m2"] > 0
    assert risks["O2"]["status"] == "incomplete"


def test_an_owners_fluids_need_not_list_them_and_may_redefine_one(tmp_path):
    fluids = BUILT_IN.table("fluids").filter(~pl.col("fluid").is_in(INERT_GASES))
    own = fluids.filter(fluid="Steam").with_columns(fluid=pl.lit("ARGON"))
    (tmp_path / "constants").mkdir()
    pl.concat([fluids, own]).write_csv(tmp_path / "constants" / "fluids.csv")
    risks, warned = assess(tmp_path, "A,Air,gas,,", "B,Argon,gas,,")
    assert [risk["status"] for risk in risks.values()] == ["assessed"] * 2
    assert warned == {"A"}


def test_heat_capacity_ratios_are_the_textbook_ones_at_300_k():
    gases = BUILT_IN.table("fluids").filter(pl.col("fluid").is_in(INERT_GASES))
    ratios = dict(gases.select("fluid", k=heat_capacity_ratio(pl.lit(300.0))).rows())
    assert ratios == pytest.approx(
        {"Air": 1.4, "Nitrogen": 1.4, "Argon": 1.667, "Helium": 1.667, "CO2": 1.289}, abs=0.005
    )


def test_the_library_gives_them_no_area():
    service = {"operating_pressure_kpag": 800, "operating_temperature_c": 30, "component_mass_kg": 60}
    areas = consequence_areas(
        component_type="DRUM", fluid="Air", stored_phase="gas", inside_diameter_mm=1200, **service
    )
    assert areas == (0, 0)
