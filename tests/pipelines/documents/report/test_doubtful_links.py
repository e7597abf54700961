"""A study that rests on a wall in doubt says so, in its findings and beside its verdict."""

import duckdb
from playwright.sync_api import expect

from tests.support.awkward_plant import publish
from tests.support.fire import part, unit
from tests.support.fleet import drums, write_csv

IDS = ["C000", "C001", "C002"]


def test_only_the_links_to_walls_to_repair_or_verify_are_in_doubt(tmp_path, open_report):
    folder = tmp_path / "input"
    walls = [("C000", "2024-01-01", 11), ("C001", "2024-01-01", 5.9), ("C002", "2024-01-01", 11), ("C002", None, 3)]
    tables = {
        "components": drums([{}] * 3),
        "thickness": [{"component_id": name, "date": day, "thickness_mm": mm} for name, day, mm in walls],
        "lopa": [
            {
                "scenario_id": f"S-{name}",
                "component_id": name,
                "severity": 3,
                "target_per_yr": 0.5,
                "sif_id": f"F{name}",
            }
            for name in IDS
        ],
        "process_units": [unit(f"U-{name}") for name in IDS],
        "leak_sources": [part(f"U-{name}", part_id="drum", part_type="tank", component_id=name) for name in IDS],
    }
    for name, rows in tables.items():
        write_csv(folder / f"{name}.csv", rows)
    warehouse = publish(folder, tmp_path / "fleet.duckdb")
    with duckdb.connect(warehouse, read_only=True) as connection:
        found = connection.sql("select record_id from findings where code like 'doubtful_%' order by 1").fetchall()
    assert found == [("S-C001",), ("S-C002",), ("U-C001",), ("U-C002",)]

    page = open_report(warehouse)
    rows = page.locator("#lopa tr, #fire tr")
    expect(rows.filter(has_text="Sufficient, in doubt")).to_have_count(2)
    expect(rows.filter(has_text="has a wall to verify")).to_have_count(2)
    expect(rows.filter(has_text="has a wall at or below t_min")).to_have_count(2)
    expect(rows.filter(has_text="The frequency of scenario S-C002")).to_have_count(1)
