"""A scenario that starts with a leak from a pipe follows that pipe's surveys."""

from datetime import date, timedelta

import duckdb
import pytest

from pipelines.assets.execute import assess_folder
from pipelines.cli import main
from tests.support.fleet import DRUM, write_csv

AS_OF = date(2025, 1, 1)
PIPE = DRUM | {"component_id": "P-7", "component_type": "PIPE-8", "inside_diameter_mm": 195.0}


def add_survey(folder, day, thickness_mm):
    write_csv(folder / f"thickness_{day}.csv", [{"component_id": "P-7", "date": day, "thickness_mm": thickness_mm}])


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "plant"
    leak = {"scenario_id": "leak", "component_id": "p-7", "severity": 5, "target_per_yr": 1e-5, "sif_id": "trip"}
    write_csv(folder / "components.csv", [PIPE])
    write_csv(folder / "lopa.csv", [leak])
    write_csv(folder / "sif.csv", [{"sif_id": "trip", "subsystem": "whole loop", "pfd": 0.002}])
    add_survey(folder, "2016-01-01", 10.8)
    add_survey(folder, "2022-01-01", 9.6)
    return folder


def published_dates(folder):
    warehouse = folder.parent / "fleet.duckdb"
    assert main(["run", str(folder), "--warehouse", str(warehouse), "--as-of", str(AS_OF)]) == 0
    with duckdb.connect(warehouse, read_only=True) as connection:
        query = (
            "SELECT s.insufficient_date, f.insufficient_date FROM lopa_results s JOIN sif_verification f USING (sif_id)"
        )
        [(of_scenario, of_function)] = connection.sql(query).fetchall()
    assert of_scenario == of_function
    return of_scenario


def test_a_thinner_survey_brings_the_insufficient_date_forward(folder):
    before = published_dates(folder)
    add_survey(folder, "2024-12-01", 8.2)
    assert AS_OF < published_dates(folder) < before - timedelta(days=180)


def test_runs_on_the_insufficient_date_and_on_its_eve_confirm_it(folder):
    day = assess_folder(folder, AS_OF)["lopa_results"]["insufficient_date"].item()
    verdicts = [
        assess_folder(folder, as_of)["sif_verification"]["verdict"].item() for as_of in (day - timedelta(1), day)
    ]
    assert verdicts == ["pass", "fail"]
