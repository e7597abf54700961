"""Put the stages' results together as the tables that a run stores."""

from collections.abc import Iterable

import polars as pl

from transforms.contracts import SHEET, row_counts
from transforms.findings import FINDING_SCHEMA, all_findings
from transforms.ids import match_key
from transforms.registry.model import Output, SqlType
from transforms.registry.outputs import OUTPUTS
from transforms.stages import Results, Validated

POLARS_TYPES: dict[SqlType, pl.DataType] = {
    "VARCHAR": pl.String(),
    "DOUBLE": pl.Float64(),
    "INTEGER": pl.Int32(),
    "BIGINT": pl.Int64(),
    "BOOLEAN": pl.Boolean(),
    "DATE": pl.Date(),
    "TIMESTAMP": pl.Datetime("us"),
    "DOUBLE[]": pl.List(pl.Float64),
    "VARCHAR[]": pl.List(pl.String),
}
IS_ERROR = pl.col("severity") == "error"


def gather(validated: Validated, results: Iterable[Results]) -> dict[str, pl.DataFrame]:
    """A frame for every stored output, with exactly its fields."""
    results = list(results)
    tables = {name: frame for stage in results for name, frame in stage.tables.items()}
    findings = all_findings([validated.findings, *(stage.findings for stage in results)])
    findings = _with_register_spelling(findings, tables["component_risk"])
    errors = findings.filter(IS_ERROR)
    tables["component_risk"] = (
        tables["component_risk"]
        .join(errors.group_by("component_id").len("rows_set_aside"), "component_id", "left", maintain_order="left")
        .with_columns(pl.col("rows_set_aside").fill_null(0))
    )
    tables["input_sheets"] = _final_counts(row_counts(validated), errors)
    tables["findings"] = _with_headers(findings, validated.headers)
    return {name: _conformed(tables.get(name), output) for name, output in OUTPUTS.items() if output.stored}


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


def _conformed(frame: pl.DataFrame | None, output: Output) -> pl.DataFrame:
    schema = pl.Schema({field.name: POLARS_TYPES[field.type] for field in output.fields})
    if frame is None:
        return schema.to_frame()
    # Coded text stays as integers: as strings, a bulk table would take four times the memory.
    is_coded = {name for name, dtype in frame.schema.items() if dtype in (pl.Categorical, pl.Enum)}
    return frame.select(
        pl.col(name) if name in is_coded else pl.col(name).cast(dtype) for name, dtype in schema.items()
    )
