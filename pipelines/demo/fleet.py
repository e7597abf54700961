"""Write a synthetic fleet as an input folder."""

from pathlib import Path

import polars as pl

from pipelines.demo.faults import spoil_inspections, spoil_register, spoil_survey
from pipelines.demo.recipe import Recipe
from pipelines.demo.register import build_components, register_of
from pipelines.demo.sites import SITES, settings_text
from pipelines.demo.surveys import inspection_records, place_cmls, read_cmls
from transforms.settings import SETTINGS_FILE

# Well within the size of file that a run accepts.
ROWS_PER_FILE = 1_000_000


def _write_table(rows: pl.DataFrame, folder: Path, name: str, rows_per_file: int = ROWS_PER_FILE) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for number, part in enumerate(rows.iter_slices(rows_per_file), start=1):
        part.write_csv(folder / (f"{name}.csv" if number == 1 else f"{name}-{number}.csv"))


def _write_surveys(folder: Path, components: pl.DataFrame, recipe: Recipe) -> None:
    cmls = place_cmls(components, recipe)
    for campaign in range(1, recipe.campaigns + 1):
        readings = read_cmls(cmls, recipe, campaign)
        for site in SITES:
            rows = readings.filter(site=site)
            if recipe.field_faults and not rows.is_empty():
                rows = spoil_survey(rows, recipe, campaign, site)
            _write_table(rows.drop("site", "is_missed"), folder / "thickness" / f"campaign-{campaign}", site.lower())


def write_fleet(folder: Path, recipe: Recipe) -> pl.DataFrame:
    """Writes the settings, register, surveys and inspections. Returns the register, without its mistakes."""
    components = build_components(recipe)
    register = register_of(components, recipe)
    as_kept = spoil_register(register, recipe) if recipe.field_faults else register
    # A row of the register is about ten times as long as a reading.
    _write_table(as_kept, folder, "components", ROWS_PER_FILE // 4)
    records = inspection_records(components, recipe)
    _write_table(spoil_inspections(records, recipe) if recipe.field_faults else records, folder, "inspections")
    _write_surveys(folder, components, recipe)
    (folder / SETTINGS_FILE).write_text(settings_text(recipe), encoding="utf-8")
    return register
