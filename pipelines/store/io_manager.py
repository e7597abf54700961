"""An asset is a list of parts. The IO manager keeps that list, and checks it before a step is given it."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass

import dagster as dg

from pipelines.store import tasks
from pipelines.store.cache import Cache, as_record, from_record
from pipelines.store.parts import Part, Tables, digest_of
from transforms.findings.refusal import Refusal

KIND = "assets"


@dataclass(frozen=True)
class Stored:
    """An asset's own table, and any working tables that its step hands on with it."""

    name: str
    tables: Tables
    # The tasks of its step, which a sweep must keep.
    task_keys: tuple[str, ...] = ()

    def __getitem__(self, name: str) -> list[Part]:
        return self.tables.get(name, [])

    @property
    def parts(self) -> list[Part]:
        return self[self.name]

    @property
    def data_version(self) -> str:
        return digest_of(as_record(self.tables))


class PartsIOManager(dg.IOManager):
    """`stamp` says what an asset must have been made from. `make` materialises one, with all that it depends on.

    `guard` deals with a Refusal, which Dagster would report as a crash.
    """

    def __init__(
        self,
        cache: Cache,
        stamp: Callable[[str], str],
        make: Callable[[str], None],
        guard: Callable[[], AbstractContextManager[object]],
    ) -> None:
        self.cache, self.stamp, self.make, self.guard = cache, stamp, make, guard

    def handle_output(self, context: dg.OutputContext, obj: Stored) -> None:
        name = context.asset_key.path[-1]
        with self.guard():
            record = {"stamp": self.stamp(name), "tables": as_record(obj.tables), "tasks": obj.task_keys}
            self.cache.remember(KIND, name, record)

    def load_input(self, context: dg.InputContext) -> Stored:
        name = context.asset_key.path[-1]
        with self.guard():
            if (stored := self._current(name)) is None:
                self.make(name)
                stored = self._current(name)
            if stored is None:
                raise Refusal(f"{self.cache.folder} was changed during the run. Nothing was published: run again.")
        return stored

    def _current(self, name: str) -> Stored | None:
        record = self.cache.recall(KIND, name)
        if record is None or record["stamp"] != self.stamp(name):
            return None
        stored = Stored(name, from_record(record["tables"]), tuple(record["tasks"]))
        return stored if self.cache.has_all(stored.tables) else None


def stored_asset(cache: Cache, name: str) -> Stored | None:
    record = cache.recall(KIND, name)
    return record and Stored(name, from_record(record["tables"]), tuple(record["tasks"]))


def sweep(cache: Cache, other_task_keys: list[str]) -> None:
    """Delete every task and part that neither the stored assets nor these tasks need."""
    stored = [each for name in cache.names(KIND) if (each := stored_asset(cache, name))]
    keys = {*other_task_keys, *(key for each in stored for key in each.task_keys)}
    kept = [each.tables for each in stored] + [from_record(cache.recall(tasks.KIND, key) or {}) for key in keys]
    cache.keep_only(KIND, {each.name for each in stored})
    cache.keep_only(tasks.KIND, keys)
    cache.keep_only("parts", {part.digest for tables in kept for parts in tables.values() for part in parts})
