"""Rule tables: the first row that matches wins, and a blank cell matches anything."""

import re
from collections.abc import Callable

import polars as pl

from rbi_core.constants import Constants
from rbi_core.damage.compare import above, below
from rbi_core.workings import Row, figure

NUMBER_TEST = re.compile(r"(<=|>=|<|>|)\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)")
FLAG_TEXT = {"yes": "true", "no": "false"}


def first_match(table: pl.DataFrame, result: str, **inputs: pl.Expr) -> pl.Expr:
    """The `result` of the first matching row. A header names the column to test, unless `inputs` gives its value.

    It is null if no row matches, or if an earlier row might have matched but for an unknown input.
    """
    found = pl.lit(None, table.schema[result])
    for rule in reversed(table.to_dicts()):
        outcome = pl.lit(rule.pop(result), table.schema[result])
        tests = [
            _matches(inputs.get(name, pl.col(name)), str(cell)) for name, cell in rule.items() if cell not in (None, "")
        ]
        if tests:
            matched = pl.all_horizontal(tests)
            found = pl.when(~matched).then(found).when(matched).then(outcome)
        else:
            found = outcome
    return found


def factor(constants: Constants, column: str, value: pl.Expr | None = None) -> pl.Expr:
    """The factor that factors.csv gives for this column's cell, or for `value` in its place."""
    rules = constants.table("damage/factors").filter(pl.col("column") == column).select("value", "factor")
    return first_match(rules, "factor", value=pl.col(column) if value is None else value).cast(pl.Float64)


def _matches(value: pl.Expr, cell: str) -> pl.Expr:
    cell = cell.strip().lower()
    test = NUMBER_TEST.fullmatch(cell)
    if test is None:
        return value.cast(pl.String) == FLAG_TEXT.get(cell, cell)
    number = value.cast(pl.Float64, strict=False)
    over, under = above(number, float(test[2])), below(number, float(test[2]))
    return {"<": under, "<=": ~over, ">": over, ">=": ~under, "": ~over & ~under}[test[1]]


def product_in_words(constants: Constants, *columns: str) -> Callable[[Row], str]:
    """The equation for the product of these columns' factors: the numbers, then what each stands for."""

    def equation(row: Row) -> str:
        cells = pl.DataFrame([{column: row[column] for column in columns}])
        known = [column for column in columns if row[column] is not None]
        factors = {column: cells.select(factor(constants, column)).item() for column in known}
        numbers = " x ".join(figure(factors.get(column)) for column in columns)
        return f"{numbers}; factors.csv for " + ", ".join(f"{column} {{{column}}}" for column in columns)

    return equation
