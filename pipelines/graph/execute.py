"""Materialise the assets in this process, without Dagster's log."""

import dagster as dg

from pipelines.graph.assets import ASSETS
from pipelines.graph.run import Run
from pipelines.warehouse.publish import Publication
from transforms.errors import Refusal

QUIET = {"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}}


def execute(run: Run) -> Publication:
    with dg.DagsterInstance.ephemeral(settings={"telemetry": {"enabled": False}}) as instance:
        result = dg.materialize_to_memory(
            ASSETS, run_config=QUIET, instance=instance, resources={"run": run}, raise_on_error=False
        )
    if result.success:
        return run.publication
    if objections := [check.description or "" for check in result.get_asset_check_evaluations() if not check.passed]:
        raise Refusal(*objections)
    for event in result.get_step_failure_events():
        failure = event.step_failure_data
        if failure.user_failure_data is not None:
            raise Refusal(failure.user_failure_data.description or "")
        if failure.error is not None and failure.error.cls_name != "DagsterExecutionInterruptedError":
            raise RuntimeError(
                f"The {event.step_key} stage crashed. Nothing was published.\n{failure.error.to_string()}"
            )
    raise KeyboardInterrupt
