"""Judge in a second process, which loads Great Expectations while this one assesses.

Loading it takes as long as all the rest of a small run, and a thread would only take turns with the other imports.
"""

import atexit
import gc
import multiprocessing
import os
import signal
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager, suppress
from functools import cache
from importlib import import_module, util
from pathlib import Path
from threading import Thread
from types import ModuleType

from pipelines.gate.outcome import Evidence, Outcome, Rule

# A user's `random.py` in the working folder must not be imported, and a killed run must leave no warnings behind.
HELPER_ENVIRONMENT = {"PYTHONSAFEPATH": "1", "PYTHONWARNINGS": "ignore"}
# Great Expectations and pandas load these if they can. Without them the helper is 60 MB smaller.
NOT_NEEDED = ("pyarrow", "sqlalchemy")


@cache
def start_helper() -> ProcessPoolExecutor | None:
    """One for the life of this process. None where the system allows no such process."""
    with suppress(OSError, NotImplementedError), _clean_start():
        helper = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), initializer=_prepare_helper)
        helper.submit(os.getpid)  # The process starts with the first call.
        return helper
    return None


def judge_in_helper(rules: Sequence[Rule], evidence: Evidence) -> list[Outcome]:
    """Without a helper, or if it fails, the judging is done here, where an error can be seen."""
    if start_helper.cache_info().currsize and (helper := start_helper()):
        try:
            return helper.submit(_judge, rules, evidence).result()
        except Exception:
            helper.shutdown(wait=False)
            start_helper.cache_clear()
    return _judge(rules, evidence)


def _judge(rules: Sequence[Rule], evidence: Evidence) -> list[Outcome]:
    from pipelines.gate.judge import judge

    return judge(rules, evidence)


@contextmanager
def _clean_start() -> Iterator[None]:
    """A spawned process runs its parent's main script again, and that script may have no main guard. So hide it."""
    main = sys.modules["__main__"]
    added = {name: value for name, value in HELPER_ENVIRONMENT.items() if name not in os.environ}
    sys.modules["__main__"] = ModuleType("__main__")
    os.environ.update(added)
    try:
        yield
    finally:
        sys.modules["__main__"] = main
        for name in added:
            del os.environ[name]


def _prepare_helper() -> None:
    """The terminal and Ctrl-C are the parent's business."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with Path(os.devnull).open("wb") as nowhere:
        os.dup2(nowhere.fileno(), 1)
        os.dup2(nowhere.fileno(), 2)
    # The parent waits for this process to end. A run that is refused early must wait for neither loading nor tidying.
    atexit.register(os._exit, 0)
    sys.modules.update(dict.fromkeys(NOT_NEEDED))  # type: ignore[arg-type]
    Thread(target=_end_with_parent, daemon=True).start()
    Thread(target=_load, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)


def _load() -> None:
    """A third of the import's time and memory would go on libraries that none of our expectations uses."""
    gc.disable()
    for optional in ("sqlalchemy", "pyarrow"):
        sys.modules.setdefault(optional, None)  # type: ignore[arg-type]
    _import_when_first_used("scipy.stats")
    import_module("pipelines.gate.judge")
    gc.freeze()
    gc.enable()


def _import_when_first_used(name: str) -> None:
    spec = util.find_spec(name)
    if spec and spec.loader and name not in sys.modules:
        spec.loader = util.LazyLoader(spec.loader)
        module = sys.modules[name] = util.module_from_spec(spec)
        spec.loader.exec_module(module)
        package, _, attribute = name.rpartition(".")
        setattr(sys.modules[package], attribute, module)
