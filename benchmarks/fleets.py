"""The synthetic fleets that are timed: ten CMLs a component, each read in five campaigns."""

import shutil
from datetime import date
from pathlib import Path

from pipelines.demo.fleet import write_fleet
from pipelines.demo.recipe import Recipe

WORK = Path(__file__).parent / "work"
AS_OF = date(2026, 1, 1)
COMPONENTS = 100_000


def synthetic_fleet(components: int, all_columns: bool = False) -> Path:
    folder = WORK / f"fleet-{components}{'-all' if all_columns else ''}"
    shutil.rmtree(folder, ignore_errors=True)
    recipe = Recipe(
        AS_OF.year, components, cmls_per_component=10, campaigns=5, all_columns=all_columns, field_faults=False
    )
    write_fleet(folder, recipe)
    return folder
