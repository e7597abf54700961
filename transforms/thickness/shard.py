"""The task that measures one shard's walls."""

from datetime import date

import polars as pl

from transforms.findings.results import Results
from transforms.fleet.keys import with_component_ids
from transforms.intake.tables import accepted_rows, set_aside_rows, whole
from transforms.registry.inputs import INPUT_TABLES
from transforms.thickness.aliases import renamed
from transforms.thickness.walls import Walls, assess_walls

# The keys of readings are numbered within their shard, so that a new file changes no other shard's.
KEYS_PER_SHARD = 2**32


def measure_shard(
    readings: list[pl.DataFrame], aliases: list[pl.DataFrame], components: pl.DataFrame, last_day: date, shard: int
) -> dict[str, pl.DataFrame]:
    """Readings after `last_day` are not used."""
    return wall_tables(measure_walls(readings, aliases, components, last_day, keep_workings=False), components, shard)


def wall_tables(walls: Walls, components: pl.DataFrame, shard: int) -> dict[str, pl.DataFrame]:
    keys = pl.selectors.by_name("cml_key", "source_key", require_all=False).cast(pl.Int64) + shard * KEYS_PER_SHARD
    tables = {
        name: with_component_ids(rows, components).with_columns(keys) for name, rows in walls.results.tables.items()
    }
    tables |= {"candidate_walls": walls.governing, "survey_days": walls.survey_days}
    return Results(tables, walls.results.findings).stored()


def measure_walls(
    readings: list[pl.DataFrame],
    aliases: list[pl.DataFrame],
    components: pl.DataFrame,
    last_day: date,
    keep_workings: bool,
) -> Walls:
    table = INPUT_TABLES["thickness"]
    rows = renamed(whole(table, readings), whole(INPUT_TABLES["cml_aliases"], aliases))
    readings.clear()  # So that they are not held twice.
    return assess_walls(accepted_rows(table, rows), set_aside_rows(table, rows), components, last_day, keep_workings)
