"""Which files of a folder a run depends on."""

import os
from pathlib import Path

from transforms.findings.refusal import Refusal
from transforms.settings import SETTINGS_FILE

CONSTANTS_FOLDER = "constants"
WAREHOUSE_SUFFIX = ".duckdb"
_WAREHOUSE_MAGIC = b"DUCK"
_SYSTEM_FILES = ("__macosx", "desktop.ini", "thumbs.db", "ehthumbs.db", "$recycle.bin", "system volume information")
_SIDE_SUFFIXES = (".wal", ".lock", ".tmp")


def input_files(folder: Path) -> list[Path]:
    """Every file at any depth, in a fixed order, with rbi.toml and `constants/`.

    Lock files, system files, dot files, dot folders, and any warehouse with its side files are passed over.
    """
    if not folder.is_dir():
        state = "is not a folder" if folder.exists() else "does not exist"
        raise Refusal(f"{folder} {state}. Give the folder that holds the register and the readings.")
    found: list[Path] = []
    visited: set[str] = set()
    for parent, folders, names in os.walk(folder, onerror=_refuse_folder, followlinks=True):
        real = os.path.realpath(parent)
        if real in visited:  # A link back into the tree would otherwise be walked for ever.
            folders.clear()
            continue
        visited.add(real)
        folders[:] = sorted(name for name in folders if not is_passed_over(name))
        paths = (Path(parent, name) for name in names if not is_passed_over(name))
        found += (path for path in paths if _is_input(path))
    return sorted(found, key=lambda path: path.relative_to(folder).as_posix())


def holds_tables(name: str) -> bool:
    """Whether a path within the folder is that of records, and not of the settings or the constants."""
    return name != SETTINGS_FILE and not name.startswith(f"{CONSTANTS_FOLDER}/")


def shown_name(name: str) -> str:
    """A path as messages show it, even if it is not valid Unicode."""
    return os.fsencode(name).decode(errors="backslashreplace")


def is_passed_over(name: str) -> bool:
    folded = name.lower()
    is_warehouse = folded.endswith(WAREHOUSE_SUFFIX) or f"{WAREHOUSE_SUFFIX}." in folded
    return is_warehouse or name.startswith((".", "~$")) or folded in _SYSTEM_FILES


def _is_input(path: Path) -> bool:
    if not path.exists():
        raise Refusal(f"{path}: it is a link to a file that does not exist. Mend the link, or remove it.")
    return path.is_file() and not _is_warehouse(path.with_suffix("") if path.suffix in _SIDE_SUFFIXES else path)


def _is_warehouse(path: Path) -> bool:
    """A warehouse may have any name, but DuckDB marks its first block."""
    try:
        with path.open("rb") as file:
            start = file.read(20)
    except OSError:
        return False
    return start[8:12] == _WAREHOUSE_MAGIC and b"\0" in start[12:]


def _refuse_folder(error: OSError) -> None:
    raise Refusal(f"{error.filename}: the folder cannot be read: {error.strerror}. Mend its permissions.")
