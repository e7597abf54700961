"""A real scheduler and two worker processes, on loopback."""

import os
import signal
import socket
from pathlib import Path

import duckdb
import pytest
from distributed import Client, LocalCluster, WorkerPlugin
from polars.testing import assert_frame_equal

from pipelines.cli import main
from pipelines.store import cluster as dispatch
from tests.support.cases import CASES

FOLDER = CASES / "core" / "mixed_fleet" / "input"
VIEWS = ("component_risk", "damage_factors", "release_cases", "inspection_plan", "risk_forecast", "findings")
ON_LOOPBACK = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": "127.0.0.1:0"}


def run(warehouse, *options, folder=FOLDER):
    return main(["run", str(folder), "--as-of", "2025-12-31", "--warehouse", str(warehouse), *options])


def assert_same_views(warehouse, expected):
    with duckdb.connect(str(warehouse), read_only=True) as one, duckdb.connect(str(expected), read_only=True) as other:
        for view in (*VIEWS, "mechanism_screening", "inspection_options"):
            query = f"FROM {view} ORDER BY ALL"
            assert_frame_equal(one.sql(query).pl(), other.sql(query).pl(), rel_tol=1e-12, abs_tol=0)


@pytest.fixture(scope="module")
def single_process(tmp_path_factory):
    warehouse = tmp_path_factory.mktemp("single") / "fleet.duckdb"
    assert run(warehouse) == 0
    return warehouse


@pytest.fixture
def client():
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, silence_logs=50, **ON_LOOPBACK) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client


def test_the_results_equal_a_single_process_run(client, single_process, tmp_path):
    assert run(tmp_path / "fleet.duckdb", "--cluster", client.scheduler.address) == 0

    assert_same_views(tmp_path / "fleet.duckdb", single_process)
    executed = client.run(lambda dask_worker: dask_worker.state.executed_count)
    assert len(executed) == 2
    assert min(executed.values()) > 0


def test_a_worker_killed_mid_run_costs_no_rows(client, single_process, tmp_path):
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

    assert run(tmp_path / "fleet.duckdb", "--cluster", client.scheduler.address) == 0
    assert killed.exists()
    assert_same_views(tmp_path / "fleet.duckdb", single_process)


def test_a_worker_with_another_version_publishes_nothing(client, tmp_path, capsys):
    def pretend_to_be_older():
        from pipelines.store import code_version

        code_version.code_version = lambda: "0.0.1"

    worker = min(client.nthreads())
    client.run(pretend_to_be_older, workers=[worker])

    assert run(tmp_path / "fleet.duckdb", "--cluster", client.scheduler.address) == 1
    assert f"{worker} has another version of rbi-warehouse (0.0.1)" in capsys.readouterr().err
    assert not (tmp_path / "fleet.duckdb").exists()


def test_a_cluster_without_workers_publishes_nothing(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(dispatch, "WORKER_TIMEOUT_S", 0.3)
    with LocalCluster(n_workers=0, **ON_LOOPBACK) as cluster:
        assert run(tmp_path / "fleet.duckdb", "--cluster", cluster.scheduler_address) == 1
    assert "has no workers" in capsys.readouterr().err
    assert not (tmp_path / "fleet.duckdb").exists()


def test_an_unreachable_scheduler_in_the_settings_publishes_nothing(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(dispatch, "CONNECT_TIMEOUT_S", 1)
    (folder := tmp_path / "plant").mkdir()
    (folder / "components.csv").write_bytes((FOLDER / "components.csv").read_bytes())
    # A port that this test holds, and on which nothing listens.
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{held.getsockname()[1]}"
        (folder / "rbi.toml").write_text(f'cluster = "{address}"')
        assert run(tmp_path / "fleet.duckdb", folder=folder) == 1
    assert f"No Dask scheduler answers at {address}" in capsys.readouterr().err
    assert not (tmp_path / "fleet.duckdb").exists()
