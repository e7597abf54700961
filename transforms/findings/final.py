"""The tasks that make `findings` and the row counts from what every step has found."""

import polars as pl

from transforms.findings.rows import FINDING_SCHEMA, all_findings
from transforms.registry.ids import match_key
from transforms.registry.outputs.records import INPUT_SHEETS
from transforms.registry.source import SHEET


def finish_findings(
    found: list[pl.DataFrame], components: list[pl.DataFrame], headers: pl.DataFrame
) -> dict[str, pl.DataFrame]:
    """Spell each id as the register does, and name each column as its file does."""
    findings = _with_headers(_with_register_spelling(all_findings(found), pl.concat(components)), headers)
    return {"findings": findings, "errors": findings.filter(severity="error")}


def count_errors(errors: list[pl.DataFrame], counts: pl.DataFrame) -> dict[str, pl.DataFrame]:
    """`counts` are the sheets' rows as the intake left them."""
    rows = all_findings(errors)
    by_component = rows.drop_nulls("component_id").group_by("component_id").len("errors").sort("component_id")
    return {"input_sheets": INPUT_SHEETS.conformed(_final_counts(counts, rows)), "errors_by_component": by_component}


def with_rows_set_aside(risk: pl.DataFrame, errors_by_component: pl.DataFrame) -> dict[str, pl.DataFrame]:
    errors = risk.select("component_id").join(errors_by_component, "component_id", "left", maintain_order="left")
    counted = errors["errors"].fill_null(0).cast(risk.schema["rows_set_aside"])
    return {"component_risk": risk.with_columns(rows_set_aside=counted)}


def _with_register_spelling(findings: pl.DataFrame, components: pl.DataFrame) -> pl.DataFrame:
    odd = findings.select(pl.col("component_id").unique()).join(components, on="component_id", how="anti").drop_nulls()
    spelt = components.select(match=match_key(pl.col("component_id")), spelt="component_id")
    renames = odd.with_columns(match=match_key(pl.col("component_id"))).join(spelt, on="match")
    if renames.is_empty():
        return findings
    return findings.with_columns(pl.col("component_id").replace(renames["component_id"], renames["spelt"]))


def _with_headers(findings: pl.DataFrame, headers: pl.DataFrame) -> pl.DataFrame:
    """Name a column as its file does. One that several headers fed, as in a grid, keeps the contract's name."""
    key = [*SHEET, "column"]
    single = headers.unique().unique(key, keep="none").rename({"column": "source_column"})
    return (
        findings.join(single, on=[*SHEET, "source_column"], how="left", nulls_equal=True, maintain_order="left")
        .with_columns(source_column=pl.coalesce("header", "source_column"))
        .select(FINDING_SCHEMA.names())
    )


def _final_counts(counts: pl.DataFrame, errors: pl.DataFrame) -> pl.DataFrame:
    """Count as set aside the rows that a later stage found fault with."""
    is_reading = pl.col("code").is_in(["implausible_reading", "excess_growth"])
    late = errors.group_by(SHEET).agg(
        readings=is_reading.sum(), others=pl.col("source_row").filter(~is_reading).drop_nulls().n_unique()
    )
    set_aside, is_thickness = pl.col("rows_set_aside"), pl.col("table_name") == "thickness"
    more = pl.when(is_thickness).then("readings").otherwise(pl.col("others") - set_aside).fill_null(0)
    more = more.clip(0, pl.col("rows_accepted"))
    return counts.join(late, on=SHEET, how="left", nulls_equal=True, maintain_order="left").with_columns(
        rows_accepted=pl.col("rows_accepted") - more, rows_set_aside=set_aside + more
    )
