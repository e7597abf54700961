"""A calculation as a chain of named steps, each of which knows what it lacks and whether it is from memory.

The frame has a `faulty` list. A step whose name is already a column can be given: a given value wins, and a faulty
one stays null.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise

import polars as pl

from rbi_core.doubts import is_faulty

NEVER = pl.lit(False)
IS_FROM_MEMORY = pl.col("evidence") == "from_memory"


@dataclass(frozen=True)
class TracedStep:
    """A formula whose blanks are traced to their inputs. A `workings.Step` only labels a value for the reader.

    `needs` names the columns and earlier steps that it reads; `needs_if` those that it reads only sometimes.
    """

    name: str
    formula: pl.Expr
    needs: tuple[str, ...] = ()
    needs_if: Mapping[str, pl.Expr] = field(default_factory=dict)
    from_memory: pl.Expr = NEVER


def apply_steps(rows: pl.DataFrame, *steps: TracedStep) -> pl.DataFrame:
    for step in steps:
        value = pl.col(step.name)
        was_given = value.is_not_null() | is_faulty(step.name) if step.name in rows.columns else NEVER
        rows = rows.with_columns(_was_given=was_given, _calculated=step.formula)
        was_given, calculated = pl.col("_was_given"), pl.col("_calculated")
        if rows.schema["_calculated"].is_float():
            calculated = pl.when(calculated.is_finite()).then(calculated)
        chosen = pl.when(was_given).then(value).otherwise(calculated) if step.name in rows.columns else calculated
        rows = rows.with_columns(chosen.alias(step.name))
        rows = rows.with_columns(
            (~was_given & value.is_not_null() & step.from_memory.fill_null(False)).alias(f"{step.name}:memory"),
            pl.when(value.is_null()).then(_blame(step, rows, was_given)).alias(f"{step.name}:lacks"),
        )
    return rows.drop("_was_given", "_calculated", strict=False)


def _blame(step: TracedStep, rows: pl.DataFrame, was_given: pl.Expr) -> pl.Expr:
    def lacking(name: str) -> pl.Expr:
        return lacks(name) if f"{name}:lacks" in rows.columns else pl.when(pl.col(name).is_null()).then(pl.lit(name))

    if not rows[step.name].has_nulls():
        return pl.lit(None, pl.String)
    causes = [lacking(name) for name in step.needs]
    causes += [pl.when(is_needed.fill_null(True)).then(lacking(name)) for name, is_needed in step.needs_if.items()]
    return pl.when(~was_given).then(joined(*causes)).fill_null(step.name)


def lacks(step: str) -> pl.Expr:
    """Where the step is null: the inputs at the root of that, split by `;`."""
    return pl.col(f"{step}:lacks")


def is_from_memory(step: str) -> pl.Expr:
    return pl.col(f"{step}:memory")


def from_memory_names(*steps: str) -> pl.Expr:
    return joined(*(pl.when(is_from_memory(step)).then(pl.lit(step)) for step in steps))


def joined(*names: pl.Expr) -> pl.Expr:
    """The names that are not null, split by `;`. Null if there is none."""
    text = pl.concat_str(pl.lit(None, pl.String), *names, separator=";", ignore_nulls=True)
    return text.replace("", None)


def polynomial(x: pl.Expr, *coefficients: float | pl.Expr) -> pl.Expr:
    """The constant term comes first."""
    value = pl.lit(0.0)
    for coefficient in reversed(coefficients):
        value = value * x + coefficient
    return value


def through_points(x: pl.Expr, *points: tuple[float | pl.Expr, float]) -> pl.Expr:
    """Linear between the points, and level beyond the first and the last."""
    value = pl.lit(points[0][1], pl.Float64)
    for (x0, y0), (x1, y1) in pairwise(points):
        value += (y1 - y0) * ((x - x0) / (x1 - x0)).clip(0, 1)
    return value
