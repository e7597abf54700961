"""Where tasks run: in threads of this process, or on a cluster behind the same interface."""

from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import Any

from pipelines.store.shipping import Outputs, Task, perform

# polars lets go of the interpreter while it works, so a second task keeps the cores busy. More would only add memory.
THREADS = 2


class Workers:
    share_our_disk = True

    def __init__(self, executor: Executor) -> None:
        self.executor = executor

    def at_once(self, alone: bool) -> int:
        return 1 if alone else THREADS

    def start(self, task: Task, arguments: list[Any]) -> Future[Outputs]:
        return self.executor.submit(perform, task, arguments)

    def first_done(self, futures: Sequence[Future[Outputs]]) -> int:
        """Waits until one is done, and gives its place."""
        while not (done := wait(futures, timeout=1, return_when=FIRST_COMPLETED).done):
            self.while_waiting()
        return min(map(futures.index, done))

    def while_waiting(self) -> None:
        """Raises if the wait would never end."""

    def outputs(self, future: Future[Outputs]) -> Outputs:
        return future.result()


@contextmanager
def workers_at(address: str | None) -> Iterator[Workers]:
    """`address` is that of a Dask scheduler, or None for this machine."""
    if address:
        from pipelines.store.cluster import cluster_workers

        with cluster_workers(address) as workers:
            yield workers
    else:
        with ThreadPoolExecutor(THREADS) as threads:
            yield Workers(threads)
