"""What the last run had and this one lacks."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

import polars as pl
from duckdb import DuckDBPyConnection

from pipelines.warehouse import last_run
from transforms.ids import match_key

MOST_FILES_NAMED = 20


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
    def refusal(self) -> str:
        lines = [f"Nothing was published: since the last run, {self.in_words}."]
        for label, files in (("Missing files", self.missing_files), ("Files with fewer rows", self.shorter_files)):
            if files:
                more = f", and {len(files) - MOST_FILES_NAMED} more" if len(files) > MOST_FILES_NAMED else ""
                lines.append(f"{label}: {', '.join(files[:MOST_FILES_NAMED])}{more}.")
        return "\n".join([*lines, "Put back what is missing or, if the loss is meant, run again with --accept-shrink."])


def find_losses(
    previous: DuckDBPyConnection | None, tables: Mapping[str, pl.DataFrame], files: Collection[str]
) -> Losses:
    if previous is None or (run := last_run(previous)) is None:
        return Losses()
    old_files = previous.execute("SELECT source_file FROM rbi_history.files WHERE run_id = ?", [run.run_id]).fetchall()
    missing = sorted(name for (name,) in old_files if name not in files)
    shorter = _shorter_files(previous, tables["input_sheets"], missing)
    old_ids = previous.sql("SELECT component_id FROM rbi_history.components WHERE run_id = ?", params=[run.run_id]).pl()
    key = match_key(pl.col("component_id"))
    gone = old_ids.select(key).join(tables["component_risk"].select(key), on="component_id", how="anti")
    fewer_readings = run.readings - tables["reading_values"].height
    readings_lost = max(0, fewer_readings, _readings_gone(previous, tables, [*missing, *shorter]))
    return Losses(run.readings, readings_lost, run.components, gone.height, tuple(missing), tuple(shorter))


def _shorter_files(previous: DuckDBPyConnection, sheets: pl.DataFrame, missing: Collection[str]) -> list[str]:
    before = previous.execute("SELECT source_file, sum(rows_accepted) FROM latest.input_sheets GROUP BY ALL").fetchall()
    now = dict(sheets.group_by("source_file").agg(pl.col("rows_accepted").sum()).iter_rows())
    return sorted(name for name, rows in before if name not in missing and now.get(name, 0) < rows)


def _readings_gone(previous: DuckDBPyConnection, tables: Mapping[str, pl.DataFrame], files: list[str]) -> int:
    """The readings of these files whose CML has none on that date now.

    So a new campaign does not hide the loss of an old one, and a file that was renamed or split loses nothing.
    """
    if not files:
        return 0
    old: pl.DataFrame = previous.sql(
        "SELECT component_id, cml_id, date FROM latest.reading_values JOIN latest.cml_names USING (cml_key) "
        "JOIN latest.reading_sources USING (source_key) WHERE list_contains(?, source_file)",
        params=[files],
    ).pl()
    cml = [match_key(pl.col("component_id")), match_key(pl.col("cml_id"))]
    keyed = old.select(*cml, "date").join(
        tables["cml_names"].select(*cml, "cml_key"), on=["component_id", "cml_id"], how="left"
    )
    return keyed.join(tables["reading_values"].select("cml_key", "date"), on=["cml_key", "date"], how="anti").height
