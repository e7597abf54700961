"""What the last run had and this one lacks."""

from collections.abc import Collection
from dataclasses import dataclass

import polars as pl
from duckdb import DuckDBPyConnection

from pipelines.gate.outcome import Evidence
from pipelines.gate.rules import MOST_LOST_PCT
from pipelines.store.cache import Cache
from pipelines.store.parts import Part, Tables, row_count
from pipelines.warehouse import last_run
from transforms.registry.ids import match_key

MOST_FILES_NAMED = 20
READINGS_OF_FILES = (
    "FROM latest.reading_values WHERE source_key IN "
    "(SELECT source_key FROM latest.reading_sources WHERE list_contains($files, source_file))"
)


@dataclass(frozen=True)
class Losses:
    readings_before: int = 0
    readings_lost: int = 0
    components_before: int = 0
    components_lost: int = 0
    missing_files: tuple[str, ...] = ()
    shorter_files: tuple[str, ...] = ()

    @property
    def readings_pct(self) -> float:
        return 100 * self.readings_lost / max(self.readings_before, 1)

    @property
    def components_pct(self) -> float:
        return 100 * self.components_lost / max(self.components_before, 1)

    @property
    def in_words(self) -> str:
        return (
            f"{self.readings_lost:,} of {self.readings_before:,} readings ({self.readings_pct:.1f} %) and "
            f"{self.components_lost:,} of {self.components_before:,} components ({self.components_pct:.1f} %) have gone"
        )

    @property
    def evidence(self) -> Evidence:
        counts = {
            "readings_lost": [self.readings_lost],
            "readings_may_go": [self.readings_before * MOST_LOST_PCT // 100],
            "components_lost": [self.components_lost],
            "components_may_go": [self.components_before * MOST_LOST_PCT // 100],
        }
        return {"losses": {"subject": [self.in_words], **counts}}

    @property
    def refusal(self) -> str:
        lines = [f"Nothing was published: since the last run, {self.in_words}."]
        for label, files in (("Missing files", self.missing_files), ("Files with fewer rows", self.shorter_files)):
            if files:
                more = f", and {len(files) - MOST_FILES_NAMED} more" if len(files) > MOST_FILES_NAMED else ""
                lines.append(f"{label}: {', '.join(files[:MOST_FILES_NAMED])}{more}.")
        return "\n".join([*lines, "Put back what is missing or, if the loss is meant, run again with --accept-shrink."])


def find_losses(
    previous: DuckDBPyConnection | None, cache: Cache, tables: Tables, ids: list[Part], files: Collection[str]
) -> Losses:
    """`ids` has the `match` key of each component. No reading is read unless a file has gone or shrunk."""
    if previous is None or (run := last_run(previous)) is None:
        return Losses()
    old_files = previous.execute("SELECT source_file FROM rbi_history.files WHERE run_id = ?", [run.run_id]).fetchall()
    missing = sorted({name for (name,) in old_files}.difference(files))
    shorter = _shorter_files(previous, cache.read(tables["input_sheets"], "source_file", "rows_accepted"), {*missing})
    # Ids can change in a file that keeps its length, so they are always compared.
    old_ids = previous.sql("SELECT component_id FROM rbi_history.components WHERE run_id = ?", params=[run.run_id]).pl()
    gone = old_ids.select(match=match_key(pl.col("component_id"))).join(cache.read(ids, "match"), "match", "anti")
    fewer_readings = run.readings - row_count(tables["reading_values"])
    readings_lost = max(0, fewer_readings, _readings_gone(previous, cache, tables, [*missing, *shorter]))
    return Losses(run.readings, readings_lost, run.components, gone.height, tuple(missing), tuple(shorter))


def _shorter_files(previous: DuckDBPyConnection, sheets: pl.DataFrame, missing: Collection[str]) -> list[str]:
    before = previous.execute("SELECT source_file, sum(rows_accepted) FROM latest.input_sheets GROUP BY ALL").fetchall()
    now = dict(sheets.group_by("source_file").agg(pl.col("rows_accepted").sum()).iter_rows())
    return sorted(name for name, rows in before if name not in missing and now.get(name, 0) < rows)


def _readings_gone(previous: DuckDBPyConnection, cache: Cache, tables: Tables, files: list[str]) -> int:
    """The readings of these files whose CML has none on that date now. They are sought one shard at a time.

    So a new campaign does not hide the loss of an old one, and a file that was renamed or split loses nothing.
    """
    if not files:
        return 0
    counts: pl.DataFrame = previous.sql(
        f"SELECT component_id, count(*) AS readings FROM (SELECT cml_key {READINGS_OF_FILES}) "
        "JOIN latest.cml_names USING (cml_key) GROUP BY ALL",
        params={"files": files},
    ).pl()
    gone = int(counts["readings"].sum())
    counts = counts.with_columns(match=match_key(pl.col("component_id")))
    for names, readings in zip(tables["cml_names"], tables["reading_values"], strict=True) if gone else ():
        cmls = cache.read([names])
        here = cmls.select(match=match_key(pl.col("component_id").unique()))
        if owners := counts.join(here, "match", "semi")["component_id"].to_list():
            gone -= _readings_kept(previous, files, owners, cmls, cache.read([readings], "cml_key", "date"))
    return gone


def _readings_kept(
    previous: DuckDBPyConnection, files: list[str], owners: list[str], cmls: pl.DataFrame, readings: pl.DataFrame
) -> int:
    """`owners` are the shard's components, as the last run spelt them."""
    old_cmls = "FROM latest.cml_names WHERE component_id IN (SELECT unnest($owners))"
    names: pl.DataFrame = previous.sql(
        f"SELECT cml_key, component_id, cml_id {old_cmls}", params={"owners": owners}
    ).pl()
    old: pl.DataFrame = previous.sql(
        f"SELECT cml_key AS old_key, date {READINGS_OF_FILES} AND cml_key IN (SELECT cml_key {old_cmls})",
        params={"files": files, "owners": owners},
    ).pl()
    cml = match_key(pl.col("component_id", "cml_id"))
    keys = names.select(cml, old_key="cml_key").join(cmls.select(cml, "cml_key"), ["component_id", "cml_id"])
    return old.join(keys.select("old_key", "cml_key"), "old_key").join(readings, ["cml_key", "date"], "semi").height
