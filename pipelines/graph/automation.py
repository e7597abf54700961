"""The job, and the sensor and schedule that start it."""

import json
import time
from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace

import dagster as dg

from pipelines.graph.assets import ASSETS
from pipelines.graph.config import RunSource
from pipelines.request import DEFAULT_SCHEDULE, RunRequest
from pipelines.store.snapshot import digest, stamp_files, take_snapshot
from pipelines.warehouse import last_run
from pipelines.warehouse.publish import open_previous
from transforms.errors import Refusal

LOOK_EVERY_SECONDS = 5
UNFINISHED = [
    dg.DagsterRunStatus.QUEUED,
    dg.DagsterRunStatus.STARTING,
    dg.DagsterRunStatus.STARTED,
    dg.DagsterRunStatus.CANCELING,
]

# Each run's page has its whole log, so the terminal gets only what went wrong.
QUIET = {"loggers": {"console": {"config": {"log_level": "WARNING"}}}}
JOB = dg.define_asset_job("assess", ASSETS, description="Assess the folder, and publish it if it passes the gate.")


@dataclass(frozen=True)
class Watch:
    """The sensor's cursor: the folder's state, when it was first seen, and whether it has been acted on."""

    state: str = ""
    since: float = 0
    is_handled: bool = False


def build_definitions(environment: Mapping[str, str]) -> dg.Definitions:
    source = RunSource.from_environment(environment)
    is_on = bool(source.folder) and environment.get("RBI_WATCH") == "1"
    schedule = dg.ScheduleDefinition(
        name="time_passes",
        job=JOB,
        run_config=QUIET,
        cron_schedule=environment.get("RBI_SCHEDULE", DEFAULT_SCHEDULE),
        execution_timezone="UTC",
        description="Walls thin and due dates come round, even when no file changes.",
        default_status=dg.DefaultScheduleStatus.RUNNING if is_on else dg.DefaultScheduleStatus.STOPPED,
    )

    @dg.sensor(
        job=JOB,
        minimum_interval_seconds=LOOK_EVERY_SECONDS,
        default_status=dg.DefaultSensorStatus.RUNNING if is_on else dg.DefaultSensorStatus.STOPPED,
    )
    def folder_changed(context: dg.SensorEvaluationContext) -> dg.RunRequest | dg.SkipReason:
        """Starts one run when the folder's contents have changed, and have stopped changing."""
        watch = Watch(**json.loads(context.cursor or "{}"))
        is_busy = context.instance.get_runs_count(dg.RunsFilter(statuses=UNFINISHED)) > 0
        try:
            watch, reason_to_wait = look(source.request(), watch, time.time(), is_busy)
        except Refusal as refusal:
            return dg.SkipReason(str(refusal))
        context.update_cursor(json.dumps(asdict(watch)))
        if reason_to_wait:
            return dg.SkipReason(reason_to_wait)
        return dg.RunRequest(f"{watch.state[:16]}-{watch.since}", run_config=QUIET)

    return dg.Definitions(
        assets=ASSETS,
        jobs=[JOB],
        sensors=[folder_changed],
        schedules=[schedule],
        resources={"run": source, "io_manager": dg.mem_io_manager},
        executor=dg.in_process_executor,
    )


def look(request: RunRequest, watch: Watch, now: float, is_busy: bool) -> tuple[Watch, str | None]:
    """The next cursor, and why no run should start; None if one should."""
    stamps = stamp_files(request.folder)
    if (state := digest(stamps)) != watch.state:
        return Watch(state, now), "The folder has changed. Waiting for it to stop changing."
    if watch.is_handled:
        return watch, "Nothing has changed."
    if not stamps:
        return watch, "The folder is empty."
    if now - watch.since < request.settle_seconds:
        return watch, "Waiting for the folder to stop changing."
    if is_busy:
        return watch, "Waiting for the run in progress."
    # While the warehouse cannot be replaced this refuses, so the change waits for a later look.
    with open_previous(request.warehouse) as previous:
        before = last_run(previous) if previous else None
    is_published = before is not None and before.is_repeated_by(take_snapshot(request.folder), request.as_of)
    return replace(watch, is_handled=True), "The warehouse already shows these files." if is_published else None
