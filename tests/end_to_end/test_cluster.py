"""A real scheduler and two worker processes, on loopback. The workers may touch neither the folder nor the cache."""

import os
import pickle
import signal
import socket
import sys
from pathlib import Path

import pytest
from distributed import Client, LocalCluster, WorkerPlugin

from pipelines.store import cluster as dispatch
from pipelines.store.cache import Cache
from pipelines.store.executors import workers_at
from pipelines.store.tasks import Tasks
from tests.support.edits import COMPONENTS_PER_UNIT, EDITS, ChangingFleet
from tests.support.files import Folder
from tests.support.reuse import SEED, assert_equals_a_fresh_run, count_tasks, edit_count
from transforms.findings.refusal import Refusal
from transforms.fleet import shards
from transforms.intake.loading import load_basis

pytestmark = pytest.mark.slow

ON_LOOPBACK = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": "127.0.0.1:0"}


@pytest.fixture
def fleet(tmp_path, monkeypatch):
    monkeypatch.setattr(shards, "COMPONENTS_PER_SHARD", COMPONENTS_PER_UNIT)
    return ChangingFleet(tmp_path / "owner", SEED + 1)


@pytest.fixture
def client():
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, silence_logs=50, **ON_LOOPBACK) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client


def keep_workers_out_of(client, root):
    """Gives a function that asks each worker which tasks it has run. Functions that are nested travel whole."""

    def watch(dask_worker):
        from pipelines.store import cluster

        def audit(event, given):
            if event in ("open", "os.listdir", "os.scandir") and str(root) in str(given[0]):
                raise PermissionError(f"A worker reached for {given[0]}")

        def noting(task, arguments):
            dask_worker.tasks_run.add(task.__name__)
            return perform(task, arguments)

        dask_worker.tasks_run, perform, cluster.perform = set(), cluster.perform, noting
        sys.addaudithook(audit)

    client.run(watch)
    with pytest.raises(PermissionError, match="A worker reached"):
        client.run(lambda: (root / "records" / "components.csv").read_bytes())
    return lambda: list(client.run(lambda dask_worker: dask_worker.tasks_run).values())


def test_random_edits_give_the_tables_of_a_fresh_local_run(client, fleet, monkeypatch):
    tasks_run = keep_workers_out_of(client, fleet.plant.root)
    start, run_here = dispatch.ClusterWorkers.start, count_tasks(monkeypatch)

    def start_without_paths(self, task, arguments):
        # polars opens files without Python, so the audit hook alone would prove too little.
        assert os.fsencode(fleet.plant.root) not in pickle.dumps(arguments)
        return start(self, task, arguments)

    monkeypatch.setattr(dispatch.ClusterWorkers, "start", start_without_paths)
    rows = [["component_id", "cml_id", "date", "thickness_mm"], ["U2-D001", "N1", "2024-03-20", 8.5]]
    Folder(fleet.plant.folder).book("survey.xlsx", rows)
    for story in fleet.sequence(edit_count(len(EDITS)), per_run=8):
        run_here.clear()
        assert fleet.run("--cluster", client.scheduler.address) == 0, story
        assert not run_here
        assert_equals_a_fresh_run(fleet, story)

    one, other = tasks_run()
    assert one and other
    assert one | other >= {"parse_file", "settle_fleet", "measure_shard", "grade_shard", "assess_shard", "study_lopa"}


def test_a_worker_killed_mid_run_costs_no_rows(client, fleet, tmp_path):
    killed = tmp_path / "killed"

    class DieOnSecondTask(WorkerPlugin):
        """The worker then holds one finished result and one unfinished task."""

        def setup(self, worker):
            self.worker = worker

        def transition(self, key, start, finish, **_):
            if finish == "executing" and self.worker.state.executed_count >= 1:
                try:
                    Path(killed).touch(exist_ok=False)
                except FileExistsError:
                    return
                os.kill(os.getpid(), signal.SIGKILL)

    client.register_plugin(DieOnSecondTask())

    assert fleet.run("--cluster", client.scheduler.address) == 0
    assert killed.exists()
    assert_equals_a_fresh_run(fleet)


def test_a_refusal_on_a_worker_keeps_its_messages(client, fleet, tmp_path):
    def load_from(folder):
        return load_basis(Path(folder), None)

    fleet.plant.write("constants/no_such_table.csv", "a\n1\n")
    fleet.plant.write("constants/risk_matrix.csv", "a\n1\n")
    refusals = []
    for address in (None, client.scheduler.address):
        with workers_at(address) as workers, pytest.raises(Refusal) as refused:
            Tasks(Cache(tmp_path / "cache"), workers, lambda *_: None).run(load_from, str(fleet.plant.folder))
        refusals.append(refused.value.messages)
    assert len(refusals[0]) == 2
    assert refusals[1] == refusals[0]


def test_a_worker_with_another_version_publishes_nothing(client, fleet, capsys):
    def pretend_to_be_older():
        from pipelines.store import code_version

        code_version.code_version = lambda: "0.0.1"

    worker = min(client.nthreads())
    client.run(pretend_to_be_older, workers=[worker])

    assert fleet.run("--cluster", client.scheduler.address) == 1
    assert f"{worker} has another version of rbi-warehouse (0.0.1)" in capsys.readouterr().err
    assert not fleet.plant.warehouse.exists()


def test_a_cluster_without_workers_publishes_nothing(fleet, capsys, monkeypatch):
    monkeypatch.setattr(dispatch, "WORKER_TIMEOUT_S", 0.3)
    with LocalCluster(n_workers=0, **ON_LOOPBACK) as cluster:
        assert fleet.run("--cluster", cluster.scheduler_address) == 1
    assert "has no workers" in capsys.readouterr().err
    assert not fleet.plant.warehouse.exists()


def test_an_unreachable_scheduler_in_the_settings_publishes_nothing(fleet, capsys, monkeypatch):
    monkeypatch.setattr(dispatch, "CONNECT_TIMEOUT_S", 1)
    # A port that this test holds, and on which nothing listens.
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{held.getsockname()[1]}"
        fleet.plant.write("rbi.toml", f'cluster = "{address}"')
        assert fleet.run() == 1
    assert f"No Dask scheduler answers at {address}" in capsys.readouterr().err
    assert not fleet.plant.warehouse.exists()
