"""Start Dagster's webserver and daemon for one folder."""

import json
import os
import signal
import socket
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path

import dagster as dg
from filelock import FileLock, Timeout

from pipelines.automation.job import UNFINISHED, build_definitions
from pipelines.cli.terminal import tolerate_any_encoding
from pipelines.warehouse.publish import beside, open_previous, sole_writer
from transforms.findings.refusal import Refusal
from transforms.intake.folder import input_files

HOST = "127.0.0.1"
INSTANCE_SETTINGS = {
    "telemetry": {"enabled": False},
    "nux": {"enabled": False},
    "concurrency": {"runs": {"max_concurrent_runs": 1}},
}
WORKSPACE = {"load_from": [{"python_module": {"module_name": "pipelines.definitions", "location_name": "rbi"}}]}


def serve(folder: Path, warehouse: Path, port: int, environment: Mapping[str, str]) -> int:
    """Runs until it is interrupted. What would make every run fail is refused now, while someone is watching."""
    tolerate_any_encoding()
    input_files(folder)
    try:
        build_definitions(environment)
    except dg.DagsterInvalidDefinitionError:
        raise Refusal(f"--schedule {environment['RBI_SCHEDULE']!r} is not a cron line such as '0 2 * * *'.") from None
    with sole_writer(warehouse, lambda: print("Waiting for a run to finish...")), open_previous(warehouse):
        home = beside(warehouse, "dagster")
        home.mkdir(exist_ok=True)
    try:
        with FileLock(home / "ui.lock", blocking=False):
            _require_free(port)
            _prepare(home)
            print(f"Watching {folder} for {warehouse}. Open http://{HOST}:{port} ; Ctrl+C stops.", flush=True)
            return _run_dagster(home, port, environment)
    except Timeout:
        raise Refusal(f"Another `rbi ui` is already publishing to {warehouse}. Use that one, or stop it.") from None


def _require_free(port: int) -> None:
    try:
        socket.create_server((HOST, port)).close()
    except OSError as error:
        raise Refusal(
            f"Port {port} cannot be used: {os.strerror(error.errno or 0)}. Give another with --port."
        ) from None


def _prepare(home: Path) -> None:
    # JSON is YAML too. An owner's edits to dagster.yaml are kept.
    (home / "workspace.yaml").write_text(json.dumps(WORKSPACE, indent=2), encoding="utf-8")
    if not (home / "dagster.yaml").exists():
        (home / "dagster.yaml").write_text(json.dumps(INSTANCE_SETTINGS, indent=2), encoding="utf-8")
    with dg.DagsterInstance.from_config(str(home)) as instance:
        # A run cut off by a power failure would hold the one place in the queue for ever.
        begun = [status for status in UNFINISHED if status != dg.DagsterRunStatus.QUEUED]
        for run in instance.get_runs(dg.RunsFilter(statuses=begun)):
            instance.report_run_failed(run, "Dagster was stopped during this run.")


def _run_dagster(home: Path, port: int, environment: Mapping[str, str]) -> int:
    # Its warning recommends `dg dev`, which is another package and of no use to our users.
    command = [sys.executable, "-W", "ignore:Function `dev_command`", "-m", "dagster", "dev"]
    command += ["--host", HOST, "--port", str(port), "--log-level", "warning"]
    settings = {"DAGSTER_HOME": str(home), "DAGSTER_DISABLE_TELEMETRY": "1", **environment}
    # A background job inherits SIGINT as ignored, and Dagster stops by sending itself that signal.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    with subprocess.Popen(command, cwd=home, env=os.environ | settings) as dagster:
        # Ctrl+C reaches Dagster by itself; a service manager's signal may reach only this process.
        for stop in (signal.SIGINT, signal.SIGTERM):
            signal.signal(stop, lambda *_: dagster.terminate())
        return 1 if dagster.wait() > 0 else 0
