"""`rbi ui`, with the real webserver and daemon."""

import json
import os
import re
import signal
import socket
import subprocess
import sys
import time
from contextlib import suppress
from urllib.request import ProxyHandler, Request, build_opener

import pytest

from tests.support.plant import AS_OF

pytestmark = pytest.mark.slow

PATIENCE_SECONDS = 600
STATE = """{
    runsOrError { ... on Runs { results { status } } }
    repositoriesOrError { ... on RepositoryConnection { nodes {
        sensors { sensorState { status ticks(limit: 1) { skipReason } } }
        schedules { scheduleState { status } }
    } } }
}"""


def state_of(port):
    request = Request(
        f"http://127.0.0.1:{port}/graphql", json.dumps({"query": STATE}).encode(), {"Content-Type": "application/json"}
    )
    with suppress(OSError), build_opener(ProxyHandler({})).open(request, timeout=60) as response:
        return json.dumps(json.load(response))
    return ""


@pytest.mark.skipif(sys.platform == "win32", reason="POSIX process groups")
def test_a_new_campaign_becomes_a_new_run(published, capsys):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    arguments = ["ui", published.folder, "--port", port, "--settle", 1, "--as-of", AS_OF]
    command = [sys.executable, "-c", "import sys; from pipelines.cli import main; sys.exit(main())"]
    command += map(str, [*arguments, "--warehouse", published.warehouse])
    log = published.root / "ui.log"

    def wait_for(pattern):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not re.search(pattern, state := state_of(port)):
            assert ui.poll() is None, log.read_text()
            assert time.monotonic() < deadline, log.read_text()
            time.sleep(1)
        return state

    with log.open("w") as output:
        ui = subprocess.Popen(command, stdout=output, stderr=output, start_new_session=True)
    try:
        assert wait_for("already shows|Nothing has changed").count('"RUNNING"') == 2
        assert published.command(*arguments) == 1
        assert "Another `rbi ui`" in capsys.readouterr().err

        published.campaign(2025)
        runs = json.loads(wait_for("SUCCESS|FAILURE"))["data"]["runsOrError"]["results"]
        assert runs == [{"status": "SUCCESS"}], log.read_text()
        assert published.rows("SELECT run_id, readings FROM runs") == [(1, 32), (2, 48)]
        assert "DEBUG" not in log.read_text()

        ui.terminate()
        assert ui.wait(PATIENCE_SECONDS) == 0
        assert state_of(port) == ""
    finally:
        with suppress(ProcessLookupError):
            os.killpg(ui.pid, signal.SIGKILL)
        ui.wait()


def test_what_would_fail_later_is_refused_at_once(plant, capsys):
    assert plant.command("ui", plant.root / "nowhere") == 1
    assert "does not exist" in capsys.readouterr().err
    assert plant.command("ui", plant.folder, "--schedule", "nightly") == 1
    assert "cron" in capsys.readouterr().err
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert plant.command("ui", plant.folder, "--port", taken.getsockname()[1]) == 1
    assert "--port" in capsys.readouterr().err
