"""Severities and likelihoods, from the cells' text to numbers."""

import re
from collections.abc import Mapping

import polars as pl

from transforms.intake.values.numbers import BadCell, parse_number
from transforms.registry.inputs.lopa import SEVERITIES
from transforms.safety.rows import Check
from transforms.settings.lopa import HazopSettings

LIKELIHOOD_LETTERS = {"a": 1.0, "b": 2.0, "c": 3.0, "d": 4.0, "e": 5.0}
HIGHEST = 5
LEVELS = (*SEVERITIES, "likelihood")
# What was typed in the cells that could not be read, so that rows which differ only there still differ.
UNREAD = "unread_levels"


def read_levels(rows: pl.DataFrame, settings: HazopSettings) -> tuple[pl.DataFrame, list[Check]]:
    """The rows with numbers in those columns, and the checks that name the cells which gave none."""
    numbers = {name: _level(rows[name], settings.severity_codes, lowest=0) for name in SEVERITIES}
    numbers["likelihood"] = _level(rows["likelihood"], LIKELIHOOD_LETTERS | settings.likelihood_codes, lowest=1)
    rows = rows.with_columns(
        *(number.alias(name) for name, number in numbers.items()),
        *(pl.when(number.is_null()).then(name).alias(f"unread_{name}") for name, number in numbers.items()),
    )
    unread = pl.concat_str((pl.col(f"unread_{name}").fill_null("") for name in LEVELS), separator=";")
    checks = [_unread(name, "0 to 5", "severity_codes") for name in SEVERITIES]
    checks.append(_unread("likelihood", "A to E, 1 to 5", "likelihood_codes"))
    return rows.with_columns(unread.alias(UNREAD)), checks


def is_filled(*names: str) -> pl.Expr:
    """Any of these cells held something, readable or not."""
    return pl.any_horizontal(pl.col(column).is_not_null() for name in names for column in (name, f"unread_{name}"))


def largest_severity() -> pl.Expr:
    return pl.max_horizontal(SEVERITIES)


def _level(cells: pl.Series, codes: Mapping[str, float], lowest: int) -> pl.Series:
    by_code = {code.strip().lower(): float(level) for code, level in codes.items()}
    levels = {cell: by_code.get(cell.strip().lower(), _number(cell, lowest)) for cell in cells.drop_nulls().unique()}
    return cells.replace_strict(levels, default=None, return_dtype=pl.Float64)


def _number(cell: str, lowest: int) -> float | None:
    # A team that writes 3/4 means one or the other, not 0.75.
    if re.fullmatch(r"\d+ ?/ ?\d+\W*", cell):
        return None
    try:
        level, unit, assumption = parse_number(cell, "," if "," in cell else ".")
    except BadCell:
        return None
    return level if lowest <= level <= HIGHEST and unit is None and assumption is None else None


def _unread(name: str, scale: str, setting: str) -> Check:
    text = pl.col(f"unread_{name}")
    message = pl.format(f"{name} is {{}}, but it must be {scale}, or a code listed in hazop.{setting}.", text)
    return Check("bad_value", name, text.is_not_null(), message, text)
