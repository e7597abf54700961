"""What a spreadsheet's number format makes of a number."""

import math
import re

import polars as pl

from transforms.intake.text import shown

# `row` and `column` count from 0.
FORMAT_SCHEMA = pl.Schema({"row": pl.Int64, "column": pl.Int64, "code": pl.String})
BUILT_IN_FORMATS = {"2": "0.00", "4": "#,##0.00", "9": "0%", "10": "0.00%"}
_TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|.', re.DOTALL)


def is_percent(code: str) -> bool:
    return "%" in _TOKEN.findall(code)


def adds_to_digits(code: str) -> bool:
    """Whether the format can pad a number or put text beside it. Dates and exponents do not count."""
    tokens = _TOKEN.findall(code.partition(";")[0])
    return code != "0" and not {"0", "#"}.isdisjoint(tokens) and not any(t in "dmyhsE%?" for t in tokens)


def formatted(cell: str, code: str) -> str:
    """The number as its cell shows it. A format that hides digits is not applied: it would make two ids one."""
    tokens = [token for token in _TOKEN.findall(code.partition(";")[0]) if token[0] not in "[_*,"]
    if not re.fullmatch(r"[0-9]+(\.[0-9]+)?", shown(cell)):
        return cell
    if {"0", "#"}.isdisjoint(tokens):
        return "".join(map(_literal, tokens))
    point = tokens.index(".") if "." in tokens else len(tokens)
    before, after = tokens[:point], tokens[point + 1 :]
    number = float(shown(cell))
    rounded = f"{number:.{after.count('0') + after.count('#')}f}"
    if not math.isclose(float(rounded), number, rel_tol=1e-12):
        return cell
    whole, _, decimals = rounded.partition(".")
    left = _placed(before[::-1], whole.lstrip("0")[::-1])[::-1]
    right = _placed(after, decimals.rstrip("0"))
    has_decimals = "0" in after or decimals.strip("0")
    return "".join([*left, "." if has_decimals else "", *right]).strip()


def _placed(tokens: list[str], digits: str) -> list[str]:
    """Digits in their places, from the point outwards. The outermost place takes all that are left."""
    places = [at for at, token in enumerate(tokens) if token in "0#"]
    parts = [_literal(token) for token in tokens]
    for count, at in enumerate(places):
        taken = digits[count:][::-1] if at == places[-1] else digits[count : count + 1]
        parts[at] = taken or tokens[at].strip("#")
    return parts


def _literal(token: str) -> str:
    return token.strip('"').removeprefix("\\")
