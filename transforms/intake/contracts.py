"""The way in: pandera schemas, made from the registry, decide which rows and cells are set aside."""

from collections.abc import Callable

import pandera.polars as pa
import polars as pl
from pandera.errors import SchemaErrors

from rbi_core.constants import Constants
from transforms.findings.rows import all_findings, findings_for
from transforms.registry.model import Column, Table
from transforms.registry.source import SOURCE

NOT_NULLABLE = "not_nullable"


def validate(rows: pl.DataFrame, table: Table, constants: Constants) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The rows, with their faults marked and their defaults filled in, and a finding for each cell at fault."""
    if rows.is_empty():
        return rows, all_findings([])
    rows, findings = _mark_faults(rows, table, constants)
    return rows if table.is_completed_later else _with_defaults(rows, table), findings


def table_schema(table: Table, columns: list[Column], constants: Constants) -> pa.DataFrameSchema:
    dtypes = table.schema
    return pa.DataFrameSchema(
        {
            column.name: pa.Column(
                dtypes[column.name], _checks(column, constants), nullable=not _is_required(column, table)
            )
            for column in columns
        },
        name=table.name,
    )


def _is_required(column: Column, table: Table) -> bool:
    return column.required and (column.kind == "id" or not table.is_completed_later)


def _checks(column: Column, constants: Constants) -> list[pa.Check]:
    """One check a column, whose name finishes the sentence "It must be ..."."""

    def check(holds: Callable[[pl.Expr], pl.Expr], rule: str) -> list[pa.Check]:
        return [pa.Check(lambda data: data.lazyframe.select(holds(pl.col(data.key)).fill_null(True)), error=rule)]

    if column.kind == "code":
        codes = column.codes(constants)
        return check(lambda value: value.is_in(codes), f"one of {', '.join(codes)}")
    if column.kind in ("number", "integer"):
        return check(column.in_bounds, column.bounds_in_words or "a finite number")
    if column.kind == "numbers":
        rule = column.bounds_in_words or "finite numbers"
        return check(lambda values: values.list.eval(column.in_bounds(pl.element())).list.all(), rule)
    return []


def _mark_faults(rows: pl.DataFrame, table: Table, constants: Constants) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Null the cells that break the schema, list them in `faulty`, and give a finding for each."""
    columns = [column for column in table.columns if _is_required(column, table) or _has_values(rows[column.name])]
    try:
        table_schema(table, columns, constants).validate(rows.select(c.name for c in columns), lazy=True)
    except SchemaErrors as errors:
        failures: pl.DataFrame = errors.failure_cases
    else:
        return rows, all_findings([])
    if failures["index"].has_nulls():
        raise TypeError(f"The reader gave table {table.name} the wrong column types: {failures}")

    ids = {"component_id": "component_id" if "component_id" in rows.columns else None, "record_id": table.record_id}
    context = rows.select("faulty", *SOURCE, **{field: pl.col(name) for field, name in ids.items() if name})
    failures = (
        failures.select(pl.col("index").cast(pl.UInt32), "column", "check", "failure_case")
        .hstack(context[failures["index"]])
        # A cell that the reader could not parse is null too, and has its finding already.
        .filter(~pl.col("faulty").list.contains(pl.col("column")).fill_null(False))
        # pandera calls NaN missing, as well as out of bounds.
        .unique(["index", "column"], keep="last", maintain_order=True)
    )
    return _nulled(rows, failures), _findings(failures)


def _nulled(rows: pl.DataFrame, failures: pl.DataFrame) -> pl.DataFrame:
    position = pl.int_range(pl.len(), dtype=pl.UInt32)
    by_row = failures.group_by("index").agg(pl.col("faulty").first(), pl.col("column").sort())
    listed = by_row.select(pl.concat_list(pl.col("faulty").fill_null([]), "column")).to_series()
    # Lists cannot be scattered, so the new ones are appended and gathered into place.
    places = pl.int_range(rows.height, dtype=pl.UInt32, eager=True).scatter(
        by_row["index"], pl.int_range(rows.height, rows.height + by_row.height, dtype=pl.UInt32, eager=True)
    )
    return rows.with_columns(
        *(
            pl.when(~position.is_in(indexes)).then(pl.col(column)).alias(column)
            for column, indexes in failures.group_by("column").agg("index").iter_rows()
        ),
        faulty=pl.concat([rows["faulty"], listed]).gather(places),
    )


def _findings(failures: pl.DataFrame) -> pl.DataFrame:
    is_missing = pl.col("check") == NOT_NULLABLE
    value = pl.coalesce(
        pl.col("failure_case").cast(pl.Float64, strict=False).round_sig_figs(6).cast(pl.String).str.strip_suffix(".0"),
        "failure_case",
    )
    missing = pl.format("{} is blank, and is required. Fill it in.", "column")
    bad = pl.format("{} is {}, but it must be {}. Check the value and its unit.", "column", value, "check")
    return all_findings(
        [
            findings_for(
                failures.filter(is_missing), "error", "missing_value", missing, source_column=pl.col("column")
            ),
            findings_for(
                failures.filter(~is_missing), "error", "bad_value", bad, source_column=pl.col("column"), value=value
            ),
        ]
    )


def _with_defaults(rows: pl.DataFrame, table: Table) -> pl.DataFrame:
    faulty = set(rows["faulty"].drop_nulls().explode().unique())

    def filled(column: Column) -> pl.Expr:
        value = pl.col(column.name).fill_null(pl.lit(column.default).cast(rows.schema[column.name]))
        if column.name not in faulty:
            return value
        return pl.when(~pl.col("faulty").list.contains(column.name).fill_null(False)).then(value).alias(column.name)

    return rows.with_columns(
        filled(column) for column in table.columns if column.default is not None and rows[column.name].has_nulls()
    )


def _has_values(cells: pl.Series) -> bool:
    return cells.null_count() < len(cells)
