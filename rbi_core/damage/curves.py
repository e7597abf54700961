"""Tables read as curves: linear between their rows, and holding their end values beyond them."""

from collections.abc import Sequence

import numpy as np
import polars as pl
from numpy.typing import NDArray

from rbi_core.damage.mechanism import FallingStretch


class Curves:
    """A table's curves of `value` along one column, one for each combination of `keys`."""

    def __init__(self, table: pl.DataFrame, along: str, value: str, keys: Sequence[str] = ()) -> None:
        points = table.drop_nulls([along, value]).sort(along).with_columns(curve_name=_name([*map(pl.col, keys)]))
        curves = points.partition_by("curve_name")
        self._names = [curve["curve_name"][0] for curve in curves]
        self._knots = np.unique(points[along].to_numpy()).astype(float)
        # On shared knots, one search serves every curve.
        values = [np.interp(self._knots, curve[along].to_numpy(), curve[value].to_numpy()) for curve in curves]
        self._values = np.array(values, dtype=float).reshape(len(curves), len(self._knots))
        self._slopes = np.zeros_like(self._values)
        self._slopes[:, :-1] = np.diff(self._values) / np.diff(self._knots)

    def number(self, *keys: pl.Expr) -> pl.Expr:
        """The number of the curve for these keys; null if the table has none."""
        return _name(keys).replace_strict(self._names, range(len(self._names)), default=None, return_dtype=pl.UInt32)

    def at(self, position: pl.Expr, number: pl.Expr | int = 0) -> pl.Expr:
        if not self._names:
            return position * pl.lit(None, pl.Float64)
        held = position.cast(pl.Float64).clip(float(self._knots[0]), float(self._knots[-1]))
        segment = _listed(self._knots[1:]).search_sorted(held, side="right")
        cell = segment + number * len(self._knots)
        beyond_knot = held - _listed(self._knots).gather(segment)
        return _listed(self._values).gather(cell) + _listed(self._slopes).gather(cell) * beyond_knot

    def falling_stretch(self, along: str, number: pl.Expr) -> FallingStretch | None:
        """The stretch that holds every fall of a curve; None if all of them only rise."""
        falls = self._slopes < 0
        if not falls.any():
            return None
        starts = np.where(falls, self._knots, np.inf).min(axis=1)
        ends = np.where(falls, np.roll(self._knots, -1), -np.inf).max(axis=1)
        return FallingStretch(along, _listed(starts).gather(number), _listed(ends).gather(number))


def on_surface(table: pl.DataFrame, value: str, **axes: pl.Expr) -> pl.Expr:
    """Bilinear reading of a table with two axes, given by their headers."""
    (across, across_position), (along, along_position) = axes.items()
    levels = table[across].drop_nulls().unique().sort()
    numbered = table.with_columns(level=pl.col(across).rank("dense") - 1)
    curves = Curves(numbered, along, value, ["level"])
    level = Curves(numbered.unique("level"), across, "level").at(across_position)
    lower = level.floor().cast(pl.UInt32)
    numbers = pl.select(curves.number(pl.int_range(len(levels) + 1).clip(upper_bound=len(levels) - 1))).to_series()
    at_lower = curves.at(along_position, pl.lit(numbers).gather(lower))
    at_upper = curves.at(along_position, pl.lit(numbers).gather(lower + 1))
    return at_lower * (1 - (level - lower)) + at_upper * (level - lower)


def _name(keys: Sequence[pl.Expr]) -> pl.Expr:
    return pl.concat_str(keys, separator="|") if keys else pl.lit("")


def _listed(values: NDArray[np.float64]) -> pl.Expr:
    return pl.lit(pl.Series(values.ravel()))
