"""Give renumbered CMLs their present ids."""

from datetime import date

import polars as pl

from transforms.intake.text import quoted
from transforms.registry.ids import match_key, plain_cml_id
from transforms.registry.inputs.thickness import THICKNESS

_KEYS = ["component_key", "cml_key"]


def _keyed(rows: pl.DataFrame, cml_id: pl.Expr) -> pl.DataFrame:
    return rows.with_columns(component_key=match_key(pl.col("component_id")), cml_key=match_key(plain_cml_id(cml_id)))


def _usable(aliases: pl.DataFrame) -> pl.DataFrame:
    sound = aliases.filter(pl.col("faulty").is_null()).drop_nulls(["component_id", "old_cml_id", "cml_id"])
    return _keyed(sound, pl.col("old_cml_id"))


def alias_conflicts(aliases: pl.DataFrame) -> list[str]:
    """One old id may have several new ones only if each has a `before` date of its own."""
    if aliases.is_empty():
        return []
    new_id = match_key(plain_cml_id(pl.col("cml_id")))
    is_undated = pl.col("before").is_null().any().over(_KEYS) & (new_id.n_unique().over(_KEYS) > 1)
    conflicting = _usable(aliases).filter(is_undated | (new_id.n_unique().over(*_KEYS, "before") > 1))
    refusals = []
    for rows in conflicting.partition_by(_KEYS):
        first = rows.row(0, named=True)
        claims = rows.select("cml_id", "source_file", "source_row").rows()
        refusals.append(
            f"{first['source_file']}: the cml_aliases conflict. CML {quoted(first['old_cml_id'])} of "
            f"{quoted(first['component_id'])} becomes "
            + " and ".join(f"{quoted(new)} ({file}, row {row})" for new, file, row in claims)
            + ". Keep one of them, or give each its own `before` date."
        )
    return refusals


def renamed(readings: pl.DataFrame, aliases: pl.DataFrame) -> pl.DataFrame:
    """Each reading is renamed at most once: by the alias with the earliest `before` that is after its date."""
    if aliases.is_empty() or readings.is_empty():
        return readings
    names = ["component_id", "cml_id"]
    cml_id = pl.col("cml_id").cast(pl.String).fill_null(THICKNESS.column("cml_id").default)
    new_ids = _usable(aliases).select(*_KEYS, "before", new_id="cml_id")
    by_spelling = _keyed(readings.select(names).unique(), cml_id).join(new_ids, on=_KEYS)
    changes = (
        readings.select(*names, "date")
        .with_row_index("at")
        .join(by_spelling, on=names, nulls_equal=True)
        .filter(pl.col("before").is_null() | (pl.col("date") < pl.col("before")))
        .sort("at", pl.col("before").fill_null(date.max), "new_id")
        .unique("at", keep="first", maintain_order=True)
    )
    cml_ids = readings["cml_id"].cast(pl.String).scatter(changes["at"], changes["new_id"])
    return readings.with_columns(cml_ids.cast(readings.schema["cml_id"]))
