"""The grade that an inspection earns by its method and coverage.

Units: per cent of coverage.
Source: API RP 581 (2016) Part 2, mostly by way of api581-engine. What 1 or 2 % earns is from memory.
Manual: docs/method/damage.md#grading-an-inspection
"""

import polars as pl

from rbi_core.constants import Constants
from rbi_core.damage.compare import below
from rbi_core.damage.mechanisms import MECHANISMS

# The columns of a component that choose a scheme.
SCHEME_INPUTS = ("kind", "thinning_type", "faulty")


def plain_code(text: pl.Expr) -> pl.Expr:
    """Letter case does not matter, and a space or hyphen matches an underscore."""
    return text.str.strip_chars().str.to_lowercase().str.replace_all(r"[\s_\p{Pd}]+", "_")


def scheme() -> pl.Expr:
    """From `mechanism` and SCHEME_INPUTS. It is null for a mechanism that no inspection lowers."""
    return pl.coalesce(
        pl.when(pl.col("mechanism") == each.name).then(each.scheme) for each in MECHANISMS if each.scheme is not None
    )


def grade_by_coverage(records: pl.DataFrame, constants: Constants) -> pl.DataFrame:
    """For each row of `scheme`, `method` and `coverage_pct`: the grade `earned`, and the scheme's `methods`.

    The grade is E if the coverage reaches none, and null without a coverage or a method that the scheme has.
    """
    table = constants.table("damage/effectiveness").select(
        "scheme", "grade", method=plain_code(pl.col("method")), least_pct="coverage_pct"
    )
    methods = table.group_by("scheme").agg(methods=pl.col("method").unique(maintain_order=True).str.join(", "))
    asked = records.select("scheme", plain_code(pl.col("method")), "coverage_pct")
    reached = pl.when(below(pl.col("coverage_pct"), pl.col("least_pct"))).then(pl.lit("E")).otherwise("grade")
    grades = (
        asked.unique()
        .drop_nulls()
        .join(table, on=["scheme", "method"])
        .group_by(asked.columns)
        .agg(earned=reached.min())
    )
    graded = asked.join(grades, on=asked.columns, how="left", maintain_order="left")
    return graded.join(methods, on="scheme", how="left", maintain_order="left").select("earned", "methods")


def is_for_another_mechanism(constants: Constants) -> pl.Expr:
    """From `scheme` and `method`: whether the table lists that method, but not for that scheme."""
    table = constants.table("damage/effectiveness").select("scheme", method=plain_code(pl.col("method")))
    pairs = table.select(pl.format("{} {}", "scheme", "method")).to_series().implode()
    method = plain_code(pl.col("method"))
    return method.is_in(table["method"].implode()) & ~pl.format("{} {}", "scheme", method).is_in(pairs)
