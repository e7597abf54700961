"""Write the demo into a folder and its warehouse, at no risk to anything of the user's."""

import hashlib
import json
import shutil
import tempfile
from pathlib import Path

from pipelines.demo import lopa_study, terminal
from pipelines.demo.fleet import write_fleet
from pipelines.demo.recipe import Recipe
from pipelines.demo.sites import SITES
from pipelines.warehouse import open_warehouse
from transforms.findings.refusal import Refusal
from transforms.intake.folder import input_files

# The hash of each file as the demo wrote it. A run passes over dot files.
MANIFEST = ".rbi-demo.json"


def _files(folder: Path) -> list[str]:
    return [path.relative_to(folder).as_posix() for path in input_files(folder)] if folder.exists() else []


def _hash(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def _written_before(folder: Path) -> dict[str, str] | None:
    try:
        manifest = json.loads((folder / MANIFEST).read_text(encoding="utf-8"))
    except (OSError, ValueError):
        return None
    return manifest if isinstance(manifest, dict) else None


def _place(staged: Path, folder: Path) -> list[str]:
    fresh, before = {name: _hash(staged / name) for name in _files(staged)}, _written_before(folder)
    files = _files(folder)
    present = {name: _hash(folder / name) for name in files if name in fresh}
    stale = [name for name in fresh if present.get(name) != fresh[name]]
    if before is None:
        if others := [name for name in files if name not in fresh or name in stale]:
            raise Refusal(
                f"{folder} holds files that the demo did not write, such as {others[0]}. Nothing was changed. "
                "Give a new or empty folder: rbi demo DIR"
            )
    elif edited := [name for name in stale if name in present and present[name] != before.get(name)]:
        return edited
    for name in stale:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(staged / name, folder / name)
    (folder / MANIFEST).write_text(json.dumps(fresh, indent=1), encoding="utf-8")
    return []


def write_demo(folder: Path, recipe: Recipe) -> list[str]:
    """Returns the demo's files that the user has edited. If there are any, nothing is written."""
    try:
        with tempfile.TemporaryDirectory() as scratch:
            staged = Path(scratch)
            register = write_fleet(staged, recipe)
            lopa_study.write(staged, register)
            terminal.write(staged, register)
            return _place(staged, folder)
    except OSError as error:
        raise Refusal(f"The demo cannot be written to {folder}: {error.strerror}. Give another folder.") from None


def refuse_real_warehouse(warehouse: Path) -> None:
    """Synthetic results must never replace a real fleet's, nor enter its history."""
    if not warehouse.exists():
        return
    with open_warehouse(warehouse) as connection:
        sites = {site for (site,) in connection.execute("SELECT DISTINCT site FROM component_risk").fetchall()}
    # A mistyped id in a survey is a component of the default site.
    if sites - {"default", None} != set(SITES):
        raise Refusal(
            f"{warehouse} holds another fleet than the demo's, and was left as it is. "
            "Give the demo a warehouse of its own: rbi demo --warehouse demo.duckdb"
        )
