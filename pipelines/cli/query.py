"""Run a user's query, and print it as a table, CSV or JSON."""

import json
import math
import re
import sys
from collections.abc import Iterator
from datetime import date, time
from decimal import Decimal
from pathlib import Path
from typing import IO

import duckdb
import polars as pl
import pyarrow as pa

from pipelines.cli.terminal import command, counted, table_lines, tolerate_any_encoding
from pipelines.documents.output import write_safe_csv
from pipelines.warehouse.sql import identifier
from transforms.findings.refusal import Refusal

MOST_TABLE_ROWS = 10_000
BATCH_ROWS = 250_000
# A read-only connection would still let COPY write files, INSTALL download, and ATTACH open others. MULTI is a PIVOT.
READING_STATEMENTS = {"SELECT", "EXPLAIN", "MULTI", "PRAGMA", "CALL"}
EXPLAIN = re.compile(r"\A.*?\bEXPLAIN\b\s*(ANALY[SZ]E\b|\((?!\s*(SELECT|FROM|WITH)\b)[^)]*\))?", re.I | re.S)
NATIVE_TYPES = re.compile(r"VARCHAR|DOUBLE|FLOAT|BOOLEAN|DATE|U?(TINY|SMALL|BIG)INT|U?INTEGER|(VARCHAR|DOUBLE)\[\]")


def print_query(connection: duckdb.DuckDBPyConnection, query: str, form: str, warehouse: Path) -> None:
    try:
        result = connection.sql(_only_statement(connection, query, warehouse))
        if result is None:
            return
        if form == "csv":
            write_relation_csv(result, sys.stdout.buffer)
        elif form == "json":
            _print_json(result)
        else:
            _print_table(result)
    except BrokenPipeError:
        raise
    except (duckdb.Error, pa.ArrowException, OSError, UnicodeError) as error:
        if "Broken pipe" in str(error):  # polars reports it as a plain OSError.
            raise BrokenPipeError from None
        listing = command("sql", "SHOW TABLES", warehouse=warehouse)
        hint = f"\nTo list the views: {listing}" if isinstance(error, duckdb.CatalogException) else ""
        raise Refusal(f"{error}{hint}") from None


def write_relation_csv(result: duckdb.DuckDBPyRelation, file: IO[bytes]) -> None:
    """In batches, so that millions of rows need little memory."""
    columns = [
        f"#{place} AS {identifier(name)}"
        if NATIVE_TYPES.fullmatch(str(sql_type))
        else f"CAST(#{place} AS VARCHAR) AS {identifier(name)}"
        for place, (name, sql_type) in enumerate(zip(_distinct_names(result), result.types, strict=True), start=1)
    ]
    reader = result.select(", ".join(columns)).to_arrow_reader(BATCH_ROWS)
    write_safe_csv(pl.DataFrame(reader.schema.empty_table()), file)
    for batch in reader:
        write_safe_csv(pl.DataFrame(batch), file, include_header=False)
    file.flush()


def _only_statement(connection: duckdb.DuckDBPyConnection, query: str, warehouse: Path) -> str:
    statements = connection.extract_statements(query)
    if len(statements) != 1:
        example = command("sql", "SELECT * FROM site_risk", warehouse=warehouse)
        raise Refusal(f"Give one query, such as: {example}")
    kind = statements[0].type.name
    if kind not in READING_STATEMENTS:
        raise Refusal(
            "`rbi sql` is read-only, and runs queries alone. To write files, use `rbi export` or --format csv. "
            "To make your own tables, open the warehouse in DuckDB between runs."
        )
    if kind == "EXPLAIN":  # EXPLAIN ANALYZE carries its statement out.
        _only_statement(connection, EXPLAIN.sub("", query, count=1), warehouse)
    return query


def _print_table(result: duckdb.DuckDBPyRelation) -> None:
    tolerate_any_encoding()
    if result.columns == ["explain_key", "explain_value"]:
        print(*(plan for _, plan in result.fetchall()))
        return
    rows = result.limit(MOST_TABLE_ROWS + 1).fetchall()
    header, *body = table_lines(result.columns, rows[:MOST_TABLE_ROWS])
    is_cut = len(rows) > MOST_TABLE_ROWS
    footer = f"the first {MOST_TABLE_ROWS:,} rows; --format csv gives all" if is_cut else counted(len(rows), "row")
    print(header, "-" * max(map(len, [header, *body])), *body, f"({footer})", sep="\n")


def _print_json(result: duckdb.DuckDBPyRelation) -> None:
    names, opening = list(_distinct_names(result)), "["
    for row in result.iter_rows():
        print(opening, json.dumps(_plain(dict(zip(names, row, strict=True)))), sep="\n", end="")
        opening = ","
    print("[]" if opening == "[" else "\n]")


def _plain(value: object) -> object:
    """The value in JSON's own types."""
    if isinstance(value, dict):
        return {str(key): _plain(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(inner) for inner in value]
    if isinstance(value, float | Decimal):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, date | time):
        return value.isoformat()
    return value if value is None or isinstance(value, str | int) else str(value)


def _distinct_names(result: duckdb.DuckDBPyRelation) -> Iterator[str]:
    """A join can give two columns one name."""
    seen: set[str] = set()
    for name in result.columns:
        while name.lower() in seen:
            name += "_"
        seen.add(name.lower())
        yield name
