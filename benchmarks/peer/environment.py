"""The peer's own Python environment, and the exchange with it."""

import json
import os
import re
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import polars as pl

from rbi_core.constants import BUILT_IN

PEER, VERSION = "api581-engine", "0.1.4"
ROOT = Path(__file__).parents[2]
WORK = ROOT / "benchmarks" / "work"
ENVIRONMENT = WORK / "peer-environment"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


class PeerUnavailable(Exception):
    """The peer cannot be installed or run here. The message says what to do."""


def _run(*command: str | Path, given: str = "") -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, input=given, capture_output=True, text=True, cwd=ROOT, check=False)


def _succeeds(python: str | Path, code: str) -> bool:
    try:
        return _run(python, "-c", code).returncode == 0
    except OSError:
        return False


def _installed_pythons() -> Iterator[Path]:
    """Those on PATH, then pyenv's, whose shims run only the version that is selected."""
    for folder in map(Path, os.get_exec_path()):
        yield from sorted(path for path in folder.glob("python3*") if re.fullmatch(r"python3(\.\d+|\.exe)?", path.name))
        if folder.name == "shims":
            yield from sorted(folder.parent.glob("versions/3.*/bin/python3"))


def install_peer(python: str | None = None) -> None:
    """Once only, with this Python or the first one found of 3.12 or later."""
    if _succeeds(PYTHON, f"import importlib.metadata as m; assert m.version({PEER!r}) == {VERSION!r}"):
        return
    candidates = [python] if python else _installed_pythons()
    base = next(
        (each for each in candidates if _succeeds(each, "import sys; assert sys.version_info >= (3, 12)")), None
    )
    if base is None:
        raise PeerUnavailable(f"{PEER} needs Python 3.12 or later. Put one on PATH.")
    for step in ((base, "-m", "venv", "--clear", ENVIRONMENT), (PYTHON, "-m", "pip", "install", f"{PEER}=={VERSION}")):
        if (done := _run(*step)).returncode:
            raise PeerUnavailable(f"{PEER} could not be installed:\n{done.stderr.strip()}")


def ask_peer(task: str, components: pl.DataFrame, inspections: pl.DataFrame) -> Any:
    """`inspections` has `component_id`, `mechanism`, `date` and `effectiveness`. Dates travel as day numbers."""
    as_days = pl.col(pl.Date).cast(pl.Int32)
    fluids = {fluid["fluid"]: fluid for fluid in BUILT_IN.table("fluids").to_dicts()}
    rows = {
        row["component_id"]: {**row, "our_fluid": fluids[row["fluid"]], "inspections": []}
        for row in components.with_columns(as_days).to_dicts()
    }
    for component_id, *record in inspections.select("component_id", "mechanism", as_days, "effectiveness").iter_rows():
        rows[component_id]["inspections"].append(record)
    done = _run(PYTHON, "-m", "benchmarks.peer.worker", task, given=json.dumps(list(rows.values())))
    if done.returncode:
        raise RuntimeError(f"The peer failed:\n{done.stderr}")
    return json.loads(done.stdout)
