"""When two ids are the same id."""

import polars as pl

# Every dash but the plain one, and the minus sign.
_OTHER_DASHES = r"[\p{Pd}\u2212&&[^-]]"


def match_key(ids: pl.Expr) -> pl.Expr:
    """Ids match whatever their letter case, outer spaces and kind of dash."""
    return ids.cast(pl.String).str.strip_chars().str.to_lowercase().str.replace_all(_OTHER_DASHES, "-")


def match_text(text: str) -> str:
    """The `match_key` of one id."""
    key: str = pl.select(match_key(pl.lit(text))).item()
    return key


def match_key_sql(column: str) -> str:
    """The `match_key` of a column of the warehouse, whose ids have no outer spaces."""
    return rf"regexp_replace(lower({column}), '[\p{{Pd}}\x{{2212}}]', '-', 'g')"


def plain_cml_id(ids: pl.Expr) -> pl.Expr:
    """All-digit CML ids are numbers: 001 is 1."""
    return ids.cast(pl.String).str.strip_chars().str.replace(r"^0+([0-9]+)$", "${1}")
