"""What a mistyped name probably meant."""

from collections.abc import Iterable

import polars as pl

from transforms.findings.likeness import closest_matches

# Comparisons in all. Past this, the remaining names get no suggestion.
BUDGET = 20_000_000


def nearest_name(column: str, typed: pl.Series, choices: Iterable[str]) -> pl.Expr:
    """The choice nearest to each of the `typed` names that the column holds, or null."""
    names = typed.drop_nulls().unique().sort()
    known = [] if names.is_empty() else sorted(choices)
    folded = [choice.casefold() for choice in known]
    nearest = {
        name: known[found[0]]
        for name in names.head(BUDGET // (len(known) + 1))
        if (found := closest_matches(name.casefold(), folded))
    }
    return pl.col(column).replace_strict(nearest, default=None, return_dtype=pl.String)


def nearest_sentence(column: str, typed: pl.Series, choices: Iterable[str]) -> pl.Expr:
    return pl.format("The nearest is {}. ", nearest_name(column, typed, choices)).fill_null("")
