"""Expected values are worked out independently."""

import numpy as np
import polars as pl
import pytest

from rbi_core.constants import BUILT_IN, built_in_names
from rbi_core.fuzzy import infer, parse_model

RAMPS = "{ lo = { triangle = [0, 0, 1] }, hi = { triangle = [0, 1, 1] } }"


def model(outputs, rules, inputs=(RAMPS,), head='kind = "mamdani"\nand = "min"'):
    sections = "".join(f"[inputs.x{n}]\nrange = [0, 1]\nterms = {terms}\n" for n, terms in enumerate(inputs))
    return parse_model(f"{head}\nrules = {rules}\n{sections}[output]\nrange = [0, 10]\nterms = {outputs}")


def run(fuzzy_model, *columns):
    return infer(fuzzy_model, *(pl.Series(column, dtype=pl.Float64) for column in columns))


CONSTANTS = "{ small = { constant = 0 }, large = { constant = 10 } }"
BLOCKS = "{ small = { trapezoid = [0, 0, 2, 2] }, large = { trapezoid = [6, 6, 12, 12] } }"
FOLLOWS = [["lo", "small"], ["hi", "large"]]
SUGENO = 'kind = "sugeno"\nand = "min"'


@pytest.mark.parametrize(("conjunction", "expected"), [("min", 10 * 0.2 / 0.6), ("product", 10 * 0.12 / 0.44)])
def test_sugeno_weights_constants_by_strength(conjunction, expected):
    rules = [["lo", "lo", "small"], ["hi", "hi", "large"]]
    weighted = model(CONSTANTS, rules, (RAMPS, RAMPS), f'kind = "sugeno"\nand = "{conjunction}"')
    assert run(weighted, [0.2], [0.6])["value"].item() == pytest.approx(expected)


def test_area_centroid_with_vertical_edges_stays_within_the_range():
    """At 0.25, the areas are 1.5 about 1 and 1 about 8."""
    assert run(model(BLOCKS, FOLLOWS), [0, 0.25, 1])["value"].to_list() == pytest.approx([1, 3.8, 8], rel=1e-12)


def test_summed_centroid_includes_the_ends_and_vertical_edges():
    """At 0.25, the points 0 and 2 weigh 0.75, and 6, 8 and 10 weigh 0.25."""
    summed = model(BLOCKS, FOLLOWS, head='kind = "mamdani"\nand = "min"\npoints = 6')
    assert run(summed, [0.25])["value"].item() == pytest.approx(7.5 / 2.25)


def test_inputs_are_clamped_but_a_last_bit_is_not_reported():
    result = run(model(CONSTANTS, FOLLOWS, head=SUGENO), [-3, 1 + 1e-15, 7, None])
    assert result.rows() == [(0, "small", True), (10, "large", False), (10, "large", True), (None, None, False)]


@pytest.mark.parametrize("silent", [model(BLOCKS, FOLLOWS[:1]), model(CONSTANTS, FOLLOWS[:1], head=SUGENO)])
def test_no_rule_firing_gives_null(silent):
    assert run(silent, [1]).row(0) == (None, None, False)


def test_a_near_tie_takes_the_later_label():
    labels = run(model(CONSTANTS, FOLLOWS, head=SUGENO), [0.49989, 0.49991, 0.5])["label"]
    assert labels.to_list() == ["small", "large", "large"]


@pytest.mark.parametrize(
    ("rule_sum", "expected"),
    [
        ("{ offset = 0 }", [0, 10, 0, 10]),
        ("{ offset = -1, at_least_worst = false }", [0, 0, 0, 10]),
        ("{ offset = -9, at_least_worst = true }", [0, 10, 0, 10]),
    ],
)
def test_rule_sum_fills_only_the_combinations_that_are_not_listed(rule_sum, expected):
    summed = model(CONSTANTS, [["hi", "lo", "small"]], (RAMPS, RAMPS), f"{SUGENO}\nrule_sum = {rule_sum}")
    assert run(summed, [0, 0, 1, 1], [0, 1, 0, 1])["value"].to_list() == expected


@pytest.mark.parametrize("name", built_in_names(".toml"))
def test_a_row_gives_the_same_bits_alone_as_among_others(name):
    built_in, rng = parse_model(BUILT_IN.model_text(name)), np.random.default_rng(1)
    columns = [rng.uniform(variable.low, variable.high, 1500) for variable in built_in.inputs]
    together = run(built_in, *columns)
    assert together["value"].null_count() == 0
    for row in range(0, 1500, 149):
        assert run(built_in, *(column[row : row + 1] for column in columns)).row(0) == together.row(row)
