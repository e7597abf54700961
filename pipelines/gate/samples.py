"""A sample is a real cell that decides a rule for its whole column: if the samples pass, every row would."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import polars as pl

# How many rows of a part are picked where any row might be the bad one. The likeliest come first.
SUSPECTS = 10


class Sample(NamedTuple):
    # The table of the evidence that it goes to.
    evidence: str
    # Its row, table and column, for a message.
    subject: str
    text: str | None = None
    number: float | None = None
    # What the number is held against.
    least: float | None = None
    most: float | None = None
    expected: float | None = None


SCHEMA = pl.Schema({name: pl.String if place < 3 else pl.Float64 for place, name in enumerate(Sample._fields)})


def as_output(samples: Iterable[Sample]) -> dict[str, pl.DataFrame]:
    return {"samples": pl.DataFrame(list(samples), SCHEMA, orient="row")}


def suspects(rows: pl.DataFrame, is_suspect: pl.Expr) -> pl.DataFrame:
    """The first few suspect rows, made up with others, so that a rule is never met for want of rows to judge."""
    marks = rows.select(is_suspect).to_series()
    return rows[pl.concat([marks.arg_true().head(SUSPECTS), (~marks).arg_true().head(SUSPECTS)]).head(SUSPECTS)]


def commonest(rows: pl.DataFrame, key: Sequence[str]) -> pl.DataFrame:
    """Two rows of each of the first few keys that repeat. If none does, the first rows."""
    # Unequal hashes prove unequal keys, and are much cheaper to compare.
    if rows.select(key).hash_rows().n_unique() == rows.height:
        return rows.head(SUSPECTS)
    repeated = rows.filter(pl.len().over(key) > 1, pl.int_range(pl.len()).over(key) < 2)
    return repeated.sort(key, maintain_order=True).head(SUSPECTS)


def stacked(parts: Sequence[pl.DataFrame]) -> pl.DataFrame:
    """Parts may hold the same text in different types."""
    if len(parts) == 1:
        return parts[0]
    as_text = (pl.selectors.categorical() | pl.selectors.enum()).cast(pl.String)
    return pl.concat((part.with_columns(as_text) for part in parts), how="vertical_relaxed")
