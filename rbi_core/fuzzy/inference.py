"""Run a fuzzy model on whole columns.

Units: those of the model's variables.
Source: Mamdani and Sugeno inference, checked against scikit-fuzzy where it has them.
Manual: docs/method/fuzzy-models.md#how-a-result-is-found
"""

from collections.abc import Callable, Sequence

import numpy as np
import polars as pl

from rbi_core.dates import TOLERANCE
from rbi_core.fuzzy.centroid import AreaCentroid, SummedCentroid, weighted_mean
from rbi_core.fuzzy.model import Floats, Mamdani, Model, Sugeno

# Rows go through in blocks of about this many cells, which stay in the processor's cache.
BLOCK_CELLS = 60_000
# A value this near to a tie between two labels, as a share of the output's range, takes the later.
LABEL_TIE = 1e-4


def infer(model: Model, *inputs: pl.Series) -> pl.DataFrame:
    """`value`, `label` and `clamped` for each row of the inputs, which come in the model's order.

    Value and label are null where an input is null or no rule fires. `clamped` says that an input was out of range.
    """
    if len(inputs) != len(model.inputs):
        raise ValueError(f"the model takes {len(model.inputs)} inputs, not {len(inputs)}")
    given = np.column_stack([column.cast(pl.Float64).to_numpy() for column in inputs])
    held = given.clip([variable.low for variable in model.inputs], [variable.high for variable in model.inputs])
    is_known = ~np.isnan(given).any(axis=1)

    defuzzify, width = _mamdani(model) if isinstance(model, Mamdani) else _sugeno(model)
    block_rows = max(1, BLOCK_CELLS // max(width, len(model.rules.conclusions)))
    known_rows = np.flatnonzero(is_known)
    memberships = _memberships(model, held[known_rows])
    values = np.full(len(given), np.nan)
    for start in range(0, len(known_rows), block_rows):
        block = slice(start, start + block_rows)
        values[known_rows[block]] = defuzzify(_strengths(model, [degrees[block] for degrees in memberships]))

    clamped = (np.abs(given - held) > TOLERANCE * np.abs(held)).any(axis=1)
    result = pl.DataFrame({"value": values, "label": _labels(model, values), "clamped": clamped})
    return result.with_columns(pl.when(pl.col("value").is_not_nan()).then(pl.col("value", "label")))


def _memberships(model: Model, values: Floats) -> list[Floats]:
    """For each input, a row's degree in each of its terms."""
    return [
        np.column_stack([shape.membership(values[:, position]) for shape in variable.terms.values()])
        for position, variable in enumerate(model.inputs)
    ]


def _strengths(model: Model, memberships: Sequence[Floats]) -> Floats:
    """A row's strength in each rule."""
    conjoin = np.minimum if model.rules.conjunction == "min" else np.multiply
    strengths = np.ones((len(memberships[0]), len(model.rules.conclusions)))
    for degrees, terms in zip(memberships, model.rules.premises.T, strict=True):
        conjoin(strengths, degrees.take(terms, axis=1), out=strengths)
    return strengths


def _sugeno(model: Sugeno) -> tuple[Callable[[Floats], Floats], int]:
    """The function from strengths to values, and the cells that it needs for a row."""
    constants = np.array([term.peak for term in model.output.terms.values()])[model.rules.conclusions]
    # Rounding must not carry a mean past its constants, where the next stage would call it clamped.
    return lambda strengths: weighted_mean(constants, strengths).clip(constants.min(), constants.max()), len(constants)


def _mamdani(model: Mamdani) -> tuple[Callable[[Floats], Floats], int]:
    centroid = AreaCentroid(model.output) if model.points is None else SummedCentroid(model.output, model.points)
    rules_by_term = [np.flatnonzero(model.rules.conclusions == term) for term in range(len(model.output.terms))]

    def defuzzify(strengths: Floats) -> Floats:
        levels = [strengths.take(rules, axis=1).max(axis=1, initial=0.0) for rules in rules_by_term]
        return centroid(np.column_stack(levels))

    return defuzzify, centroid.width


def _labels(model: Model, values: Floats) -> pl.Series:
    output = model.output
    peaks = np.array([output.terms[name].peak for name in output.terms])
    distances = np.abs(values[:, None] - peaks)
    # A step towards a tie shortens one distance and lengthens the other, hence the 2.
    is_nearest = distances <= distances.min(axis=1, keepdims=True) + 2 * LABEL_TIE * (output.high - output.low)
    latest = len(peaks) - 1 - is_nearest[:, ::-1].argmax(axis=1)
    return pl.Series(list(output.terms), dtype=pl.String).gather(latest)
