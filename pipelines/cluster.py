"""Assess the sites on a dask.distributed cluster. This process still reads, gates and publishes."""

import hashlib
import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import metadata, util
from pathlib import Path
from typing import TYPE_CHECKING, Any

from transforms.assessment.batch import Assessed, Batch, assess_batch
from transforms.assessment.fleet import combine, fleet_batches
from transforms.errors import Refusal
from transforms.history import History
from transforms.stages import Results, Study

if TYPE_CHECKING:
    from distributed import Client

CONNECT_TIMEOUT_S = 10
# How long a run waits while the cluster has no worker at all.
WORKER_TIMEOUT_S = 60
MOST_COMPONENTS_PER_TASK = 25_000
TASKS_PER_WORKER = 4


def assess_on_cluster(history: History, study: Study, address: str) -> Results:
    with _connected(address) as client:
        release = installed_release()
        workers = _wait_for_workers(client, address)
        for worker, theirs in client.run(_release_probe(), on_error="return").items():
            # A worker that has just died says nothing; each task checks its own worker again.
            if isinstance(theirs, str) and theirs != release:
                raise Refusal(_mismatch(f"The worker at {worker}", theirs, release))
        size = min(MOST_COMPONENTS_PER_TASK, -(-history.components.height // (TASKS_PER_WORKER * workers)))
        # Each batch travels inside its task, so the scheduler can send it again if a worker dies.
        futures = [
            client.submit(assess_on_worker, batch, release, pure=False)
            for batch in fleet_batches(history, study, max(size, 1))
        ]
        parts = [_fetch(client, future, address) for future in futures]
    return combine(parts, history, study)


def assess_on_worker(batch: Batch, release: str) -> Assessed:
    """A worker may have joined since the cluster was checked."""
    if (own := installed_release()) != release:
        raise Refusal(_mismatch("A worker", own, release))
    return assess_batch(batch)


def installed_release() -> str:
    """The version, with a digest of the equations and constants: two builds can share a version number."""
    digest = hashlib.sha256()
    for package in ("rbi_core", "transforms.assessment"):
        spec = util.find_spec(package)
        folder = Path(spec.origin or "").parent if spec else Path()
        for path in sorted(folder.rglob("*"), key=Path.as_posix):
            if path.suffix in (".py", ".csv"):
                digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return f"{metadata.version('rbi-warehouse')}+{digest.hexdigest()[:8]} with polars {metadata.version('polars')}"


def _release_probe() -> Any:
    """A nested function is sent whole, so that it also runs on a worker that lacks the product."""

    def probe() -> str:
        try:
            from pipelines import cluster

            return cluster.installed_release()
        except (ImportError, AttributeError):
            return "missing"

    return probe


def _mismatch(worker: str, theirs: str, ours: str) -> str:
    return (
        f"{worker} has another version of rbi-warehouse ({theirs}) than this machine ({ours}). "
        "Install the same wheel on every worker and restart them. Nothing was published."
    )


@contextmanager
def _connected(address: str) -> Iterator["Client"]:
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
        yield client
    except Refusal:
        raise
    except Exception as error:
        raise Refusal(
            f"The cluster at {address} failed during the run ({type(error).__name__}: {error}). "
            "Check its logs and run again. Nothing was published."
        ) from error
    finally:
        client.close()


def _wait_for_workers(client: "Client", address: str) -> int:
    deadline = time.monotonic() + WORKER_TIMEOUT_S
    while not (workers := len(client.nthreads())):
        if time.monotonic() > deadline:
            raise Refusal(f"The cluster at {address} has no workers. Start some and run again. Nothing was published.")
        time.sleep(0.2)
    return workers


def _fetch(client: "Client", future: Any, address: str) -> Assessed:
    """A result that was lost with its worker is being worked out again, if any worker is left."""
    while True:
        try:
            assessed: Assessed = future.result(timeout=1)
        except TimeoutError:
            _wait_for_workers(client, address)
        else:
            return assessed
