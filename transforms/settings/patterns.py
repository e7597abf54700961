"""The patterns of rbi.toml: a whole cell, whatever its letter case and spacing, with `*` for any text."""

import polars as pl


def plain_words(text: pl.Expr) -> pl.Expr:
    """In lower case, with one space between words and none outside them."""
    return text.cast(pl.String).str.normalize("NFC").str.replace_all(r"\s+", " ").str.strip_chars().str.to_lowercase()


def matches_pattern(cells: pl.Expr, pattern: str) -> pl.Expr:
    """A blank cell counts as empty text, which `""` and `"*"` match."""
    plain = pl.select(plain_words(pl.lit(pattern))).item()
    whole = ".*".join(map(pl.escape_regex, plain.split("*")))
    return plain_words(cells).fill_null("").str.contains(f"^{whole}$")
