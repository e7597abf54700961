"""The tables that say where each filled register cell came from, and which cells are still wanted."""

import polars as pl

from rbi_core.doubts import ASSUMED, BAD, INCOMPLETE, MISSING
from transforms.fleet.derived import SIZES
from transforms.fleet.filling import CELLS, Register
from transforms.settings.model import AssessmentSettings


def site_keys_taken(fleet: pl.DataFrame, components: pl.DataFrame) -> pl.DataFrame:
    """The record of the cells that are blank in `fleet`, and hold their site's setting in `components`."""
    keys = [name for name in AssessmentSettings.model_fields if name in CELLS]
    return Register(fleet.select("match", "faulty", *keys)).fill("site_key", components.select(keys)).filled


def filled_cells(filled: pl.DataFrame, doubts: pl.DataFrame, components: pl.DataFrame) -> pl.DataFrame:
    """Add to the record the built-in values that brought a warning."""
    registered = components.filter("in_register").select("component_key", "match")
    built_in = (
        doubts.filter(pl.col("code") == ASSUMED, pl.col("column").is_in(CELLS), pl.col("value").is_not_null())
        .unique(["component_key", "column"], keep="first", maintain_order=True)
        .select("component_key", "value", register_column="column", origin=pl.lit("built_in"))
        .join(registered, on="component_key")
    )
    cells = pl.concat([filled.join(registered, on="match"), built_in], how="diagonal").drop("match", "basis")
    return cells.unique(["component_key", "register_column"], keep="first").sort("component_key", "register_column")


def register_gaps(components: pl.DataFrame, doubts: pl.DataFrame, missing_cells: pl.DataFrame) -> pl.DataFrame:
    """Each cell that keeps a component incomplete. `missing_cells` are the required ones that are merely blank."""
    cell = ["component_key", "column"]
    blank = missing_cells.select(cell)
    faulty = components.select("component_key", column="faulty").explode("column").drop_nulls()
    faulty = pl.concat([faulty.join(blank, on=cell, how="anti"), doubts.filter(code=BAD).select(cell)])
    lacking = pl.concat([blank, doubts.filter(pl.col("code").is_in([MISSING, INCOMPLETE])).select(cell)])
    gaps = pl.concat([faulty.with_columns(is_blank=False), lacking.with_columns(is_blank=True)])
    # Giving the wall or the mass itself does as well as mending the size.
    gaps = gaps.filter(pl.col("column").is_in(CELLS), ~pl.col("column").is_in(SIZES))
    return gaps.unique(cell, keep="first").sort(cell).rename({"column": "column_name"})
