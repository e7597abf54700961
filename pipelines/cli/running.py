"""`rbi run`: skip a repeat, materialise the assets, and show the result."""

import os

from pipelines.assets.request import RunRequest
from pipelines.cli.progress import TerminalProgress, say
from pipelines.cli.screen import show_screen
from pipelines.cli.terminal import tolerate_any_encoding
from pipelines.gate.strict import refuse_errors
from pipelines.store.snapshot import Snapshot, take_snapshot
from pipelines.warehouse import last_run, open_warehouse
from pipelines.warehouse.publish import Publication, beside, open_previous, sole_writer
from transforms.intake.loading import load_basis


def run_and_show(request: RunRequest) -> None:
    """Raises Refusal if nothing can be published."""
    tolerate_any_encoding()
    basis = load_basis(request.folder, request.as_of)  # A wrong folder or rbi.toml is refused before any waiting.
    with sole_writer(request.warehouse, lambda: say(f"Waiting for another run to finish with {request.warehouse}...")):
        snapshot = take_snapshot(request.folder, request.settle_seconds)
        publication = _repeat_of_last_run(request, snapshot) or _materialise(request, snapshot)
        with open_warehouse(request.warehouse) as connection:
            show_screen(connection, request, basis, publication)


def _repeat_of_last_run(request: RunRequest, snapshot: Snapshot) -> Publication | None:
    with open_previous(request.warehouse) as previous:
        if previous is None or not (run := last_run(previous)) or not run.is_repeated_by(snapshot, request.as_of):
            return None
        if request.strict:
            refuse_errors(previous.sql("FROM latest.findings WHERE severity = 'error'").pl())
        return Publication(run.run_id, is_new=False)


def _materialise(request: RunRequest, snapshot: Snapshot) -> Publication:
    os.environ["DAGSTER_DISABLE_TELEMETRY"] = "1"
    say(f"Assessing {request.folder} as of {request.as_of}")
    progress = TerminalProgress()
    from pipelines.assets.execute import materialise
    from pipelines.assets.run import Run

    with Run(request, beside(request.warehouse, "cache"), progress, snapshot) as run:
        materialise(run, "warehouse")
    assert run.publication is not None
    return run.publication
