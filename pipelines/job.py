"""`rbi run`: skip a repeat, materialise the assets, and show the result."""

import gc
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from pipelines.gate.helper import start_helper
from pipelines.gate.strict import refuse_errors
from pipelines.request import RunRequest
from pipelines.screen import show_screen
from pipelines.store.snapshot import Snapshot, take_snapshot
from pipelines.terminal import printable, tolerate_any_encoding
from pipelines.warehouse import last_run, open_warehouse
from pipelines.warehouse.publish import Publication, open_previous, sole_writer
from transforms.study import load_study


def run_and_show(request: RunRequest) -> None:
    """Raises Refusal if nothing can be published."""
    tolerate_any_encoding()
    study = load_study(request.folder, request.as_of)  # A wrong folder or rbi.toml is refused before any waiting.
    with sole_writer(request.warehouse, lambda: _say(f"Waiting for another run to finish with {request.warehouse}...")):
        snapshot = take_snapshot(request.folder, request.settle_seconds)
        publication = _repeat_of_last_run(request, snapshot) or _materialise(request, snapshot)
        with open_warehouse(request.warehouse) as connection:
            show_screen(connection, request, study, publication)


def _repeat_of_last_run(request: RunRequest, snapshot: Snapshot) -> Publication | None:
    with open_previous(request.warehouse) as previous:
        if previous is None or not (run := last_run(previous)) or not run.is_repeated_by(snapshot, request.as_of):
            return None
        if request.strict:
            refuse_errors(previous.sql("FROM latest.findings WHERE severity = 'error'").pl())
        return Publication(run.run_id, is_new=False)


def _materialise(request: RunRequest, snapshot: Snapshot) -> Publication:
    os.environ["DAGSTER_DISABLE_TELEMETRY"] = "1"
    _say(f"Assessing {request.folder} as of {request.as_of}")
    if "great_expectations" not in sys.modules:
        start_helper()
    progress = _progress()
    with _loading():
        from pipelines.graph.execute import execute
        from pipelines.graph.run import Run
    return execute(Run(request, snapshot, on_stage=progress))


@contextmanager
def _loading() -> Iterator[None]:
    """Dagster and pandas make a million lasting objects as they load. Searching those for garbage takes seconds."""
    is_first = "pipelines.graph.execute" not in sys.modules
    gc.disable()
    try:
        yield
    finally:
        if is_first:
            gc.freeze()
        gc.enable()


def _progress() -> Callable[[str, str], None]:
    started = time.monotonic()

    def report(stage: str, outcome: str) -> None:
        nonlocal started
        _say(f"  {stage:<11}{outcome:<34}{time.monotonic() - started:5.1f} s")
        started = time.monotonic()

    return report


def _say(line: str) -> None:
    """A reader that has gone, as `head` does, must not stop the run."""
    try:
        print(printable(line), flush=True)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
