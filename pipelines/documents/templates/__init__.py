"""What `rbi init` writes. It all comes from the registry and the settings' own descriptions."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from pipelines.documents.templates.headings import UnitSystem
from pipelines.documents.templates.settings import settings_template
from pipelines.documents.templates.workbooks import workbook_template
from transforms.findings.refusal import Refusal
from transforms.registry.inputs import INPUT_TABLES
from transforms.settings import SETTINGS_FILE
from transforms.settings.overrides import load_constants

MAIN_TABLES = ("components", "thickness", "inspections")
OTHER_TABLES_FILE = "optional_tables.xlsx"


def write_templates(folder: Path, units: UnitSystem = "si") -> dict[Path, bool]:
    """Each template's path, and whether it was written. One that exists is left as it is."""
    constants = load_constants(folder)
    books = {f"{name}.xlsx": [INPUT_TABLES[name]] for name in MAIN_TABLES}
    books[OTHER_TABLES_FILE] = [table for name, table in INPUT_TABLES.items() if name not in MAIN_TABLES]
    makers: dict[str, Callable[[], bytes]] = {
        name: partial(workbook_template, tables, constants, units) for name, tables in books.items()
    }
    makers[SETTINGS_FILE] = lambda: settings_template(units).encode()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        return {folder / name: _write_new(folder / name, make()) for name, make in makers.items()}
    except (FileExistsError, NotADirectoryError):
        raise Refusal(f"{folder} cannot be made: it, or part of its path, is a file. Give another folder.") from None
    except OSError as error:
        raise Refusal(f"{folder} cannot be written: {error.strerror}. Give another folder.") from None


def _write_new(path: Path, content: bytes) -> bool:
    try:
        file = path.open("xb")
    except FileExistsError:
        return False
    try:
        with file:
            file.write(content)
    except OSError:
        # Half a workbook would stop the next run.
        path.unlink()
        raise
    return True
