"""What a mistyped name probably meant."""

from collections.abc import Iterable

import polars as pl
from rapidfuzz import fuzz, process

# Comparisons in all. Past this, the remaining names get no suggestion.
BUDGET = 20_000_000


def nearest_sentence(column: str, typed: pl.Series, choices: Iterable[str]) -> pl.Expr:
    """`The nearest is X. ` for each of the `typed` names that the column holds, or nothing."""
    names = typed.drop_nulls().unique().sort()
    known = [] if names.is_empty() else sorted(choices)
    if not known:
        return pl.lit("")
    folded = [choice.casefold() for choice in known]
    sentences = {
        name: f"The nearest is {known[found[2]]}. "
        for name in names.head(max(1, BUDGET // len(known)))
        if (found := process.extractOne(name.casefold(), folded, scorer=fuzz.ratio))
    }
    return pl.col(column).replace_strict(sentences, default="", return_dtype=pl.String)
