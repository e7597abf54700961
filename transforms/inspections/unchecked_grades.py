"""Warnings for a grade that its method and coverage should have checked, and could not."""

import polars as pl

from rbi_core.constants import Constants
from rbi_core.damage.grading import SCHEME_INPUTS, is_for_another_mechanism, plain_code, scheme
from rbi_core.doubts import SUSPECT
from transforms.findings.refusal import nearest
from transforms.findings.rows import all_findings, findings_for
from transforms.inspections.earned_credit import GRADE

# Two swapped letters in `ut_spot` score 0.86. `ut` against `rt`, which is another technique, scores 0.5.
LEAST_LIKENESS = 0.75
METHOD = pl.col("method")


def unchecked_grade_findings(rows: pl.DataFrame, components: pl.DataFrame, constants: Constants) -> pl.DataFrame:
    """A method that is the owner's own, and like no listed one, is taken at its word."""
    # Of a run of records only the last is credited, but with the best grade of any.
    is_strict = pl.col("strict_credit") & pl.col("in_period") & pl.col("can_earn") & (GRADE != "E")
    rows = rows.filter(
        "in_register", METHOD.is_not_null(), pl.col("earned").is_null(), is_strict | (pl.col("credited_grade") != "E")
    )
    rows = rows.hstack(components.select(SCHEME_INPUTS)[rows["component_key"]])
    rows = rows.with_columns(scheme=scheme(), plain=plain_code(METHOD)).drop_nulls("scheme")
    is_misplaced = is_for_another_mechanism(constants)
    near = _with_listed_method(rows.filter("strict_credit", ~is_misplaced), constants)
    is_listed = pl.col("listed") == pl.col("plain")

    misplaced = pl.format("'{}' is listed for other inspections than this {} one", METHOD, "mechanism")
    mistyped = pl.format("'{}' is not a listed method, though it is like {}", METHOD, "listed")
    uncovered = pl.format("This {} inspection gives no coverage_pct", METHOD)
    return all_findings(
        [
            _unchecked(rows.filter(is_misplaced), "method", misplaced, "Check the mechanism and the method."),
            _unchecked(near.filter(~is_listed), "method", mistyped, "Check its spelling."),
            _unchecked(near.filter(is_listed), "coverage_pct", uncovered, "Give the share that was examined."),
        ]
    )


def _with_listed_method(rows: pl.DataFrame, constants: Constants) -> pl.DataFrame:
    """Add the method of its scheme that each row names, or nearly names, as `listed`."""
    table = constants.table("damage/effectiveness")
    methods = dict(table.group_by("scheme").agg(plain_code(METHOD).unique()).rows())
    typed = rows.select("scheme", "plain").unique()
    listed = [nearest(plain, methods.get(name, ()), LEAST_LIKENESS) for name, plain in typed.rows()]
    return rows.join(
        typed.with_columns(listed=pl.Series(listed, dtype=pl.String)), typed.columns, maintain_order="left"
    )


def _unchecked(rows: pl.DataFrame, column: str, cause: pl.Expr, remedy: str) -> pl.DataFrame:
    message = pl.format("{}, so its grade {} stands unchecked. {}", cause, GRADE, pl.lit(remedy))
    return findings_for(rows, "warning", SUSPECT, message, source_column=column, value=pl.col(column))
