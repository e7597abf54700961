"""A small plant with awkward names and one of every kind of component that a report could lose."""

from pipelines.cli import main
from tests.support.fleet import DRUM, write_csv

AWKWARD_IDS = ("</script><b>x</b>", "=1+1", "O'Neil", "<r>&</r>", "50% #1 <!--", "007")
AWKWARD_NOTE = "</script><img src=x> =1+1 O'Neil"
PRICES = """
[sites.Terminal]
production_cost_per_day = 187000
equipment_cost_per_m2 = 9460
cost_per_injury = 7430000
cleanup_cost_per_m3 = 2760
population_density_per_m2 = 0.0004
dike_escape_pct = 10
spill_onsite_pct = 70
spill_offsite_pct = 40
"""
BOTTOM = {
    **{"component_type": "TANKBOTTOM", "site": "Terminal", "unit": "Tanks", "nominal_thickness_mm": 8.0},
    **{"t_min_mm": None, "inside_diameter_mm": 20000, "fill_height_m": 10, "specific_gravity": 0.7},
    **{"corrosion_allowance_mm": 3, "soil_type": "fine_sand", "groundwater_depth_m": 3},
}


def write_plant(folder):
    changes = {
        "FAST": {},
        "SLOW": {},
        "NO-FLUID": {"fluid": None},
        "UNREAD": {"unit": None, "estimated_rate_mm_yr": 0.3},
        "BOTTOM": BOTTOM,
        **{name: {"site": "O'Neil <i>", "component_mass_kg": 1} for name in AWKWARD_IDS},
    }
    register = [{"component_id": name, "site": "North", "unit": "U1", **DRUM, **row} for name, row in changes.items()]
    write_csv(folder / "components.csv", register)
    walls_mm = {("FAST", "1"): (10.5, 8.6), ("FAST", "1.10"): (11.0, 10.9), ("SLOW", "1"): (11.9, 11.8)}
    walls_mm |= {("NO-FLUID", "1"): (11.9, 11.8), ("STRAY", "1"): (9.0, 8.0)}
    walls_mm |= {(name, "=A1"): (9.0, 6.6) for name in AWKWARD_IDS}
    readings = [
        {"component_id": name, "cml_id": cml, "date": day, "thickness_mm": wall_mm}
        for (name, cml), walls in walls_mm.items()
        for day, wall_mm in zip(("2016-06-01", "2024-06-01"), walls, strict=True)
    ]
    write_csv(folder / "thickness.csv", [*readings, {**readings[0], "thickness_mm": "=1+1"}])
    inspection = {"date": "2024-06-01", "mechanism": "thinning", "effectiveness": "C", "note": AWKWARD_NOTE}
    write_csv(folder / "inspections.csv", [{"component_id": name, **inspection} for name in AWKWARD_IDS])
    (folder / "rbi.toml").write_text(PRICES, encoding="utf-8")
    return folder


def publish(folder, warehouse, as_of="2025-12-31"):
    assert main(["run", str(folder), "--warehouse", str(warehouse), "--as-of", as_of]) == 0
    return warehouse
