"""The resource `run`: what a run was asked to do, and where it keeps its tables."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any

import dagster as dg

from pipelines.assets.request import Progress, RunRequest
from pipelines.store.cache import Cache
from pipelines.store.code_version import code_version
from pipelines.store.executors import workers_at
from pipelines.store.io_manager import sweep
from pipelines.store.parts import digest_of
from pipelines.store.snapshot import Snapshot, take_snapshot
from pipelines.store.tasks import Tasks
from pipelines.warehouse import last_run
from pipelines.warehouse.publish import Publication, open_previous
from transforms.findings.refusal import Refusal
from transforms.intake.loading import load_basis
from transforms.settings.basis import DatedBasis


class Run:
    """The folder is hashed, and the cluster is reached, when a step first needs them. Leaving closes the workers."""

    def __init__(self, request: RunRequest, cache: Path, progress: Progress, snapshot: Snapshot | None = None) -> None:
        self.request, self.cache, self.progress = request, Cache(cache), progress
        self.refusal: Refusal | None = None
        self.publication: Publication | None = None
        self._open = ExitStack()
        if snapshot is not None:
            self.snapshot = snapshot

    def __enter__(self) -> "Run":
        return self

    def __exit__(self, *error: Any) -> None:
        self._open.__exit__(*error)
        # Or else a run that is refused night after night would fill the disk.
        if self.refusal and self.request.publishes and "tasks" in vars(self):
            sweep(self.cache, self.tasks.tally.keys)

    @cached_property
    def snapshot(self) -> Snapshot:
        return take_snapshot(self.request.folder, self.request.settle_seconds)

    @cached_property
    def basis(self) -> DatedBasis:
        return load_basis(self.snapshot.folder, self.request.as_of)

    @cached_property
    def tasks(self) -> Tasks:
        address = (self.request.cluster or self.basis.settings.cluster) if self.request.publishes else None
        return Tasks(self.cache, self._open.enter_context(workers_at(address)), self.progress.within_stage)

    def stamp(self, asset: str) -> str:
        """A stored asset serves only a run with the same stamp."""
        facts: list[object] = [self.snapshot.fingerprint, str(self.request.as_of), code_version()]
        if asset == "gate":
            with open_previous(self.request.warehouse) as previous:
                facts += [self.request.strict, self.request.accept_shrink, repr(previous and last_run(previous))]
        return digest_of(facts)

    @contextmanager
    def refusals(self) -> Iterator[None]:
        """Dagster shows a Failure's description as the reason, where it would show another error as a crash."""
        try:
            yield
        except Refusal as refusal:
            self.refusal = refusal
            raise as_failure(refusal) from None


def as_failure(refusal: Refusal) -> dg.Failure:
    return dg.Failure(str(refusal), allow_retries=False)


RunParam = dg.ResourceParam[Run]
