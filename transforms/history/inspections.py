"""From inspection records to the graded history of each component."""

import polars as pl

from rbi_core.damage.grading import SCHEME_INPUTS, grade_by_coverage, scheme
from rbi_core.doubts import MISSING
from transforms.findings import findings_for
from transforms.registry.outputs.records import INSPECTION_HISTORY
from transforms.stages import Study

GRADE = pl.col("effectiveness")
SAME_INSPECTION = ("component_key", "date", "mechanism")


def inspection_history(
    records: pl.DataFrame, components: pl.DataFrame, study: Study
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """One row per inspection, with its `component_key`, and a finding for each record that cannot be graded."""
    known = components.select("component_key", "in_register", "in_service_date", *SCHEME_INPUTS, spelt="component_id")
    placed = (
        records.drop("faulty").join(known, on="component_key", maintain_order="left").with_columns(component_id="spelt")
    )
    blank = placed.filter(GRADE.is_null()).with_columns(scheme=scheme())
    blank = blank.hstack(grade_by_coverage(blank, study.constants)).with_columns(effectiveness="earned")
    is_set_aside = GRADE.is_null() & pl.col("scheme").is_not_null()

    # Where the register's date is missing, a record may be of the metal that was there before, and earns nothing.
    since_start = (pl.col("date") >= pl.col("in_service_date")).fill_null(~pl.col("in_register"))
    columns = ["component_key", *(field.name for field in INSPECTION_HISTORY.fields)]
    kept = pl.concat(
        rows.with_columns(in_period=since_start & (pl.col("date") <= study.as_of)).select(columns)
        for rows in (placed.filter(GRADE.is_not_null()), blank.filter(~is_set_aside))
    )
    return _one_per_inspection(kept), _ungraded_findings(blank.filter(is_set_aside))


def _one_per_inspection(records: pl.DataFrame) -> pl.DataFrame:
    """Of the rows that agree in component, date and mechanism, the first with the lowest grade."""
    # Sorting on ranks is several times quicker than on the text itself.
    ranks = records.select(
        "component_key",
        "date",
        *(_ranks(records[name]) for name in ("mechanism", "effectiveness", "source_file", "source_sheet")),
        "source_row",
    )
    is_grade = [name == "effectiveness" for name in ranks.columns]
    ranked = ranks.with_row_index("row").sort(ranks.columns, descending=is_grade, nulls_last=True)
    is_first = pl.any_horizontal(pl.col(name).ne_missing(pl.col(name).shift()) for name in SAME_INSPECTION)
    return records[ranked.filter(is_first)["row"]]


def _ranks(texts: pl.Series) -> pl.Series:
    return texts.cast(pl.Enum(texts.unique().drop_nulls().sort())).to_physical()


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
