"""The synthetic fleets that are timed: ten CMLs a component, each read in five campaigns."""

import shutil
from datetime import date
from pathlib import Path

import polars as pl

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


def resurvey_one_unit(folder: Path) -> Path:
    """Read again, on the as-of date, the hundredth of the fleet that comes first by site and unit. Gives the file."""
    register = pl.read_csv(folder / "components*.csv", infer_schema=False)
    unit = register.sort("site", "unit", "component_id").head(register.height // 100).select("component_id")
    last = pl.read_csv(folder / "thickness" / "campaign-5" / "*.csv", infer_schema=False).join(unit, on="component_id")
    thinner_mm = (pl.col("thickness_mm").cast(pl.Float64) - 0.02).round(2)
    last.with_columns(thinner_mm, date=AS_OF).write_csv(file := folder / "thickness" / "resurvey.csv")
    return file


def fleet_of_workbooks(count: int) -> tuple[Path, Path]:
    """A workbook of readings for each component. Gives the folder, and the last workbook, which is left outside it."""
    folder = synthetic_fleet(count)
    readings = pl.read_csv(
        folder / "thickness" / "*" / "*.csv", schema_overrides={"cml_id": pl.String, "date": pl.Date}
    )
    shutil.rmtree(folder / "thickness")
    (folder / "thickness").mkdir()
    for number, rows in enumerate(readings.partition_by("component_id"), start=1):
        rows.write_excel((folder / "thickness" if number < count else WORK) / f"{number}.xlsx")
    return folder, WORK / f"{count}.xlsx"
