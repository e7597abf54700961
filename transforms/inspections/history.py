"""From inspection records to the graded history of each component."""

from dataclasses import dataclass
from datetime import date

import polars as pl

from rbi_core.constants import Constants
from rbi_core.damage.grading import SCHEME_INPUTS, grade_by_coverage, scheme
from rbi_core.damage.mechanisms import MECHANISMS
from rbi_core.doubts import MISSING
from transforms.findings.rows import all_findings, findings_for
from transforms.inspections.cracks import IS_CRACKING, cracks_left
from transforms.inspections.earned_credit import CRACKS_LEFT, DESERVED_GRADE, GRADE, with_credit
from transforms.inspections.unchecked_grades import unchecked_grade_findings
from transforms.registry.outputs.records import INSPECTION_HISTORY

SAME_INSPECTION = ("component_key", "date", "mechanism")
CAN_EARN = pl.col("mechanism").is_in([each.name for each in MECHANISMS if each.scheme is not None])


@dataclass(frozen=True)
class Inspections:
    """`history` has a row for each inspection as it was recorded, so that the same credit can be worked out from it.

    `credited` has those that earn credit, at the grade that counts, and `cracked` the cracks that were left.
    """

    history: pl.DataFrame
    credited: pl.DataFrame
    cracked: pl.DataFrame
    findings: pl.DataFrame


def inspection_history(
    records: pl.DataFrame, components: pl.DataFrame, survey_days: pl.DataFrame, last_day: date, constants: Constants
) -> Inspections:
    """`survey_days` has each `component_key` and `date` on which a reading is used."""
    known = components.select("component_key", "in_register", "in_service_date", "strict_credit", spelt="component_id")
    placed = records.drop("faulty").join(known, on="component_key", maintain_order="left")
    # Where the register's date is missing, a record may be of the metal that was there before: it earns nothing,
    # but its cracks count.
    since_start, is_past = pl.col("date") >= pl.col("in_service_date"), pl.col("date") <= last_day
    placed = placed.with_columns(CRACKS_LEFT.fill_null(False), component_id="spelt").with_columns(
        in_period=since_start.fill_null(~pl.col("in_register")) & is_past,
        leaves_cracks=CRACKS_LEFT & IS_CRACKING & since_start.fill_null(True) & is_past,
        can_earn=CAN_EARN,
    )
    graded = _graded(placed, components, constants)
    # Cracks must not be lost for want of a grade, which they would void anyway.
    is_set_aside = GRADE.is_null() & pl.col("scheme").is_not_null() & ~pl.col("leaves_cracks")
    rows, findings = with_credit(_one_per_inspection(graded.filter(~is_set_aside)), survey_days)
    cracked, crack_findings = cracks_left(rows)
    return Inspections(
        history=rows.select("component_key", *(field.name for field in INSPECTION_HISTORY.fields)),
        credited=rows.select(*SAME_INSPECTION, effectiveness="credited_grade").drop_nulls("effectiveness"),
        cracked=cracked,
        findings=all_findings(
            [
                _ungraded_findings(graded.filter(is_set_aside)),
                unchecked_grade_findings(rows, components, constants),
                findings,
                crack_findings,
            ]
        ),
    )


def _graded(records: pl.DataFrame, components: pl.DataFrame, constants: Constants) -> pl.DataFrame:
    """Add the grade that the method and coverage have `earned`, which stands in for a blank one."""
    is_asked = GRADE.is_null() | pl.col("coverage_pct").is_not_null()
    asked = records.filter(is_asked).join(
        components.select("component_key", *SCHEME_INPUTS), on="component_key", maintain_order="left"
    )
    asked = asked.with_columns(scheme=scheme()).drop(SCHEME_INPUTS)
    asked = asked.hstack(grade_by_coverage(asked, constants)).with_columns(GRADE.fill_null(pl.col("earned")))
    return pl.concat([asked, records.filter(~is_asked)], how="diagonal")


def _one_per_inspection(records: pl.DataFrame) -> pl.DataFrame:
    """Of the rows that agree in component, date and mechanism, the first that earns least, with any of their cracks."""
    grades = records.select(
        counted=pl.when("strict_credit").then(DESERVED_GRADE).otherwise(GRADE), deserved=DESERVED_GRADE, given=GRADE
    )
    # Sorting on ranks is several times quicker than on the text itself.
    ranks = records.select(
        "component_key",
        "date",
        *map(_ranks, (records["mechanism"], *grades, records["source_file"], records["source_sheet"])),
        "source_row",
    )
    is_grade = [name in grades.columns for name in ranks.columns]
    ranked = ranks.with_row_index("row").sort(ranks.columns, descending=is_grade, nulls_last=True)
    is_first = pl.any_horizontal(pl.col(name).ne_missing(pl.col(name).shift()) for name in SAME_INSPECTION)
    if records["cracks_left"].any():
        records = records.with_columns(pl.col("cracks_left", "leaves_cracks").any().over(SAME_INSPECTION))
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
