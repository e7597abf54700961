"""Turn the calculations' doubts into findings, and into each component's status, reason and attention."""

import polars as pl

from rbi_core.doubts import BAD, INCOMPLETE, MISSING
from transforms.findings.rows import all_findings, findings_for
from transforms.registry.source import SOURCE

ERRORS = [MISSING, BAD]
CODE = pl.col("code")


def doubt_findings(doubts: pl.DataFrame, components: pl.DataFrame) -> pl.DataFrame:
    """Each on its component's register row. A component that the register lacks has its one finding already."""
    registered = components.select("component_key", "component_id", *SOURCE)
    rows = (
        doubts.filter(CODE != INCOMPLETE)
        .unique(["component_key", "code", "column"], keep="first", maintain_order=True)
        .join(registered.filter(components["in_register"]), on="component_key")
        .rename({"column": "source_column"})
    )
    return all_findings(
        findings_for(part, "error" if code in ERRORS else "warning", code, pl.col("message"))
        for (code,), part in rows.partition_by("code", as_dict=True).items()
    )


def with_status(components: pl.DataFrame, doubts: pl.DataFrame) -> pl.DataFrame:
    """`components` holds the results too, so that one that is lost for no named cause is still not `assessed`."""
    faulty = components.select("component_key", column="faulty").explode("column").drop_nulls()
    cells = (
        pl.concat([faulty, doubts.filter(CODE.is_in(ERRORS)).select("component_key", "column")])
        .group_by("component_key")
        .agg(cells=pl.col("column").unique().sort().str.join(", "))
    )
    lacks = (
        doubts.filter(CODE == INCOMPLETE)
        .group_by("component_key")
        .agg(lacks=pl.col("message").str.strip_suffix(".").unique().sort().str.join("; "))
    )
    named = pl.concat_str(pl.format("missing or faulty: {}", "cells"), "lacks", separator="; ", ignore_nulls=True)
    has_no_area = pl.col("area_m2").is_null() & pl.col("kind").ne_missing("tank_bottom")
    reason = (
        pl.when(~pl.col("in_register"))
        .then(pl.concat_str(pl.lit("not in the register"), _wall_lacks(), separator="; ", ignore_nulls=True))
        .when(named != "")
        .then(named)
        .when(pl.col("df_total").is_null())
        .then(pl.lit("no total damage factor"))
        .when(has_no_area)
        .then(pl.lit("no consequence area"))
    )
    return (
        components.join(cells, on="component_key", how="left", maintain_order="left")
        .join(lacks, on="component_key", how="left", maintain_order="left")
        .with_columns(reason=reason)
        .with_columns(
            status=pl.when(pl.col("reason").is_null()).then(pl.lit("assessed")).otherwise(pl.lit("incomplete"))
        )
        .with_columns(attention=_attention())
    )


def _attention() -> pl.Expr:
    """What a low risk level may hide, the gravest first."""
    causes = {
        "repair": pl.col("action") == "repair_or_replace",
        "verify": pl.col("cmls_to_verify").is_not_null(),
        "incomplete": pl.col("status") == "incomplete",
        "overdue": pl.col("overdue"),
        "unscreened": pl.col("mechanisms_unknown") > 0,
    }
    return pl.coalesce(pl.when(applies).then(pl.lit(cause)) for cause, applies in causes.items())


def _wall_lacks() -> pl.Expr:
    lacking = {"lacks_rate": "no corrosion rate", "lacks_t_min": "no t_min"}
    words = pl.concat_str(
        (pl.when(flag).then(pl.lit(text)) for flag, text in lacking.items()), separator="; ", ignore_nulls=True
    )
    return pl.when(words != "").then(words)
