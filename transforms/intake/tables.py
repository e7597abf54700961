"""Input tables once pandera has judged them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import polars as pl

from transforms.findings.rows import FINDING_SCHEMA
from transforms.registry.inputs import INPUT_TABLES
from transforms.registry.model import Table


@dataclass(frozen=True)
class Validated:
    """A missing required cell, or an unreadable or impossible one, is null and is listed in its row's `faulty`.

    Blank cells hold their column's `default`, except in the register, whose blanks are filled and judged later.
    `size_faults` are the findings about the register's sizes: whether those are errors is not yet known.
    """

    tables: Mapping[str, pl.DataFrame]
    size_faults: pl.DataFrame = field(default_factory=FINDING_SCHEMA.to_frame)

    @classmethod
    def of(cls, pieces: Mapping[str, Sequence[pl.DataFrame]]) -> "Validated":
        """From each table's pieces. A table that is not given is empty."""
        return cls({name: whole(table, pieces.get(name, ())) for name, table in INPUT_TABLES.items()})

    @cached_property
    def accepted(self) -> dict[str, pl.DataFrame]:
        return {name: accepted_rows(INPUT_TABLES[name], rows) for name, rows in self.tables.items()}

    @cached_property
    def set_aside(self) -> dict[str, pl.DataFrame]:
        return {name: set_aside_rows(INPUT_TABLES[name], rows) for name, rows in self.tables.items()}


def whole(table: Table, pieces: Sequence[pl.DataFrame]) -> pl.DataFrame:
    """The pieces as one frame, with all the table's columns. Those that no piece fills take no memory."""
    filled = [piece[[c.name for c in piece if c.null_count() < piece.height]] for piece in pieces if piece.height]
    if not filled:
        return table.schema.to_frame()
    rows = pl.concat(filled, how="diagonal").rechunk()
    return rows.select(
        pl.col(name) if name in rows.columns else pl.lit(None, dtype).alias(name)
        for name, dtype in table.schema.items()
    )


def accepted_rows(table: Table, rows: pl.DataFrame) -> pl.DataFrame:
    return rows.filter(~_IS_FAULTY) if _sets_rows_aside(table, rows) else rows


def set_aside_rows(table: Table, rows: pl.DataFrame) -> pl.DataFrame:
    return rows.filter(_IS_FAULTY) if _sets_rows_aside(table, rows) else rows.clear()


_IS_FAULTY = (pl.col("faulty").list.len() > 0).fill_null(False)


def _sets_rows_aside(table: Table, rows: pl.DataFrame) -> bool:
    return not table.keeps_faulty_rows and rows["faulty"].null_count() < rows.height
