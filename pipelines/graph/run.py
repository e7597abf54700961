"""One run's stages, and the frames that they hand to one another in memory."""

from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory

import polars as pl

from pipelines.gate.components import SOURCE_ROW
from pipelines.gate.outcome import Outcome
from pipelines.gate.strict import refuse_errors
from pipelines.gate.verdict import Verdict, judge_run, own_fault
from pipelines.request import RunRequest
from pipelines.store.cache import Cache
from pipelines.store.executors import workers_at
from pipelines.store.snapshot import Snapshot, take_snapshot
from pipelines.store.tasks import Tasks
from pipelines.warehouse import last_run
from pipelines.warehouse.history import RunRecord
from pipelines.warehouse.publish import Publication, beside, open_previous, publish
from rbi_core.links import ComponentLinks
from transforms.assessment import assess_fleet, link_components
from transforms.contracts import row_counts, validate
from transforms.errors import Refusal
from transforms.fire import assess_fire
from transforms.gather import gather
from transforms.history import History, build_history
from transforms.intake import read_folder
from transforms.lopa import assess_lopa
from transforms.stages import Intake, Results, Study, Validated
from transforms.study import load_study


class Run:
    """Each stage is worked out once, when it is first asked for.

    So an asset that is materialised alone brings the stages before it along, and nothing reaches the warehouse
    without passing the checks. Dagster would hold an asset's return value to the end of the run; here a stage's frames
    are let go as soon as the later ones have what they need.
    """

    def __init__(
        self, request: RunRequest, snapshot: Snapshot | None = None, on_stage: Callable[[str, str], None] | None = None
    ) -> None:
        self.request = request
        self.on_stage = on_stage or (lambda name, outcome: None)
        if snapshot is not None:
            self.snapshot = snapshot

    @cached_property
    def snapshot(self) -> Snapshot:
        return take_snapshot(self.request.folder, self.request.settle_seconds)

    @cached_property
    def study(self) -> Study:
        return load_study(self.snapshot.folder, self.request.as_of)

    @cached_property
    def intake(self) -> Intake:
        try:
            return read_folder(self.snapshot.folder, self.study)
        finally:
            # A file that changed meanwhile is the likelier cause of any fault in it.
            self.snapshot.confirm()

    @cached_property
    def validated(self) -> Validated:
        validated = validate(self.intake, self.study)
        self._let_go("intake")
        return validated

    @cached_property
    def row_counts(self) -> pl.DataFrame:
        return row_counts(self.validated)

    @cached_property
    def register_rows(self) -> pl.DataFrame:
        parts = (self.validated.accepted["components"], self.validated.set_aside["components"])
        return pl.concat(rows.select("component_id", "is_tag_only", *SOURCE_ROW) for rows in parts)

    @cached_property
    def row_count_faults(self) -> list[str]:
        ended = pl.sum_horizontal("rows_accepted", "rows_set_aside", "rows_without_reading")
        unbalanced = self.row_counts.filter(pl.col("rows_read") != ended).select("source_file", "rows_read", ended)
        return [
            f"{file}: {read:,} rows were read, but {kept:,} are accounted for."
            for file, read, kept in unbalanced.rows()
        ]

    @cached_property
    def history(self) -> History:
        return build_history(self.validated, self.study)

    @cached_property
    def assessment(self) -> Results:
        if address := self.request.cluster or self.study.settings.cluster:
            from pipelines.cluster import assess_on_cluster

            return assess_on_cluster(self.history, self.study, address)
        return assess_fleet(self.history, self.study)

    @cached_property
    def links(self) -> ComponentLinks:
        return link_components(self.history, self.assessment, self.study)

    @cached_property
    def lopa(self) -> Results:
        return assess_lopa(self.validated, self.links, self.study)

    @cached_property
    def fire(self) -> Results:
        return assess_fire(self.validated, self.links, self.study)

    @cached_property
    def tables(self) -> dict[str, pl.DataFrame]:
        tables = gather(self.validated, [self.history.results, self.assessment, self.lopa, self.fire])
        _kept = self.register_rows, self.row_count_faults
        self._let_go("validated", "history", "assessment", "links", "lopa", "fire")
        return tables

    @cached_property
    def verdict(self) -> Verdict:
        if self.request.strict:
            refuse_errors(self.tables["findings"])
        with (
            TemporaryDirectory() as folder,
            workers_at(None) as workers,
            open_previous(self.request.warehouse) as previous,
        ):
            tasks = Tasks(Cache(Path(folder)), workers, lambda *_: None)
            tables = {name: [tasks.cache.put_frame(rows)] for name, rows in self.tables.items()}
            rows = [tasks.cache.put_frame(self.register_rows)]
            return judge_run(tasks, tables, rows, previous, self.snapshot.hashes, self.request.accept_shrink)

    @property
    def outcomes(self) -> list[Outcome]:
        return self.verdict.outcomes

    @cached_property
    def publication(self) -> Publication:
        if self.row_count_faults:
            raise Refusal(own_fault(self.row_count_faults))
        if objections := self.verdict.objections.values():
            raise Refusal(*sorted(objections))
        with open_previous(self.request.warehouse) as previous:
            before = last_run(previous) if previous else None
        if before and before.is_repeated_by(self.snapshot, self.request.as_of):
            return Publication(before.run_id, is_new=False)
        record = RunRecord(self.snapshot, self.study, self.outcomes, self.request.accept_shrink)
        with workers_at(None) as workers:
            tasks = Tasks(Cache(beside(self.request.warehouse, "cache")), workers, lambda *_: None)
            tables = {name: [tasks.cache.put_frame(rows)] for name, rows in self.tables.items()}
            return publish(self.request.warehouse, tables, tasks, record)

    def _let_go(self, *stages: str) -> None:
        for stage in stages:
            vars(self).pop(stage, None)
