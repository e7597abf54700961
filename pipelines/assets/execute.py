"""Materialise the assets in this process, without Dagster's log."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import dagster as dg
import polars as pl

from pipelines.assets.graph import STEPS
from pipelines.assets.publishing import finished_tables
from pipelines.assets.request import Progress, RunRequest
from pipelines.assets.run import Run
from pipelines.store.io_manager import PartsIOManager, Stored, stored_asset
from transforms.findings.refusal import Refusal
from transforms.findings.rows import all_findings
from transforms.intake.tables import Validated
from transforms.registry.inputs import RAW_TABLES
from transforms.registry.outputs import STORED_TABLES

QUIET = {"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}}


@dg.io_manager(required_resource_keys={"run"}, description="Keeps each asset as Parquet parts, beside the warehouse.")
def parts_io_manager(context: dg.InitResourceContext) -> PartsIOManager:
    run: Run = context.resources.run

    def guard() -> AbstractContextManager[object]:
        """Once the run is published, a record that cannot be kept costs only time."""
        return suppress(Refusal) if run.publication else run.refusals()

    return PartsIOManager(run.cache, run.stamp, lambda asset: materialise(run, asset), guard)


def materialise(run: Run, last: str) -> None:
    """The step of this asset, and all before it. Raises the Refusal of a step that stops."""
    [step] = [step for step in STEPS if dg.AssetKey(last) in step.keys]
    steps = _with_predecessors(step)
    resources = {"run": dg.ResourceDefinition.hardcoded_resource(run), "io_manager": parts_io_manager}
    with _instance_without_log() as instance:
        result = dg.materialize(steps, QUIET, instance, resources, raise_on_error=False)
    if result.success:
        return
    for event in result.get_step_failure_events():
        error = event.step_failure_data.error
        if run.refusal is not None:
            raise run.refusal
        if error is not None and error.cls_name != "DagsterExecutionInterruptedError":
            raise RuntimeError(f"The {event.step_key} step crashed. Nothing was published.\n{error.to_string()}")
    raise KeyboardInterrupt


def _instance_without_log() -> dg.DagsterInstance:
    """Nobody can look at it. Keeping its events would cost a second, and searching the empty log a third of one."""
    instance = dg.DagsterInstance.ephemeral(settings={"telemetry": {"enabled": False}})
    log: Any = instance.event_log_storage
    log.store_event = lambda event: None
    log.get_asset_records = lambda *_, **__: []
    log.fetch_observations = lambda *_, **__: dg.EventRecordsResult([], cursor="", has_more=False)
    return instance


def _with_predecessors(last: dg.AssetsDefinition) -> list[dg.AssetsDefinition]:
    steps = [last]
    for step in steps:
        steps += [other for other in STEPS if other not in steps and other.keys & set(step.dependency_keys)]
    return steps


class Rehearsal:
    """The assets of a run that publishes nothing."""

    def __init__(self, run: Run) -> None:
        self.run = run

    def asset(self, name: str) -> Stored:
        """It is empty if its step was not reached."""
        return stored_asset(self.run.cache, name) or Stored(name, {})

    def frames(self, asset: str, table: str) -> list[pl.DataFrame]:
        return [self.run.cache.read([part]) for part in self.asset(asset)[table]]

    def inputs(self) -> Validated:
        """The validated rows of every input table."""
        materialise(self.run, "contracts")
        tables = Validated.of({table.name: self.frames(name, name) for name, table in RAW_TABLES.items()}).tables
        return Validated(tables, all_findings(self.frames("contracts", "size_faults")))

    def results(self) -> dict[str, pl.DataFrame]:
        """Every table that a run would publish."""
        materialise(self.run, "findings")
        tables = finished_tables({name: self.asset(name) for name in STORED_TABLES})
        return {name: self.run.cache.read(parts) for name, parts in tables.items()}


@contextmanager
def rehearsal(folder: Path, as_of: date) -> Iterator[Rehearsal]:
    with TemporaryDirectory(prefix="rbi-") as scratch:
        request = RunRequest(folder, Path(scratch, "unused.duckdb"), as_of, publishes=False)
        with Run(request, Path(scratch), Progress()) as run:
            yield Rehearsal(run)


def assess_folder(folder: Path, as_of: date) -> dict[str, pl.DataFrame]:
    with rehearsal(folder, as_of) as rehearsed:
        return rehearsed.results()
