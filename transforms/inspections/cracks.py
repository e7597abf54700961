"""Cracks that were left in place: which are still open, and the records that may hide them."""

import polars as pl

from rbi_core.damage.mechanisms import MECHANISMS
from rbi_core.dates import days_between
from rbi_core.doubts import EXCESS_CREDIT, SUSPECT, is_faulty
from transforms.findings.rows import all_findings, findings_for
from transforms.inspections.earned_credit import CRACKS_LEFT, DATE, ONE_JOB_DAYS, SERIES

CRACKING = [each.name for each in MECHANISMS if each.takes_susceptibility and each.scheme is not None]
# These crack too, but no inspection record moves their factors. Each has the register cell that does.
REGISTER_CELLS = {"htha": "set htha_susceptibility to high", "fatigue": "count them in fatigue_failures"}
MECHANISM = pl.col("mechanism")
IS_CRACKING, NEEDS_REGISTER = MECHANISM.is_in(CRACKING), MECHANISM.is_in(list(REGISTER_CELLS))
REMEDY = "Repair the cracks, or assess their fitness for service."
CELL = {"source_column": "cracks_left", "value": "yes"}


def cracks_left(rows: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The latest cracks of each component and mechanism, and the findings. `rows` have their `credited_grade`.

    They are open until an A or B inspection, on a later job, finds none.
    """
    left = rows.filter(pl.col("leaves_cracks") | (CRACKS_LEFT & NEEDS_REGISTER & pl.col("in_period")))
    cracked = left.group_by(SERIES).agg(cracked_on=DATE.max()).sort(SERIES)
    grade = pl.when(NEEDS_REGISTER).then("effectiveness").otherwise("credited_grade")
    clears = grade.is_in(["A", "B"]) & (days_between(pl.col("cracked_on"), DATE) >= ONE_JOB_DAYS)
    later = rows.join(cracked, on=SERIES, maintain_order="left").filter("in_period", pl.col("cracked_on") < DATE)
    cleared = later.filter(clears).select(*SERIES, is_open=False).unique()
    cracked = cracked.join(cleared, on=SERIES, how="left", maintain_order="left")
    hasty = later.join(cleared, on=SERIES, how="anti", maintain_order="left")
    findings = [
        *_crack_findings(rows.filter("in_register", CRACKS_LEFT)),
        _hasty_findings(hasty.filter("in_register", pl.col("credited_grade") != "E")),
    ]
    return cracked.with_columns(pl.col("is_open").fill_null(True)), all_findings(findings)


def with_cracks_left(components: pl.DataFrame, cracked: pl.DataFrame) -> pl.DataFrame:
    """A cracking mechanism's susceptibility is high, as if the register said so. `open_cracks` names mechanisms."""
    named = cracked.filter("is_open").group_by("component_key").agg(open_cracks=MECHANISM.sort().str.join(", "))
    named = components.select("component_key").join(named, on="component_key", how="left", maintain_order="left")
    return components.with_columns(
        named["open_cracks"],
        *(
            pl.when(pl.col("component_key").is_in(rows["component_key"].implode()))
            .then(pl.lit("high"))
            .otherwise(f"{mechanism}_susceptibility")
            .alias(f"{mechanism}_susceptibility")
            for (mechanism,), rows in cracked.filter(IS_CRACKING).group_by("mechanism")
        ),
    )


def lost_crack_findings(set_aside: pl.DataFrame) -> pl.DataFrame:
    """Losing most records only loses credit. Losing one that tells of cracks lowers the risk."""
    message = pl.format(
        "This record {} that cracks were left, but it is set aside, so they are not in the risk. Mend the row{}.",
        pl.when(CRACKS_LEFT).then(pl.lit("says")).otherwise(pl.lit("may say")),
        pl.when(CRACKS_LEFT).then(pl.lit("")).otherwise(pl.lit(": cracks_left takes only yes or no")),
    )
    lost = set_aside.filter(CRACKS_LEFT | is_faulty("cracks_left"))
    return findings_for(lost, "warning", "uncounted_cracks", message, source_column="cracks_left")


def _hasty_findings(rows: pl.DataFrame) -> pl.DataFrame:
    message = pl.format(
        "This grade {} inspection earns credit as if the {} cracks of {} were gone, but it is too soon after them or "
        "too weak to show that. If they are still there, set its cracks_left to yes.",
        "credited_grade",
        MECHANISM,
        "cracked_on",
    )
    return findings_for(rows, "warning", SUSPECT, message, source_column="cracks_left", value="no")


def _crack_findings(rows: pl.DataFrame) -> list[pl.DataFrame]:
    voided = pl.format(
        "Cracks were left on {}, so this {} inspection and the earlier ones earn nothing, and the susceptibility is "
        f"high. {REMEDY}",
        DATE,
        MECHANISM,
    )
    outside = pl.lit(
        "Cracks were left, but the record is dated before the start of service or after the as-of date, so they do "
        "not count. Check the date."
    )
    unmoved = pl.format(
        f"Cracks were left, but no inspection record moves the {{}} factor: in the register, {{}}. {REMEDY}",
        MECHANISM,
        MECHANISM.replace(REGISTER_CELLS),
    )
    unused = pl.format(
        "cracks_left does nothing on a {} inspection. Record the cracks under the mechanism that made them.", MECHANISM
    )
    misdated = rows.filter(IS_CRACKING, ~pl.col("leaves_cracks"))
    return [
        findings_for(rows.filter("leaves_cracks"), "warning", EXCESS_CREDIT, voided, **CELL),
        findings_for(misdated, "warning", EXCESS_CREDIT, outside, source_column="date", value=DATE),
        findings_for(rows.filter(NEEDS_REGISTER), "warning", "uncounted_cracks", unmoved, **CELL),
        findings_for(rows.filter(~IS_CRACKING, ~NEEDS_REGISTER), "warning", "unused_value", unused, **CELL),
    ]
