"""Run a pure function, unless it has been run before with the same arguments and the same code."""

from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from dataclasses import dataclass, field, fields, is_dataclass
from datetime import date
from types import FunctionType
from typing import Any

import polars as pl
from pydantic import BaseModel

from pipelines.store.cache import Cache, as_record, from_record
from pipelines.store.code_version import code_version
from pipelines.store.executors import Workers
from pipelines.store.parts import Part, Tables, digest_of
from pipelines.store.shipping import Outputs, ShippedFile, ShippedPart, Task
from pipelines.store.snapshot import InputFile

KIND = "tasks"


@dataclass
class Tally:
    """The tasks of one step. `keys` names every one, reused or not."""

    keys: list[str] = field(default_factory=list)
    reused: int = 0


class Tasks:
    """In the arguments, a Part reaches the task as a frame and an InputFile as a path, in lists and dicts too."""

    def __init__(self, cache: Cache, workers: Workers, on_progress: Callable[[str, int, int], None]) -> None:
        self.cache, self.workers, self.on_progress = cache, workers, on_progress
        self.tally = Tally()

    def run(self, task: Task, *arguments: Any) -> Tables:
        return self.map(task, [arguments])[0]

    def map(
        self,
        task: Task,
        calls: Sequence[Sequence[Any]],
        counting: str = "",
        alone: bool = False,
        is_lasting: Callable[[Tables], bool] = lambda _: True,
    ) -> list[Tables]:
        """One result for each list of arguments. `counting` names the calls in progress reports.

        Calls that are `alone` need so much memory that this machine takes them one at a time.
        A result is remembered only if it `is_lasting`.
        """
        described: dict[int, Any] = {}
        keys = [digest_of([code_version(), _described([task, *call], described)]) for call in calls]
        results = {key: tables for key in keys if (tables := self._recalled(key)) is not None}
        self.tally.keys += keys
        self.tally.reused += sum(key in results for key in keys)
        waiting = deque({key: call for key, call in zip(keys, calls, strict=True) if key not in results}.items())
        running: deque[tuple[str, Sequence[Any], Future[Outputs]]] = deque()
        total = len(waiting)
        while waiting or running:
            while waiting and len(running) < self.workers.at_once(alone):
                key, call = waiting.popleft()
                running.append((key, call, self.workers.start(task, self._shipped(list(call)))))
            first = self.workers.first_done([future for *_, future in running])
            key, call, future = running[first]
            del running[first]
            results[key] = self._kept(call, future)
            if is_lasting(results[key]):
                self.cache.remember(KIND, key, as_record(results[key]))
            if counting:
                self.on_progress(counting, total - len(waiting) - len(running), total)
        return [results[key] for key in keys]

    def _recalled(self, key: str) -> Tables | None:
        record = self.cache.recall(KIND, key)
        return tables if record is not None and self.cache.has_all(tables := from_record(record)) else None

    def _kept(self, call: Sequence[Any], future: Future[Outputs]) -> Tables:
        # What was read from a file that has changed must not be remembered under its old digest.
        # The change is also the likelier cause of any fault in it.
        for file in call:
            if isinstance(file, InputFile):
                file.confirm()
        tables: Tables = {}
        for name, content, rows in self.workers.outputs(future):
            tables.setdefault(name, []).append(self.cache.put(content, rows))
        return tables

    def _shipped(self, argument: Any) -> Any:
        match argument:
            case Part():
                return ShippedPart(self.cache.content(argument), argument.columns)
            case InputFile():
                is_here = self.workers.share_our_disk
                return argument.path if is_here else ShippedFile(argument.content(), argument.path.suffix)
            case list():
                return [self._shipped(each) for each in argument]
            case dict():
                return {name: self._shipped(each) for name, each in argument.items()}
        return argument


def _described(argument: Any, known: dict[int, Any]) -> Any:
    """The argument as JSON. A type that is not listed here raises, so that nothing can slip out of a key."""
    match argument:
        case None | str() | int() | float():
            return argument
        case date():
            return argument.isoformat()
        case FunctionType():
            return f"{argument.__module__}.{argument.__qualname__}"
        case Part():
            return [argument.digest, argument.columns]
        case InputFile():
            return [argument.sha256, argument.path.suffix]
        case list() | tuple():
            return [_described(each, known) for each in argument]
        case dict():
            return [[name, _described(each, known)] for name, each in argument.items()]
        case BaseModel():
            return argument.model_dump_json(exclude_unset=True)
        case pl.DataFrame():
            return [str(argument.schema), argument.write_json()]
        case _ if is_dataclass(argument):
            # Thousands of calls may share one set of settings and constants.
            if id(argument) not in known:
                known[id(argument)] = digest_of(
                    [_described(getattr(argument, f.name), known) for f in fields(argument)]
                )
            return known[id(argument)]
    raise TypeError(f"A task cannot take a {type(argument).__name__}.")
