"""The wording of findings about readings that look odd."""

import polars as pl

from rbi_core.doubts import SUSPECT
from transforms.findings.rows import Severity, all_findings, findings_for
from transforms.registry.source import SOURCE


def shown_mm(column: str) -> pl.Expr:
    return pl.col(column).round(3).cast(pl.String)


READ, COMPARED, CML = pl.col("value"), shown_mm("compared_mm"), pl.col("cml_id")
THIN_SLIP = pl.format(
    " The thin one may be the slip: {}{}, row {}, dated {}. Mark it excluded if it is wrong.",
    "suspect_source_file",
    pl.format(", sheet {}", "suspect_source_sheet").fill_null(""),
    "suspect_source_row",
    "suspect_date",
)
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
            "Then mark it verified or renewed, or mark the wrong reading excluded.{}",
            CML,
            READ,
            COMPARED,
            THIN_SLIP.fill_null(""),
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
    "before_service": (
        "warning",
        pl.format(
            "CML {} reads {} mm on {}, before the in-service date of {}. No reading before that day is used; "
            "check both dates.",
            CML,
            READ,
            "date",
            "in_service_date",
        ),
    ),
    "missed_cml": (
        "warning",
        pl.format(
            "CML {} was last read on {}, and the component's latest survey left it out. "
            "Read it, or list it in cml_aliases if it was renumbered.",
            CML,
            "date",
        ),
    ),
    "above_nominal": (
        "warning",
        pl.format(
            "CML {} reads {} mm, over 25 % above its nominal {} mm. It is used; look for gauge doubling. "
            "Then mark it verified or excluded, or give the CML its own nominal_thickness_mm.",
            CML,
            READ,
            COMPARED,
        ),
    ),
    "growth": ("warning", pl.format("CML {} grew from {} to {} mm. It is used; check the gauge.", CML, COMPARED, READ)),
    "sudden_loss": (
        "warning",
        pl.format("CML {} fell from {} to {} mm, under half. It is used; measure it again soon.", CML, COMPARED, READ),
    ),
}
# The causes of a `suspect_value` in another cell of a reading's row, each with its column.
SUSPECT_CELLS: dict[str, tuple[str, pl.Expr]] = {
    "renewed_no_thicker": (
        "status",
        pl.format(
            "CML {} is marked renewed, but its {} mm is no thicker than the {} mm before. The earlier readings no "
            "longer set its rate; check the status.",
            CML,
            READ,
            COMPARED,
        ),
    ),
    "fallen_t_min": (
        "t_min_mm",
        pl.format(
            "The latest t_min of CML {} is under half of the {} mm given before. It is used; check both.", CML, COMPARED
        ),
    ),
    "overheated": (
        "metal_temperature_when_read_c",
        pl.format(
            "CML {} was read at {} C, far hotter than the register says that the metal runs. The reading is reduced "
            "for it, which can flatten a rate. Check whether it is in F or K.",
            CML,
            pl.col("metal_temperature_when_read_c").round(1),
        ),
    ),
}


def reading_findings(anomalies: pl.DataFrame, rows: pl.DataFrame) -> pl.DataFrame:
    """`anomalies` are those of `MeasuredCmls`, with their ids and `in_service_date`. They point into `rows`."""
    readings = rows.select(*SOURCE, "date", value="thickness_mm")
    suspects = readings.select(pl.all().gather(anomalies["suspect_row"]).name.prefix("suspect_"))
    cells = rows.select(column for column, _ in SUSPECT_CELLS.values())[anomalies["row"]]
    anomalous = (
        anomalies.hstack(readings[anomalies["row"]]).hstack(suspects).hstack(cells).with_columns(shown_mm("value"))
    )
    thicknesses = (
        findings_for(anomalous.filter(code=code), severity, code, message, source_column="thickness_mm")
        for code, (severity, message) in WORDING.items()
    )
    other_cells = (
        findings_for(
            anomalous.filter(code=cause), "warning", SUSPECT, message, source_column=column, value=pl.col(column)
        )
        for cause, (column, message) in SUSPECT_CELLS.items()
    )
    return all_findings([*thicknesses, *other_cells])
