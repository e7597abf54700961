"""When two ids are the same id."""

import polars as pl


def match_key(ids: pl.Expr) -> pl.Expr:
    """Ids match whatever their letter case and outer spaces."""
    return ids.cast(pl.String).str.strip_chars().str.to_lowercase()


def plain_cml_id(ids: pl.Expr) -> pl.Expr:
    """All-digit CML ids are numbers: 001 is 1."""
    return ids.cast(pl.String).str.strip_chars().str.replace(r"^0+([0-9]+)$", "${1}")
