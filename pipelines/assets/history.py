"""What the records say of each shard. Nothing here depends on today, so a new day reuses all of it."""

from datetime import date

import polars as pl

from pipelines.assets.run import Run
from pipelines.assets.step import Made, step, summary
from pipelines.cli.terminal import counted
from pipelines.store.io_manager import Stored
from pipelines.store.parts import Part, joined_up, row_count
from transforms.fleet.routing import route
from transforms.inspections.shard import grade_shard
from transforms.thickness.shard import measure_shard

LARGE_PART_ROWS = 2_000_000
DESCRIBED = {
    "candidate_walls": "One row per component: its governing CML, and the others that may give a larger damage factor.",
    "history": "The findings about the readings, and the days on which each component was surveyed.",
}


@step("history", ["reading_values", "reading_sources", "cml_names", "cml_status"], DESCRIBED, after=["contracts"])
def thickness(run: Run, raw_thickness: Stored, raw_cml_aliases: Stored, components: Stored) -> Made:
    """Sort the readings into each CML's series, and measure its rates and remaining life."""
    calls = [
        (rows, raw_cml_aliases.parts, components.parts[shard], last_day, shard)
        for shard, (rows, last_day) in enumerate(_routed(run, "thickness", raw_thickness.parts, components))
    ]
    tables = joined_up(run.tasks.map(measure_shard, calls, "shards"))
    cmls = row_count(tables["cml_status"])
    return Made(tables, f"{counted(cmls, 'CML')} with readings", metadata={"history": summary(tables, cmls)})


@step("history", ["inspection_history"])
def inspections(run: Run, raw_inspections: Stored, components: Stored, history: Stored) -> Made:
    """Grade each inspection, and work out the credit that it earns."""
    calls = [
        (rows, components.parts[shard], history["survey_days"][shard], last_day, run.basis.constants)
        for shard, (rows, last_day) in enumerate(_routed(run, "inspections", raw_inspections.parts, components))
    ]
    tables = joined_up(run.tasks.map(grade_shard, calls, "shards"))
    return Made(tables, counted(row_count(tables["inspection_history"]), "inspection"))


def _routed(run: Run, table: str, parts: list[Part], components: Stored) -> list[tuple[list[Part], date]]:
    """For each shard, its rows, and the latest of their days that is not after the as-of date.

    That day splits them into past and future just as the as-of date does, and is still the same tomorrow.
    """
    destinations = run.cache.read(components[f"{table}_destinations"])
    shards_of = dict(destinations.group_by("part", maintain_order=True).agg(pl.col("shard").unique().sort()).rows())
    # A file that is all for one shard goes there as it is.
    spread = [number for number, shards in shards_of.items() if len(shards) > 1]
    calls = [(parts[number], *components["places"], shards_of[number]) for number in spread]
    is_large = any(parts[number].rows > LARGE_PART_ROWS for number in spread)
    pieces = dict(zip(spread, run.tasks.map(route, calls, "files routed", alone=is_large), strict=True))
    rows: list[list[Part]] = [[] for _ in components.parts]
    for number, shards in shards_of.items():
        for shard, piece in zip(shards, pieces[number]["rows"] if number in pieces else [parts[number]], strict=True):
            rows[shard].append(piece)
    past = destinations.filter(pl.col("date") <= run.basis.as_of)
    last_days = dict(past.group_by("shard").agg(pl.col("date").max()).rows())
    return [(own, last_days.get(shard, date.min)) for shard, own in enumerate(rows)]
