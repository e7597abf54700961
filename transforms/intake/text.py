"""How cell text is compared and shown."""

import json
import re
import unicodedata
from functools import lru_cache

import polars as pl

# Stands for the point of a number that a workbook or Parquet file stores as a number. Unlike the point of a typed
# 1.250, it cannot be a thousands mark. It is a private-use character, so no text holds it.
STORED_POINT = "\ue000"

# A whole number as a script writes it (6.0) or a format shows it (6.00). With a comma, three zeros are a thousand.
ZERO_DECIMALS = r"^(-?[0-9]+)(?:\.0+|,00?)$"

_EXCEL_ERRORS = ("#n/a", "#div/0!", "#value!", "#ref!", "#name?", "#num!", "#null!", "#spill!", "#calc!", "#error!")
_LOCAL_ERRORS = ("#nv", "#wert!", "#bezug!", "#zahl!", "#n/d", "#valor!", "#¡valor!", "#¡div/0!", "#¡ref!")
MARKS = frozenset(("n/a", "na", "n.a.", "n.a", "nr", "-", "--", "–", "—", "?", *_EXCEL_ERRORS, *_LOCAL_ERRORS))


def is_mark(text: str) -> bool:
    """Whether a cell says that there is no value."""
    return text.lower() in MARKS


def without_accents(text: str) -> str:
    return "".join(char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char))


@lru_cache(maxsize=65536)
def fold(text: str) -> str:
    """Only letters, digits and °, in lower case. A mark between digits stays, so that `PIPE 1/2` is not `PIPE-12`."""
    plain = without_accents(shown(text).replace("º", "°").replace("˚", "°")).casefold()
    plain = re.sub(r"(?<=[^\W\d])°(?![cfk]\b)", "o", plain)  # Nº is No.
    return re.sub(r"(?<!\d)[.,/]|[.,/](?!\d)|[^\w°.,/]|_", "", plain)


def shown(text: str) -> str:
    return text.replace(STORED_POINT, ".")


def shown_cells(cells: pl.Expr) -> pl.Expr:
    return cells.str.replace(STORED_POINT, ".", literal=True)


def without_zero_decimals(ids: pl.Expr) -> pl.Expr:
    return ids.str.replace(ZERO_DECIMALS, "${1}")


def stored_numbers(numbers: pl.Expr) -> pl.Expr:
    """Numbers as cells, with every digit kept."""
    return numbers.cast(pl.String).str.strip_suffix(".0").str.replace(".", STORED_POINT, literal=True)


def quoted(text: str) -> str:
    """In quotes, with control characters escaped: fit for a message, and valid in TOML."""
    escaped = json.dumps(shown(text), ensure_ascii=False)
    return re.sub(r"[\x7f-\x9f]", lambda match: f"\\u{ord(match[0]):04x}", escaped)


def column_letter(position: int) -> str:
    before, last = divmod(position, 26)
    return (column_letter(before - 1) if before else "") + chr(ord("A") + last)
