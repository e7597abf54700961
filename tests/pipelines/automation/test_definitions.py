"""The code location: its graph, its job, and when the sensor starts a run."""

from datetime import date
from pathlib import Path

import dagster as dg
import pytest
import yaml

from pipelines.assets.execute import QUIET
from pipelines.assets.graph import STEPS
from pipelines.assets.request import RunRequest
from pipelines.automation.job import build_definitions
from pipelines.automation.sensor import Watch, look
from pipelines.automation.server import INSTANCE_SETTINGS, WORKSPACE
from tests.support.plant import AS_OF, DRUMS
from transforms.findings.refusal import Refusal
from transforms.registry.inputs import RAW_TABLES
from transforms.registry.outputs import OUTPUTS, STORED_TABLES

ROOT = Path(__file__).parents[3]
RELEASED_KEYS = ("files", "intake", "contracts", "history", "assessment", "lopa", "fire", "gate", "warehouse")
RELEASED_CHECKS = {("contracts", "rows_read_are_accounted_for")} | {
    ("gate", name)
    for name in ("keys", "ranges", "no_nan", "risk_is_pof_times_area", "register_accounted_for", "no_unexplained_loss")
}


def definitions(plant):
    paths = {"RBI_FOLDER": str(plant.folder), "RBI_WAREHOUSE": str(plant.warehouse)}
    return build_definitions(paths | {"RBI_AS_OF": AS_OF, "RBI_SETTLE_SECONDS": "0"})


def materialise(definitions, **selection):
    return definitions.resolve_job_def("assess").execute_in_process(QUIET, raise_on_error=False, **selection)


def metadata(result, asset):
    [made] = [e.materialization for e in result.get_asset_materialization_events() if e.asset_key.path == [asset]]
    return {name: entry.value for name, entry in made.metadata.items()} | {"version": made.tags["dagster/data_version"]}


def test_the_graph():
    """Each step's inputs, by the steps that make them."""
    makers = {key: step.op.name for step in STEPS for key in step.keys}
    history = ["fleet", "inspections", "thickness"]
    results = ["assessment", "findings", "fire", "lopa", "prices", *history]
    assert {step.op.name: {makers[key] for key in set(step.dependency_keys) - step.keys} for step in STEPS} == {
        "files": set(),
        "intake": {"files"},
        "fleet": {"intake"},
        "thickness": {"intake", "fleet"},
        "inspections": {"intake", "fleet", "thickness"},
        "assessment": {*history},
        "prices": {"intake", "fleet"},
        "lopa": {"intake", "assessment", *history},
        "fire": {"intake", "assessment"},
        "findings": {"intake", *results} - {"findings"},
        "gate": {"intake", *results},
        "warehouse": {"gate", *results},
    }


def test_the_released_assets_keep_their_edges():
    """So a selection such as `assessment+` still reaches the gate."""
    specs = {spec.key.path[0]: {dep.asset_key.path[0] for dep in spec.deps} for step in STEPS for spec in step.specs}
    released = {
        "intake": {"files"},
        "contracts": {"intake"},
        "history": {"contracts"},
        "assessment": {"history"},
        "lopa": {"assessment", "contracts"},
        "fire": {"assessment", "contracts"},
        "gate": {"assessment", "fire", "lopa"},
        "warehouse": {"gate"},
    }
    assert {name: specs[name] & before for name, before in released.items()} == released


def test_a_check_alone_answers_for_itself(published):
    (published.folder / "thickness" / "2015.csv").unlink()
    for check, passes in (("no_nan", True), ("no_unexplained_loss", False)):
        chosen = dg.AssetSelection.checks(dg.AssetCheckKey(dg.AssetKey("gate"), check))
        resources = definitions(published).resources
        result = dg.materialize(STEPS, QUIET, resources=resources, selection=chosen, raise_on_error=False)
        assert (result.success, [each.passed for each in result.get_asset_check_evaluations()]) == (passes, [passes])


def test_every_table_is_an_asset_with_its_columns():
    specs = {spec.key.path[0]: spec for step in STEPS for spec in step.specs}
    assert set(RELEASED_KEYS) <= set(specs)
    assert all(spec.description and spec.code_version for spec in specs.values())
    for name in STORED_TABLES:
        columns = specs[name].metadata["dagster/column_schema"].columns
        assert [column.name for column in columns] == OUTPUTS[name].schema.names()
    checks = [check for step in STEPS for check in step.check_specs]
    assert {(check.asset_key.path[0], check.name) for check in checks if check.blocking} == RELEASED_CHECKS
    assert [check.asset_key.path[0] for check in checks if not check.blocking] == list(RAW_TABLES)


def test_the_checkout_and_rbi_ui_configure_dagster_alike():
    assert yaml.safe_load((ROOT / "workspace.yaml").read_text()) == WORKSPACE
    assert yaml.safe_load((ROOT / "dagster.yaml").read_text()) == INSTANCE_SETTINGS


def test_the_job_publishes_what_the_command_does_and_only_once(plant, first_run):
    result = materialise(definitions(plant))
    assert {check.passed for check in result.get_asset_check_evaluations()} == {True}
    assert metadata(result, "intake")["dagster/row_count"] == 8 + 32 + 1
    assert metadata(result, "cml_status")["dagster/row_count"] == 16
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


@pytest.mark.parametrize("key", [*RELEASED_KEYS[:-1], "cml_status"])
def test_an_asset_alone_brings_its_predecessors_and_publishes_nothing(plant, key):
    result = materialise(definitions(plant), asset_selection=[dg.AssetKey(key)])
    assert result.success
    assert [event.asset_key.path[0] for event in result.get_asset_materialization_events()] == [key]
    assert not plant.warehouse.exists()


def test_an_asset_alone_never_takes_a_stale_or_damaged_input(published):
    def cmls():
        result = materialise(definitions(published), asset_selection=[dg.AssetKey("cml_status")])
        return metadata(result, "cml_status")

    before = cmls()
    assert (before["dagster/row_count"], before["tasks_reused"]) == (16, 1)
    for part in (published.root / ".fleet.duckdb.cache" / "parts").iterdir():
        part.write_bytes(b"")
    assert cmls() == before | {"tasks_reused": 0}
    published.write("thickness/2025.csv", "component_id,cml_id,date,thickness_mm\nD-1,3,2025-06-01,19\n")
    after = cmls()
    assert (after["dagster/row_count"], after["version"] == before["version"]) == (17, False)


def test_an_impossible_cell_fails_the_check_of_its_table_but_not_the_run(plant):
    plant.write("thickness/2025.csv", "component_id,cml_id,date,thickness_mm\nD-1,1,2025-06-01,-19\n")
    result = materialise(definitions(plant))
    [failed] = [check for check in result.get_asset_check_evaluations() if not check.passed]
    assert (failed.asset_key.path, failed.metadata["cells_failed"].value) == (["raw_thickness"], 1)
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
