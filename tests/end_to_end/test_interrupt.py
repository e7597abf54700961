"""Ctrl+C ends a run at once, though a task is under way, and leaves no process behind."""

import os
import signal
import subprocess
import sys

import psutil
import pytest

pytestmark = pytest.mark.slow

PATIENCE_SECONDS = 120
ENDLESS_RUN = """
import os, sys
import polars as pl
from pipelines.cli import main
from transforms.thickness import shard

def endless(*_, **__):
    os.write(1, b"measuring\\n")
    while True:
        pl.select(pl.int_range(100_000).shuffle().sort())

shard.measure_walls = endless
sys.exit(main())
"""


@pytest.mark.skipif(sys.platform == "win32", reason="POSIX signals")
def test_ctrl_c_during_a_stage(published):
    before = published.warehouse.read_bytes()
    published.campaign(2025)
    command = [sys.executable, "-c", ENDLESS_RUN, *published.arguments()]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    # A shell starts a background job with the signal ignored, and its children inherit that.
    heeding = {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.default_int_handler)}
    with subprocess.Popen(command, start_new_session=True, **pipes, **heeding) as run:
        try:
            assert "measuring\n" in run.stdout
            children = psutil.Process(run.pid).children(recursive=True)
            os.killpg(run.pid, signal.SIGINT)
            _, said = run.communicate(timeout=PATIENCE_SECONDS)
        finally:
            run.kill()

    assert (run.returncode, said) == (130, "Interrupted.\n")
    _, left = psutil.wait_procs(children, timeout=2)
    assert children
    assert all(child.status() == psutil.STATUS_ZOMBIE for child in left)
    assert published.warehouse.read_bytes() == before
    assert published.run() == 0
    assert published.run_ids() == [1, 2]
