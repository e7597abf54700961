"""The findings about walls that must be measured again."""

import polars as pl

from rbi_core.planning.verify import IS_TO_VERIFY, walls_in_doubt
from rbi_core.thickness.last_values import reaches_t_min
from transforms.findings.rows import all_findings, findings_for
from transforms.thickness.reading_findings import shown_mm

CAUSE = pl.col("cause")
READ, COMPARED, T_MIN = shown_mm("thickness_mm"), shown_mm("compared_mm"), shown_mm("t_min_mm")
# Summaries count the unused readings that are below t_min by these words in a `verify_wall`.
AT_T_MIN = "at or below t_min"


def verify_findings(components: pl.DataFrame) -> pl.DataFrame:
    walls = walls_in_doubt(components).join(
        components.select("component_key", "component_id"), on="component_key", maintain_order="left"
    )
    message = pl.format("CML {} reads {} mm, {}", "cml_id", READ, _doubt())
    cell: dict[str, str | pl.Expr] = {"source_column": "thickness_mm", "value": READ}
    to_verify = findings_for(walls.filter(IS_TO_VERIFY), "warning", "verify_wall", message, **cell)
    return all_findings([to_verify, _seeming_findings(walls.filter(~IS_TO_VERIFY))])


def _seeming_findings(walls: pl.DataFrame) -> pl.DataFrame:
    """Thin readings that bring no date forward. A backdated run has many that are yet to come: one each is enough."""
    unreadable = pl.format(
        "CML {} seems to {}, but the cell cannot be read, so the risk and the dates leave it out. "
        "Give the thinnest value as a plain number.",
        "cml_id",
        pl.when(pl.col("legible_mm") == 0)
        .then(pl.lit(f"be holed, and so {AT_T_MIN}"))
        .otherwise(pl.format("read {} mm, {}", READ, _how_thin())),
    )
    early = pl.format(
        "CML {} reads {} mm, {}, but on {}, after the as-of date, so the risk and the dates leave it out. "
        "Check the date, unless the run is backdated.",
        *("cml_id", READ, _how_thin(), "future_date"),
    )
    future = walls.filter(pl.col("legible_mm").is_null(), reaches_t_min(pl.col("thickness_mm")))
    future = future.sort("thickness_mm", maintain_order=True).filter(pl.col("component_key").is_first_distinct())
    return all_findings(
        findings_for(rows, "warning", "seems_thin", message, source_column="thickness_mm", value=READ)
        for rows, message in ((walls.drop_nulls("legible_mm"), unreadable), (future, early))
    )


def _doubt() -> pl.Expr:
    return (
        pl.when(CAUSE == "grew_back")
        .then(
            pl.format(
                "but it read {} mm on {}, which is not above its t_min of {} mm. Measure it again. "
                "Then mark this reading verified or renewed, or mark the wrong one excluded.",
                COMPARED,
                "compared_date",
                T_MIN,
            )
        )
        .when(CAUSE == "fast_loss")
        .then(
            pl.format(
                "over 10 % under the {} mm of {}, which is too recent to give a rate. Measure it again. "
                "Then mark this reading verified, so that the loss sets the rate, or mark the wrong one excluded.",
                COMPARED,
                "compared_date",
            )
        )
        .otherwise(
            pl.format("{}, but is not used: {}, or mark it excluded if it is wrong.", _how_thin(), _why_unused())
        )
    )


def _how_thin() -> pl.Expr:
    return (
        pl.when(reaches_t_min(pl.col("thickness_mm")))
        .then(pl.format(f"{AT_T_MIN} ({{}} mm)", T_MIN))
        .when(pl.col("compared_date").is_null())
        .then(pl.format("over 10 % under its nominal {} mm", COMPARED))
        .otherwise(pl.format("over 10 % under the {} mm of {}", COMPARED, "compared_date"))
    )


def _why_unused() -> pl.Expr:
    return (
        pl.when(CAUSE == "set_aside")
        .then(pl.lit("its row is set aside. Mend the row"))
        .when(CAUSE == "look_alike")
        .then(pl.format("its id is {}, which looks like a slip for {}. Correct the id", "typed_id", "component_id"))
        .otherwise(pl.format("it is dated {}, after the plan date. Correct the date", "future_date"))
    )
