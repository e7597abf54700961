"""The helpers that every subject shares never turn an unknown into a number."""

import math

import polars as pl

from rbi_core.arithmetic import largest, smallest
from rbi_core.bisection import bisect
from rbi_core.tables import look_up

A, B, C = map(pl.col, "abc")
TABLE = pl.DataFrame({"fluid": ["C5", "C5", None, "H2"], "hole": [1, 2, 1, 1], "cost": [10, 20, 30, 40]})


def test_an_unknown_might_be_the_largest_or_the_smallest():
    rows = pl.DataFrame({"a": [1.0, None, 3.0], "b": [2.0, 2.0, 2.0], "c": [0.0, 9.0, None]})
    assert rows.select(most=largest(A, B, C), least=smallest(A, B, C)).rows() == [(2, 0), (None, None), (None, None)]


def test_a_nan_is_not_passed_over_for_a_smaller_number():
    assert math.isnan(pl.select(largest(pl.lit(1.0), pl.lit(math.nan))).item())


def test_a_blank_key_finds_no_row_and_a_repeated_one_the_first():
    found = pl.DataFrame({"a": ["C5", None, "C9"]}).select(look_up(TABLE, "cost", fluid=A)).to_series()
    assert (found.to_list(), found.dtype) == ([10, None, None], pl.Float64)


def test_every_key_must_match():
    rows = pl.DataFrame({"a": ["C5", "H2", None], "b": [2.0, 2.0, 1.0]})
    assert rows.select(look_up(TABLE, pl.col("cost") > 15, fluid=A, hole=B)).to_series().to_list() == [True, None, None]


def test_brackets_of_any_width_close_and_keep_their_order():
    brackets = pl.DataFrame({"key": [900, 5, -3], "passes_at": [0, 4, -50], "fails_at": [4000, 5, 7]})
    closed = bisect(brackets, lambda probes: probes.with_columns(fails=pl.col("step") >= pl.col("key")))
    assert closed.rows() == [(900, 899, 900), (5, 4, 5), (-3, -4, -3)]
