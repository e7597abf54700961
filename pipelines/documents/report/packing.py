"""Frames as text that can sit inside a page's script element."""

import base64
import gzip
from collections.abc import Mapping

import polars as pl

# Up to this size the data stays plain JSON, which any text tool can search.
PLAIN_BYTES = 200_000
SIGNIFICANT_DIGITS = 6


def pack(tables: Mapping[str, pl.DataFrame]) -> str:
    """The tables as `{table: {column: [values]}}`: plain JSON if that is short, else gzip in base64."""
    members = ",".join(f'"{name}":{_columns_json(frame)}' for name, frame in tables.items())
    text = f"{{{members}}}"
    if len(text) <= PLAIN_BYTES:
        # With no `<` left, no value can close the script element or open a comment in it.
        return text.replace("<", "\\u003c")
    return base64.b64encode(gzip.compress(text.encode(), compresslevel=6, mtime=0)).decode()


def _columns_json(frame: pl.DataFrame) -> str:
    # Float32 prints a rounded number without a tail of binary noise.
    short = frame.with_columns(pl.col(pl.Float64).round_sig_figs(SIGNIFICANT_DIGITS).cast(pl.Float32))
    return short.select(pl.all().implode()).write_ndjson().strip()
