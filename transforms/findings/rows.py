"""Findings: the problems in the input, each tied to the cell that caused it."""

from collections.abc import Iterable
from typing import Literal

import polars as pl

Severity = Literal["error", "warning"]

FINDING_SCHEMA = pl.Schema(
    {
        "severity": pl.String,
        "code": pl.String,
        "source_file": pl.String,
        "source_sheet": pl.String,
        "source_row": pl.Int32,
        "source_column": pl.String,
        "value": pl.String,
        "component_id": pl.String,
        "record_id": pl.String,
        "message": pl.String,
    }
)


def findings_for(
    rows: pl.DataFrame, severity: Severity, code: str, message: str | pl.Expr, **fields: str | pl.Expr | None
) -> pl.DataFrame:
    """One finding for each row.

    A field that is not given comes from the row's column of that name, else is null. A str is literal text.
    """
    given = {"severity": severity, "code": code, "message": message, **fields}

    def value_of(name: str) -> pl.Expr:
        value = given.get(name, pl.col(name) if name in rows.columns else None)
        return value if isinstance(value, pl.Expr) else pl.lit(value)

    if rows.is_empty():
        return FINDING_SCHEMA.to_frame()
    filled = rows.with_columns(value_of(name).cast(dtype).alias(name) for name, dtype in FINDING_SCHEMA.items())
    return filled.select(FINDING_SCHEMA.names())


def all_findings(parts: Iterable[pl.DataFrame]) -> pl.DataFrame:
    return pl.concat([FINDING_SCHEMA.to_frame(), *parts])
