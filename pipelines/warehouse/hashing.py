"""A 64-bit hash of each row of a frame.

Hashes are compared across years and releases, so they rest on MD5 and plain integer arithmetic: the hash functions of
polars and DuckDB change between versions. A change to this module makes one run blame every kind of input.
"""

import hashlib
from collections.abc import Iterator

import duckdb
import numpy as np
import polars as pl
from numpy.typing import NDArray

Hashes = NDArray[np.uint64]


def hash_rows(rows: pl.DataFrame) -> Hashes:
    """Blank cells count for nothing, so a column added by a later release leaves the hashes as they were."""
    filled = [column for column in rows if column.null_count() < rows.height]
    total = np.zeros(rows.height, np.uint64)
    for column, bits in zip(filled, _bits([column.drop_nulls() for column in filled]), strict=True):
        hashes = mixed(bits ^ np.uint64(md5_of(column.name)))
        total[column.is_not_null().arg_true().to_numpy() if column.has_nulls() else slice(None)] += hashes
    return mixed(total)


def _bits(columns: list[pl.Series]) -> Iterator[Hashes]:
    """64 bits for each value: a number's own, or the start of a text's MD5, whatever its letter case."""
    columns = [c.list.sort().cast(pl.List(pl.String)).list.join(";") if c.dtype == pl.List else c for c in columns]
    distinct = {c.name: c.unique() for c in columns if c.dtype in (pl.String, pl.Categorical, pl.Enum)}
    hashes = _text_hashes([texts.cast(pl.String) for texts in distinct.values()])
    for column in columns:
        if column.name in distinct:
            yield column.replace_strict(distinct[column.name], next(hashes)).to_numpy()
        elif column.dtype.is_float():
            yield (column.round(9).to_numpy() + 0.0).view(np.uint64)  # Adding 0 turns -0 into 0.
        else:
            yield column.to_physical().cast(pl.Int64).to_numpy().view(np.uint64)


def _text_hashes(parts: list[pl.Series]) -> Iterator[pl.Series]:
    """polars has no MD5, so DuckDB hashes the texts, all in one query."""
    with duckdb.default_connection().cursor() as connection:
        texts = connection.from_arrow(pl.concat(parts).to_frame("text").to_arrow())
        hashes = texts.select("md5_number_lower(lower(text))").pl().to_series()
    for part in parts:
        yield hashes.head(len(part))
        hashes = hashes.slice(len(part))


def md5_of(text: str) -> int:
    return int.from_bytes(hashlib.md5(text.encode(), usedforsecurity=False).digest()[:8])


def mixed(bits: Hashes) -> Hashes:
    """SplitMix64's finaliser, in place: each input bit reaches every output bit."""
    bits ^= bits >> np.uint64(30)
    bits *= np.uint64(0xBF58476D1CE4E5B9)
    bits ^= bits >> np.uint64(27)
    bits *= np.uint64(0x94D049BB133111EB)
    bits ^= bits >> np.uint64(31)
    return bits
