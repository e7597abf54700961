"""The code location: its graph, its job, and when the sensor starts a run."""

from datetime import date
from pathlib import Path

import dagster as dg
import pytest
import yaml

from pipelines.graph.assets import ASSETS
from pipelines.graph.automation import Watch, build_definitions, look
from pipelines.graph.execute import QUIET
from pipelines.graph.server import INSTANCE_SETTINGS, WORKSPACE
from pipelines.request import RunRequest
from tests.support.plant import AS_OF, DRUMS
from transforms.errors import Refusal

ROOT = Path(__file__).parents[3]


def definitions(plant):
    paths = {"RBI_FOLDER": str(plant.folder), "RBI_WAREHOUSE": str(plant.warehouse)}
    return build_definitions(paths | {"RBI_AS_OF": AS_OF, "RBI_SETTLE_SECONDS": "0"})


def materialise(definitions, **selection):
    return definitions.resolve_job_def("assess").execute_in_process(QUIET, raise_on_error=False, **selection)


def test_the_graph():
    specs = [spec for asset in ASSETS for spec in asset.specs]
    assert {spec.key.path[0]: sorted(dep.asset_key.path[0] for dep in spec.deps) for spec in specs} == {
        "files": [],
        "intake": ["files"],
        "contracts": ["intake"],
        "history": ["contracts"],
        "assessment": ["history"],
        "lopa": ["assessment", "contracts"],
        "fire": ["assessment", "contracts"],
        "gate": ["assessment", "fire", "lopa"],
        "warehouse": ["gate"],
    }
    assert all(spec.description for spec in specs)
    assert [check.blocking for asset in ASSETS for check in asset.check_specs] == [True] * 7


def test_the_checkout_and_rbi_ui_configure_dagster_alike():
    assert yaml.safe_load((ROOT / "workspace.yaml").read_text()) == WORKSPACE
    assert yaml.safe_load((ROOT / "dagster.yaml").read_text()) == INSTANCE_SETTINGS


def test_the_job_publishes_what_the_command_does_and_only_once(plant, first_run):
    result = materialise(definitions(plant))
    assert [check.passed for check in result.get_asset_check_evaluations()] == [True] * 7
    [intake] = result.asset_materializations_for_node("intake")
    assert intake.metadata["dagster/row_count"].value == 8 + 32 + 1
    assert plant.current_views() == first_run.current_views()

    assert materialise(definitions(plant)).success
    assert plant.run_ids() == [1]


def test_the_last_asset_alone_works_and_cannot_skip_the_gate(plant):
    alone = {"asset_selection": [dg.AssetKey("warehouse")]}
    assert materialise(definitions(plant), **alone).success
    (plant.folder / "thickness" / "2015.csv").unlink()
    [failure] = materialise(definitions(plant), **alone).get_step_failure_events()
    assert "--accept-shrink" in failure.step_failure_data.user_failure_data.description
    assert plant.run_ids() == [1]


def test_with_no_folder_the_run_says_how_to_give_one():
    result = materialise(build_definitions({}))
    assert not result.success
    assert "RBI_FOLDER" in str(result.all_events)


class Sensor:
    def __init__(self, plant):
        self.request = RunRequest(plant.folder, plant.warehouse, date.fromisoformat(AS_OF), settle_seconds=30)
        self.watch = Watch()

    def starts_at(self, *times, is_busy=False):
        started = []
        for now in times:
            self.watch, reason_to_wait = look(self.request, self.watch, now, is_busy)
            started += [] if reason_to_wait else [now]
        return started


def test_the_sensor_starts_one_run_once_a_copy_has_stopped(published):
    sensor = Sensor(published)
    assert sensor.starts_at(0, 40, 80) == []
    published.campaign(2025, DRUMS[:2])
    assert sensor.starts_at(100, 125) == []
    published.campaign(2025)
    assert sensor.starts_at(135, 160, 165, 170, 500) == [165]


def test_the_sensor_ignores_a_touch_and_a_lock_file(published):
    sensor = Sensor(published)
    sensor.starts_at(0, 40)
    (published.folder / "components.csv").touch()
    published.write("~$components.xlsx", "locked")
    assert sensor.starts_at(100, 200) == []


def test_the_sensor_keeps_a_change_until_it_can_be_published(published):
    sensor = Sensor(published)
    published.campaign(2025)
    assert sensor.starts_at(0, 40, is_busy=True) == []
    (log := published.root / "fleet.duckdb.wal").touch()
    with pytest.raises(Refusal):
        sensor.starts_at(50)
    log.unlink()
    assert sensor.starts_at(60, 70) == [60]
