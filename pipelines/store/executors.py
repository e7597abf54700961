"""Where tasks run: in threads of this process, or on a cluster behind the same interface."""

import ctypes
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from contextlib import contextmanager
from threading import Thread
from typing import Any

from pipelines.store.shipping import Outputs, Task, perform

# polars lets go of the interpreter while it works, so a second task keeps the cores busy. More would only add memory.
THREADS = 2


class AbandonedOnInterrupt(Executor):
    """A thread for each task. A pool would hold the process after Ctrl+C until a large file had been parsed."""

    def __init__(self) -> None:
        self.threads: list[Thread] = []

    def submit(self, function: Callable[..., Any], /, *arguments: Any, **named: Any) -> Future[Any]:
        future: Future[Any] = Future()

        def work() -> None:
            try:
                future.set_result(function(*arguments, **named))
            except BaseException as error:  # A panic in polars is no Exception.
                future.set_exception(error)

        self.threads = [*filter(Thread.is_alive, self.threads), Thread(target=work, daemon=True)]
        self.threads[-1].start()
        return future

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        for thread in self.threads if kind is not KeyboardInterrupt else []:
            thread.join()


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
        _return_freed_memory()
        return future.result()


def _return_freed_memory() -> None:
    """glibc keeps the buffers that parts travel in, some 150 MB, unless it is asked to give them back."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)


@contextmanager
def workers_at(address: str | None) -> Iterator[Workers]:
    """`address` is that of a Dask scheduler, or None for this machine."""
    if address:
        from pipelines.store.cluster import cluster_workers

        with cluster_workers(address) as workers:
            yield workers
    else:
        with AbandonedOnInterrupt() as threads:
            yield Workers(threads)
