"""An inspection earns only what it saw: the credit that each record keeps, and why it may not deserve it."""

import polars as pl

from rbi_core.dates import days_between
from rbi_core.doubts import EXCESS_CREDIT
from transforms.findings.rows import all_findings, findings_for

READ_WITHIN_DAYS = 182
# Records that are fewer days apart than this are of one job.
ONE_JOB_DAYS = 30

SERIES = ("component_key", "mechanism")
DATE, GRADE, CRACKS_LEFT = pl.col("date"), pl.col("effectiveness"), pl.col("cracks_left")
# The letters sort from the best grade to the worst.
IS_OVERGRADED = (pl.col("earned") > GRADE).fill_null(False)
DESERVED_GRADE = pl.when(IS_OVERGRADED).then("earned").otherwise(GRADE)


def with_credit(inspections: pl.DataFrame, survey_days: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Add `credited_grade`, and give the findings. The rows are sorted by `component_key` and `date`."""
    rows = inspections.with_row_index("row")
    cracked = rows.filter("leaves_cracks").group_by(SERIES).agg(cracked_on=DATE.max())
    counted = (
        rows.filter("in_period", "can_earn")
        .select("row", *SERIES, DATE, GRADE, "earned", "strict_credit")
        .join(cracked, on=SERIES, how="left", maintain_order="left")
        .filter(pl.col("cracked_on").is_null() | (pl.col("cracked_on") < DATE))
    )
    unread = _unread(counted.filter(mechanism="thinning"), survey_days)
    jobs = _in_jobs(counted.join(unread, on="row", how="anti", maintain_order="left"))
    credited = pl.concat(
        [
            counted.filter(~pl.col("strict_credit")).select("row", credited_grade=GRADE),
            jobs.filter("strict_credit")
            .group_by("job")
            .agg(pl.col("row").last(), credited_grade=DESERVED_GRADE.min())
            .drop("job"),
        ]
    )
    doubted = rows.filter("in_register")
    findings = [
        _unread_findings(doubted.join(unread, on="row", how="semi", maintain_order="left").filter(GRADE != "E")),
        _grade_findings(doubted.join(jobs.filter(IS_OVERGRADED), on="row", how="semi", maintain_order="left")),
        _repeat_findings(doubted.join(jobs.select("row", "previous").drop_nulls(), on="row", maintain_order="left")),
    ]
    return rows.join(credited, on="row", how="left", maintain_order="left").drop("row"), all_findings(findings)


def _unread(thinning: pl.DataFrame, survey_days: pl.DataFrame) -> pl.DataFrame:
    """The `row` of each inspection that has no reading near it."""
    nearest = thinning.sort(DATE).join_asof(
        survey_days.with_columns(read_on=DATE).sort(DATE),
        on="date",
        by="component_key",
        strategy="nearest",
        check_sortedness=False,
    )
    is_read = days_between(DATE, pl.col("read_on")).abs() <= READ_WITHIN_DAYS
    return nearest.filter(~is_read.fill_null(False)).select("row")


def _in_jobs(rows: pl.DataFrame) -> pl.DataFrame:
    """Number each run of close records as a `job`. All but its first have the date of the `previous` one."""
    is_same_series = pl.all_horizontal(pl.col(name) == pl.col(name).shift() for name in SERIES)
    follows = is_same_series & (days_between(DATE.shift(), DATE) < ONE_JOB_DAYS)
    return (
        rows.sort("mechanism", maintain_order=True)
        .with_columns(previous=pl.when(follows).then(DATE.shift()))
        .with_columns(job=pl.col("previous").is_null().cum_sum())
    )


def _excess(rows: pl.DataFrame, column: str, cause: pl.Expr, if_strict: str, remedy: str) -> pl.DataFrame:
    effect = (
        pl.when("strict_credit")
        .then(pl.lit(if_strict))
        .otherwise(pl.lit("It keeps its credit, as strict_credit is false."))
    )
    message = pl.concat_str(cause, effect, pl.lit(remedy), separator=" ")
    return findings_for(rows, "warning", EXCESS_CREDIT, message, source_column=column, value=pl.col(column))


def _unread_findings(rows: pl.DataFrame) -> pl.DataFrame:
    cause = pl.format(
        f"No usable reading lies within {READ_WITHIN_DAYS} days of the thinning inspection of {{}}.", DATE
    )
    return _excess(rows, "date", cause, "It earns nothing.", "Add its readings, or check the date.")


def _grade_findings(rows: pl.DataFrame) -> pl.DataFrame:
    coverage = pl.col("coverage_pct").round(2).cast(pl.String).str.strip_suffix(".0")
    cause = pl.format("It is graded {}, but {} over {} % earns {}.", GRADE, "method", coverage, "earned")
    return _excess(rows, "effectiveness", cause, "The lower grade is used.", "Check the grade and the coverage.")


def _repeat_findings(rows: pl.DataFrame) -> pl.DataFrame:
    cause = pl.format(
        f"It is less than {ONE_JOB_DAYS} days after the {{}} inspection of {{}}.", "mechanism", "previous"
    )
    return _excess(rows, "date", cause, "They count as one, at the best grade.", "Give one record for one job.")
