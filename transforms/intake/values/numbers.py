"""Numbers as people type them."""

import math
import re
import unicodedata
from collections.abc import Iterable
from typing import Literal, NamedTuple

import polars as pl

from transforms.intake.text import STORED_POINT
from transforms.registry.units import Unit, find_unit

DecimalMark = Literal[".", ","]

# 1,250 or 1.250: the mark may be a decimal one, or group thousands.
EITHER_WAY = r"^[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}$"
# What parts several values in one cell.
VALUE_BREAK = r"[;\r\n]"
ONE_VALUE = r"[^;\s][^;\r\n]*"
_SPACES = " '’"
_WORDS = {
    **dict.fromkeys(("atm", "atmospheric"), (0.0, "kPa", "0 gauge")),
    **dict.fromkeys(("amb", "ambient"), (20.0, "C", "20 C")),
}
_DENOMINATORS = (2, 3, 4, 8, 16, 32, 64, 128)
_FRACTION = re.compile(r"([+-]?)(?:([0-9]+)[ -]+)?([0-9]+) ?/ ?([0-9]+)(?![0-9.,])(.*)")
_DECIMAL = re.compile(rf"([+-]?) ?([0-9.,{STORED_POINT}]+(?:[{_SPACES}][0-9][0-9.,]*)*)([eE][+-]?[0-9]+)?(.*)")


class BadCell(ValueError):
    """A cell cannot be read. The message says why, and how to mend it."""


class Number(NamedTuple):
    value: float
    unit: Unit | None = None
    assumption: str | None = None


def parse_number(text: str, mark: DecimalMark | None) -> Number:
    """`mark` is the file's decimal mark, or None if the file uses both."""
    if re.search(r"(?s)\d.*[\r\n\t]\W*\d|\d\s{2,}[0-9]+(?![0-9]*/)", text):
        raise BadCell("It holds several values, on lines of their own or set wide apart. Give a single value.")
    text = _tidied(text)
    if word := _WORDS.get(text.lower().rstrip(".")):
        return Number(word[0], find_unit(word[1]), f"It was taken as {word[2]}. Give the value, if it is known.")
    assumption = None
    if text.startswith(("<", "≤")):
        text = text.lstrip("<≤= ")
        assumption = "It was taken at its limit, and the true value is lower. Give the value, if it is known."
    if fraction := _FRACTION.fullmatch(text):
        sign, whole, above, below, rest = fraction.groups()
        if not _is_fraction(sign, float(above), float(below)):
            raise BadCell("It is not one number. Give a single value, such as 9.5 or 3/8.")
        value = float(whole or 0) + float(above) / float(below)
    elif decimal := _DECIMAL.fullmatch(text):
        sign, digits, exponent, rest = decimal.groups()
        if exponent:  # Nobody groups thousands before an exponent.
            mark = "," if "," in digits else "."
        value = float(_plain_digits(digits, mark) + (exponent or ""))
    else:
        raise BadCell("It is not a number. Give one, such as 9.5, or leave the cell blank.")
    unit = find_unit(rest) if rest and not re.match(r"\s*[-+.,;&?0-9]", rest) else None
    if (rest and unit is None) or not math.isfinite(value):
        raise BadCell("It is not one number with a known unit. Give a single value, such as 9.5.")
    return Number(-value if sign == "-" else value, unit, assumption)


def parse_numbers(text: str, mark: DecimalMark | None) -> list[Number]:
    """The values of a cell that parts them by semicolons or line breaks."""
    return [parse_number(part, mark) for part in re.findall(ONE_VALUE, text) or [text]]


def _is_fraction(sign: str, above: float, below: float) -> bool:
    """3/8 and 1/100 are fractions. 10/12, 15/150 and -20/650 are two values, such as a least and a greatest."""
    return sign != "-" and above < below and (above == 1 or below in _DENOMINATORS)


def _tidied(text: str) -> str:
    if not text.isascii():
        text = re.sub("[¼-¾⅐-⅞]", lambda match: " " + unicodedata.normalize("NFKC", match[0]), text)
        text = re.sub("[\uff01-\uff5e]", lambda match: unicodedata.normalize("NFKC", match[0]), text)
        text = text.replace("⁄", "/").replace("−", "-").replace("–", "-")
    return " ".join(text.split()).rstrip("* ")


def _plain_digits(digits: str, mark: DecimalMark | None) -> str:
    """The digits with no grouping, and a point for the decimal mark."""
    marks = re.findall(f"[.,{STORED_POINT}]", digits)
    decimal = marks[-1] if marks and marks.count(marks[-1]) == 1 else None
    if re.match(EITHER_WAY, digits):
        if mark is None:
            raise BadCell("The file uses both decimal marks, so this reads two ways. Use one mark throughout.")
        decimal = mark if mark in digits else None
    whole, _, decimals = digits.partition(decimal) if decimal else (digits, "", "")
    is_grouped = re.fullmatch(rf"[1-9][0-9]{{0,2}}([.,{_SPACES}])[0-9]{{3}}(\1[0-9]{{3}})*", whole)
    if not re.fullmatch("[0-9]+", ("0" if is_grouped else whole) + decimals):
        raise BadCell("It is not one number. Give a single value, such as 9.5.")
    return f"{re.sub('[^0-9]', '', whole)}.{decimals}"


def decimal_marks_shown(columns: Iterable[pl.Series]) -> set[DecimalMark]:
    """The decimal marks of the typed numbers that read only one way."""
    cells = pl.concat([pl.Series(dtype=pl.String), *(column.unique().alias("") for column in columns)])
    if cells.str.contains(VALUE_BREAK).any():
        cells = cells.str.extract_all(ONE_VALUE).explode()
    digits = cells.str.extract(r"^[<≤+−-]?\s*([0-9.,][0-9.,\s'’]*)(?:[eE][+-]?[0-9]+)?[^0-9]*(?:cm2)?$")
    digits = digits.str.strip_chars().drop_nulls()
    clear = digits.filter(~digits.str.contains(EITHER_WAY))
    patterns: dict[DecimalMark, str] = {
        ".": r"^([0-9]*|[0-9]{1,3}([,\s'’][0-9]{3})+)\.[0-9]+$|^[0-9]{1,3}(,[0-9]{3}){2,}$",
        ",": r"^([0-9]*|[0-9]{1,3}([.\s'’][0-9]{3})+),[0-9]+$|^[0-9]{1,3}(\.[0-9]{3}){2,}$",
    }
    return {mark for mark, pattern in patterns.items() if clear.str.contains(pattern).any()}


def plain_numbers(text: pl.Series, mark: DecimalMark | None) -> pl.Series:
    """The cells that are just digits and a decimal mark, read at speed. Any other is null."""
    if mark != ".":
        is_unsure = text.str.contains(EITHER_WAY if mark is None else EITHER_WAY.replace("[.,]", r"\."))
        text = text.set(is_unsure.fill_null(False), None).str.replace(",", ".", literal=True)
    numbers = text.cast(pl.Float64, strict=False)
    if numbers.null_count() > text.null_count():
        numbers = text.str.replace(STORED_POINT, ".", literal=True).cast(pl.Float64, strict=False)
    is_finite = numbers.is_finite()
    return numbers if is_finite.all() else numbers.set(~is_finite.fill_null(True), None)
