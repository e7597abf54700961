"""How a run that Dagster starts is configured: from the environment, or in the Launchpad."""

import os
import time
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from datetime import date
from pathlib import Path

import dagster as dg
from pydantic import Field

from pipelines.assets.request import DEFAULT_SETTLE_SECONDS, LOG_EVERY_SECONDS, Progress, RunRequest
from pipelines.assets.run import Run, as_failure
from pipelines.warehouse.publish import beside, sole_writer
from transforms.findings.refusal import Refusal


class RunSource(dg.ConfigurableResource[Run]):
    """Gives the assets their run, and keeps other writers out until it ends."""

    folder: str = Field(description="The register and every campaign's files")
    warehouse: str = Field(description="The DuckDB file to publish to")
    as_of: str = Field(description="The day to assess, as YYYY-MM-DD; blank for today")
    settle_seconds: float = Field(description="Read the folder only once no file has changed for this long")
    strict: bool = Field(default=False, description="Publish nothing if any row is set aside")
    accept_shrink: bool = Field(
        default=False, description="Publish even if over 5 % of the readings or components have gone"
    )

    @classmethod
    def from_environment(cls, environment: Mapping[str, str] = os.environ) -> "RunSource":
        return cls(
            folder=environment.get("RBI_FOLDER", ""),
            warehouse=environment.get("RBI_WAREHOUSE", "fleet.duckdb"),
            as_of=environment.get("RBI_AS_OF", ""),
            settle_seconds=float(environment.get("RBI_SETTLE_SECONDS", DEFAULT_SETTLE_SECONDS)),
            strict=environment.get("RBI_STRICT") == "1",
        )

    def request(self) -> RunRequest:
        if not self.folder:
            raise Refusal("No folder is set. Start Dagster with RBI_FOLDER set, or give `folder` in the Launchpad.")
        try:
            as_of = date.fromisoformat(self.as_of) if self.as_of else date.today()
        except ValueError:
            raise Refusal(f"as_of is {self.as_of!r}. Give a date such as 2025-12-31, or leave it blank.") from None
        return RunRequest(
            Path(self.folder),
            Path(self.warehouse),
            as_of,
            self.strict,
            self.accept_shrink,
            settle_seconds=self.settle_seconds,
        )

    @contextmanager
    def yield_for_execution(self, context: dg.InitResourceContext) -> Iterator[Run]:
        def on_wait() -> None:
            dg.get_dagster_logger().info(f"Waiting for another run to finish with {self.warehouse}")

        with ExitStack() as stack:
            try:
                request = self.request()
                stack.enter_context(sole_writer(request.warehouse, on_wait))
            except Refusal as refusal:
                raise as_failure(refusal) from None
            yield stack.enter_context(Run(request, beside(request.warehouse, "cache"), LoggedProgress()))


class LoggedProgress(Progress):
    """For the run's page in Dagster."""

    def __init__(self) -> None:
        self.last_said = time.monotonic()

    def within_stage(self, counting: str, done: int, total: int) -> None:
        if time.monotonic() - self.last_said >= LOG_EVERY_SECONDS:
            self.last_said = time.monotonic()
            dg.get_dagster_logger().info(f"{done:,} of {total:,} {counting}")
