"""Run tasks on a dask.distributed cluster. This process still keeps the parts, gates and publishes."""

import logging
import time
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from pipelines.store import code_version
from pipelines.store.executors import Workers
from pipelines.store.shipping import Outputs, Task, perform
from transforms.findings.refusal import Refusal

if TYPE_CHECKING:
    from distributed import Client

CONNECT_TIMEOUT_S = 10
# How long a run waits while the cluster has no worker at all.
WORKER_TIMEOUT_S = 60
# One task travels while another runs.
TASKS_PER_WORKER = 2


class ClusterWorkers(Workers):
    share_our_disk = False

    def __init__(self, client: "Client", address: str) -> None:
        super().__init__(client.get_executor(pure=False))
        self.client, self.address, self.worker_count = client, address, 0
        self.while_waiting()
        with self._failing_plainly():
            versions = client.run(_version_probe(), on_error="return")
        for worker, theirs in versions.items():
            # A worker that has just died says nothing; each task checks its own worker again.
            if isinstance(theirs, str) and theirs != code_version.code_version():
                raise Refusal(_mismatch(f"The worker at {worker}", theirs, code_version.code_version()))

    def at_once(self, alone: bool) -> int:
        return TASKS_PER_WORKER * self.worker_count

    def start(self, task: Task, arguments: list[Any]) -> Future[Outputs]:
        """The arguments travel inside the task, so the scheduler can send it again if a worker dies."""
        with self._failing_plainly():
            return self.executor.submit(perform_on_worker, Errand(task, arguments, code_version.code_version()))

    def while_waiting(self) -> None:
        deadline = time.monotonic() + WORKER_TIMEOUT_S
        with self._failing_plainly():
            while not (workers := self.client.nthreads()):
                if time.monotonic() > deadline:
                    raise Refusal(
                        f"The cluster at {self.address} has no workers. Start some and run again. "
                        "Nothing was published."
                    )
                time.sleep(0.2)
        self.worker_count = len(workers)

    def outputs(self, future: Future[Outputs]) -> Outputs:
        with self._failing_plainly():
            return future.result()

    @contextmanager
    def _failing_plainly(self) -> Iterator[None]:
        try:
            yield
        except Refusal:
            raise
        except Exception as error:
            raise Refusal(
                f"The cluster at {self.address} failed during the run ({type(error).__name__}: {error}). "
                "Check its logs and run again. Nothing was published."
            ) from error


class Errand:
    """Dask would search a bare list of arguments for tasks of its own."""

    def __init__(self, task: Task, arguments: list[Any], version: str) -> None:
        self.task, self.arguments, self.version = task, arguments, version


def perform_on_worker(errand: Errand) -> Outputs:
    """A worker may have joined since the cluster was checked."""
    if (own := code_version.code_version()) != errand.version:
        raise Refusal(_mismatch("A worker", own, errand.version))
    return perform(errand.task, errand.arguments)


@contextmanager
def cluster_workers(address: str) -> Iterator[Workers]:
    try:
        from distributed import Client
    except ImportError:
        raise Refusal(
            "--cluster needs Dask. Install the product with its extra, as in: pip install '.[cluster]'"
        ) from None

    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        client = Client(address, timeout=CONNECT_TIMEOUT_S, set_as_default=False)
    except (OSError, ValueError) as error:
        raise Refusal(
            f"No Dask scheduler answers at {address} ({error}). "
            "Check the address and that it is running, or run without a cluster. Nothing was published."
        ) from None
    try:
        yield ClusterWorkers(client, address)
    finally:
        client.close()


def _version_probe() -> Any:
    """A nested function is sent whole, so that it also runs on a worker that lacks the product."""

    def probe() -> str:
        try:
            from pipelines.store import code_version

            return code_version.code_version()
        except (ImportError, AttributeError):
            return "missing"

    return probe


def _mismatch(worker: str, theirs: str, ours: str) -> str:
    return (
        f"{worker} has another version of rbi-warehouse ({theirs}) than this machine ({ours}). Install the same wheel, "
        "with the same versions of its libraries, on every worker and restart them. Nothing was published."
    )
