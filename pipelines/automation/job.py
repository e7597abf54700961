"""The job, and the sensor and schedule that start it."""

import json
import time
from collections.abc import Mapping
from dataclasses import asdict

import dagster as dg

from pipelines.assets.execute import parts_io_manager
from pipelines.assets.graph import STEPS
from pipelines.assets.request import DEFAULT_SCHEDULE
from pipelines.automation.config import RunSource
from pipelines.automation.sensor import Watch, look
from transforms.findings.refusal import Refusal

LOOK_EVERY_SECONDS = 5
UNFINISHED = [
    dg.DagsterRunStatus.QUEUED,
    dg.DagsterRunStatus.STARTING,
    dg.DagsterRunStatus.STARTED,
    dg.DagsterRunStatus.CANCELING,
]

# Each run's page has its whole log, so the terminal gets only what went wrong.
QUIET = {"loggers": {"console": {"config": {"log_level": "WARNING"}}}}
JOB = dg.define_asset_job("assess", STEPS, description="Assess the folder, and publish it if it passes the gate.")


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
        assets=STEPS,
        jobs=[JOB],
        sensors=[folder_changed],
        schedules=[schedule],
        resources={"run": source, "io_manager": parts_io_manager},
        executor=dg.in_process_executor,
    )
