"""The wording of findings about readings that look odd."""

import polars as pl

from transforms.findings import Severity, all_findings, findings_for


def _mm(column: str) -> pl.Expr:
    return pl.col(column).round(3).cast(pl.String)


READ, COMPARED, CML = pl.col("value"), _mm("compared_mm"), pl.col("cml_id")
WORDING: dict[str, tuple[Severity, pl.Expr]] = {
    "implausible_reading": (
        "error",
        pl.format(
            "CML {} reads {} mm{}. Look for a lost decimal point or a wrong unit, or mark it verified.",
            CML,
            READ,
            pl.format(", on a nominal wall of {} mm", COMPARED).fill_null(""),
        ),
    ),
    "excess_growth": (
        "error",
        pl.format(
            "CML {} reads {} mm, over 10 % above the {} mm before. Look for gauge doubling or an unrecorded renewal. "
            "Then mark it verified or renewed, or mark the wrong reading excluded.",
            CML,
            READ,
            COMPARED,
        ),
    ),
    "future_reading": (
        "warning",
        pl.format(
            "CML {} reads {} mm on {}, after the as-of date. No reading after that day is used; check the dates.",
            CML,
            READ,
            "date",
        ),
    ),
    "growth": ("warning", pl.format("CML {} grew from {} to {} mm. It is used; check the gauge.", CML, COMPARED, READ)),
    "sudden_loss": (
        "warning",
        pl.format("CML {} fell from {} to {} mm, under half. It is used; measure it again soon.", CML, COMPARED, READ),
    ),
}


def reading_findings(odd_readings: pl.DataFrame) -> pl.DataFrame:
    """`odd_readings` has each reading's ids, source, date and thickness, and its oddity's `code` and `compared_mm`."""
    odd_readings = odd_readings.with_columns(value=_mm("thickness_mm"))
    return all_findings(
        findings_for(odd_readings.filter(pl.col("code") == code), severity, code, message, source_column="thickness_mm")
        for code, (severity, message) in WORDING.items()
    )
