"""From inspection records to the graded history of each component."""

import polars as pl

from rbi_core.damage.grading import SCHEME_INPUTS, grade_by_coverage, scheme
from rbi_core.doubts import MISSING
from transforms.findings import findings_for
from transforms.ids import match_key
from transforms.registry.outputs.records import INSPECTION_HISTORY
from transforms.stages import Study

GRADE = pl.col("effectiveness")


def inspection_history(
    records: pl.DataFrame, components: pl.DataFrame, study: Study
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """One row per inspection, with its `component_key`, and a finding for each record that cannot be graded."""
    known = components.select("component_key", "in_register", "in_service_date", *SCHEME_INPUTS, spelt="component_id")
    placed = (
        records.drop("faulty", strict=False)
        .join(known, on="component_key", how="left", maintain_order="left")
        .with_columns(component_id=pl.coalesce("spelt", "component_id"), scheme=scheme())
    )
    graded = placed.hstack(grade_by_coverage(placed, study.constants)).with_columns(GRADE.fill_null(pl.col("earned")))
    is_ungraded = GRADE.is_null() & pl.col("scheme").is_not_null()

    # Where the register's date is missing, a record may be of the metal that was there before, and earns nothing.
    since_start = (pl.col("date") >= pl.col("in_service_date")).fill_null(~pl.col("in_register").fill_null(False))
    history = _one_per_inspection(graded.filter(~is_ungraded)).with_columns(
        in_period=since_start & (pl.col("date") <= study.as_of)
    )
    columns = ["component_key", *(field.name for field in INSPECTION_HISTORY.fields)]
    return history.select(columns), _ungraded_findings(graded.filter(is_ungraded))


def _one_per_inspection(records: pl.DataFrame) -> pl.DataFrame:
    """Of the rows that agree in component, date and mechanism, the first with the lowest grade."""
    same = ["component_key", "unlisted_id", "date", "mechanism"]
    order = [*same, "effectiveness", "source_file", "source_sheet", "source_row"]
    unlisted_id = pl.when(pl.col("component_key").is_null()).then(match_key(pl.col("component_id")))
    ranked = records.with_columns(unlisted_id=unlisted_id).sort(
        order, descending=[name == "effectiveness" for name in order], nulls_last=True
    )
    return ranked.filter(pl.any_horizontal(pl.col(name).ne_missing(pl.col(name).shift()) for name in same))


def _ungraded_findings(records: pl.DataFrame) -> pl.DataFrame:
    method, no_coverage = pl.col("method"), pl.col("coverage_pct").is_null()
    column = (
        pl.when(method.is_null() & no_coverage)
        .then(pl.lit("effectiveness"))
        .when(no_coverage)
        .then(pl.lit("coverage_pct"))
        .otherwise(pl.lit("method"))
    )
    cause = (
        pl.when(method.is_null())
        .then(pl.lit("it names no method"))
        .when(no_coverage)
        .then(pl.lit("it gives no coverage_pct"))
        .otherwise(pl.format("the method '{}' earns none", method))
    )
    message = pl.format(
        "This {} inspection has no grade, and {}, so it is set aside. Give its effectiveness (A to E), or its "
        "coverage_pct and one of these methods: {}.",
        "mechanism",
        cause,
        pl.col("methods").fill_null("(the effectiveness table has none)"),
    )
    return findings_for(
        records, "error", MISSING, message, source_column=column, value=pl.when(~no_coverage).then(method)
    )
