"""Publish a run in one step: build it in a copy beside the warehouse, then rename the copy into place."""

import os
import shutil
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import duckdb
from filelock import FileLock, Timeout

from pipelines.store.cache import Cache
from pipelines.store.executors import AbandonedOnInterrupt
from pipelines.store.parts import Part, Tables
from pipelines.store.tasks import Tasks
from pipelines.warehouse.building import compact_if_due, open_build, update_latest
from pipelines.warehouse.component_history import component_history
from pipelines.warehouse.contents import recall_contents, remember_contents, seal_of
from pipelines.warehouse.inserting import insert_parts
from pipelines.warehouse.opening import open_warehouse
from pipelines.warehouse.run_history import RunRecord, record_run
from transforms.findings.refusal import Refusal

LOCK_WAIT_SECONDS = 1800
SCHEMAS = ("latest", "rbi_history")
UNCHANGED = "Nothing was published, and the warehouse is as it was."


@dataclass(frozen=True)
class Publication:
    run_id: int
    is_new: bool = True
    notices: tuple[str, ...] = ()


def beside(warehouse: Path, purpose: str) -> Path:
    """A working file. Its name starts with a dot, so it is not taken for input."""
    target = warehouse.resolve()
    return target.with_name(f".{target.name}.{purpose}")


@contextmanager
def sole_writer(warehouse: Path, on_wait: Callable[[], object]) -> Iterator[None]:
    """Wait for any other run. The system frees the lock of one that was killed, and its leftovers are cleared here."""
    _check_path(warehouse)
    lock = FileLock(beside(warehouse, "lock"))
    try:
        warehouse.resolve().parent.mkdir(parents=True, exist_ok=True)
        try:
            lock.acquire(blocking=False)
        except Timeout:
            on_wait()
            lock.acquire(timeout=LOCK_WAIT_SECONDS, poll_interval=0.2)
    except Timeout:
        raise Refusal(f"Another run is still writing {warehouse}. This one published nothing: run it again.") from None
    except OSError as error:
        raise Refusal(f"{warehouse} cannot be written: {error.strerror}. Give another path with --warehouse.") from None
    try:
        _clear_build(warehouse)
        yield
    finally:
        lock.release()


@contextmanager
def open_previous(warehouse: Path) -> Iterator[duckdb.DuckDBPyConnection | None]:
    """The warehouse, if there is one, provided that it is safe to replace."""
    with ExitStack() as stack:
        connection = stack.enter_context(open_warehouse(warehouse)) if warehouse.exists() else None
        if (log := _log_of(warehouse.resolve())).exists():
            raise Refusal(
                f"{log} holds changes by a program that did not close the warehouse; a run would lose or garble them. "
                f"{UNCHANGED} To keep those changes, open {warehouse.name} for writing in DuckDB, run CHECKPOINT and "
                f"close it. If {log.name} is left from another database, move it away. Then run again."
            )
        yield connection


def publish(warehouse: Path, tables: Tables, tasks: Tasks, record: RunRecord) -> Publication:
    """The caller is the `sole_writer`."""
    # DuckDB fills all but the longest tables on one core, which leaves the other for this.
    with AbandonedOnInterrupt() as beside_loading:
        components = beside_loading.submit(component_history, tables, tasks, record.basis)
        return _publish(warehouse, tables, tasks.cache, components, record)


def _publish(
    warehouse: Path, tables: Tables, cache: Cache, components: Future[list[Part]], record: RunRecord
) -> Publication:
    target, build = warehouse.resolve(), beside(warehouse, "building")
    try:
        copied = _identity(target)
        try:
            publication = _build(warehouse, cache, tables, components, record, limits_memory=True)
        except (duckdb.OutOfMemoryException, duckdb.TransactionException, duckdb.FatalException):
            # Long text in many rows needs more memory. A commit or a checkpoint reports that in its own way.
            _clear_build(warehouse)
            publication = _build(warehouse, cache, tables, components, record, limits_memory=False)
        _flush(build)
        seal = seal_of(build)
        with ExitStack() as guard:
            # While this reader is open, no program can begin to write to the file that is about to go.
            guard.enter_context(open_previous(warehouse))
            if _identity(target) != copied:
                raise Refusal(f"Another program changed {warehouse} during the run. Its changes are kept: run again.")
            if copied:
                _copy_access(target, build)
            if sys.platform == "win32":
                guard.close()
            _replace(build, target)
    except (OSError, duckdb.IOException, duckdb.FatalException, duckdb.TransactionException) as error:
        said = error.strerror if isinstance(error, OSError) else str(error).splitlines()[0]
        raise Refusal(
            f"{warehouse} could not be written: {said}. {UNCHANGED} "
            "A run needs free space for a second copy of the warehouse, in the same folder."
        ) from None
    finally:
        _clear_build(warehouse)
    with suppress(OSError):  # Windows and some shares cannot flush a folder.
        _flush(target.parent, os.O_RDONLY)
    remember_contents(cache, seal, tables)
    return publication


def _build(
    warehouse: Path,
    cache: Cache,
    tables: Tables,
    components: Future[list[Part]],
    record: RunRecord,
    limits_memory: bool,
) -> Publication:
    build, held = beside(warehouse, "building"), None
    with open_previous(warehouse) as previous:
        if previous is not None:
            shutil.copyfile(warehouse, build)
            held = recall_contents(cache, seal_of(warehouse))
    with open_build(build, limits_memory) as connection:
        notices = update_latest(connection, cache, tables, held)
        run_id = record_run(connection, tables, record)
        parts = components.result()
        insert_parts(connection, "rbi_history.components", cache, parts, run_id=[run_id] * len(parts))
        compact_if_due(connection, tables, run_id)
    if _log_of(build).exists():
        raise OSError(0, "DuckDB did not finish writing it")
    return Publication(run_id, notices=tuple(notices))


def _check_path(warehouse: Path) -> None:
    target = warehouse.resolve()
    if target.is_dir():
        raise Refusal(f"{warehouse} is a folder. Give --warehouse a file name, such as {warehouse / 'fleet.duckdb'}.")
    if any(sign in part for part in target.parent.parts[1:] for sign in "?\\"):
        raise Refusal(
            f"{warehouse}: DuckDB cannot write in a folder whose path has a question mark or a backslash in a name. "
            "Give another path with --warehouse."
        )
    if (database := target.name.lstrip(".").partition(".")[0].lower()) in SCHEMAS:
        raise Refusal(
            f"{warehouse}: DuckDB would confuse a file of this name with the warehouse's schema `{database}`. "
            "Give another name with --warehouse."
        )


def _replace(build: Path, target: Path) -> None:
    try:
        build.replace(target)
    except PermissionError:
        raise Refusal(
            f"{target} could not be replaced: Windows does not replace a file that is open. {UNCHANGED} Close whatever "
            "has it open (Power BI, Excel, DBeaver, a DuckDB shell, a notebook or a dashboard's server) and run again."
        ) from None


def _copy_access(target: Path, build: Path) -> None:
    """Whoever could read the old file can read the new one."""
    status = target.stat()
    if sys.platform != "win32":
        for owner, group in ((-1, status.st_gid), (status.st_uid, -1)):
            with suppress(OSError):
                os.chown(build, owner, group)
    with suppress(OSError):
        shutil.copymode(target, build)


def _identity(path: Path) -> tuple[int, int, int] | None:
    if not path.exists():
        return None
    status = path.stat()
    return status.st_ino, status.st_size, status.st_mtime_ns


def _flush(path: Path, mode: int = os.O_RDWR) -> None:
    descriptor = os.open(path, mode)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def _log_of(database: Path) -> Path:
    return database.with_name(f"{database.name}.wal")


def _clear_build(warehouse: Path) -> None:
    build = beside(warehouse, "building")
    for leftover in build.parent.iterdir():
        if leftover.name.startswith(build.name):
            shutil.rmtree(leftover) if leftover.is_dir() else leftover.unlink()
