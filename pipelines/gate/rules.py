"""What must hold before a run is published. No rule caps a risk, so a rise in risk never blocks."""

import sys

from pipelines.gate.outcome import Rule
from transforms.registry.outputs import OUTPUTS

MOST_LOST_PCT = 5
SHRINK_CHECK = "no_unexplained_loss"

CHECKS = {
    "keys": "Every table has one row per key, and every result belongs to a component.",
    "ranges": "Every number lies within the bounds that the data dictionary gives it, and every code is known.",
    "no_nan": "No result is NaN or infinite.",
    "risk_is_pof_times_area": "Each component's risk is its POF times its consequence area.",
    "register_accounted_for": "Every register row ends in a result or a named reason.",
    SHRINK_CHECK: f"At most {MOST_LOST_PCT} % of the last run's readings and components have gone.",
}


def coded(table: str, column: str, code: str) -> str:
    """A code with its place, so that one expectation serves every coded column."""
    return f"{table}.{column} = {code}"


KNOWN_CODES = [
    coded(output.name, field.name, code)
    for output in OUTPUTS.values()
    if output.stored
    for field in output.fields
    for code in field.choices
]


def _values(check: str, words: str, evidence: str, expected: str, column: str = "text", **arguments: object) -> Rule:
    return Rule(check, words, evidence, f"expect_column_values_to_{expected}", {"column": column, **arguments})


def _at_least(check: str, words: str, evidence: str, larger: str, smaller: str) -> Rule:
    arguments = {"column_A": larger, "column_B": smaller, "or_equal": True, "ignore_row_if": "either_value_is_missing"}
    return Rule(check, words, evidence, "expect_column_pair_values_a_to_be_greater_than_b", arguments)


# The evidence is described where it is picked: in `profiles`, `components` and `losses`.
RULES = (
    _values("keys", "Every component has an id", "ids", "not_be_null"),
    _values("keys", "No component id repeats", "ids", "be_unique"),
    _values("keys", "No table repeats a key", "keys", "be_unique"),
    _values("keys", "Every result belongs to a component", "owners", "not_be_null"),
    _values("ranges", "Every component has a status", "statuses", "not_be_null"),
    _values("ranges", "Every code is known", "codes", "be_in_set", value_set=KNOWN_CODES),
    _at_least("ranges", "No number is below its least value", "numbers", "number", "least"),
    _at_least("ranges", "No number is above its greatest value", "numbers", "most", "number"),
    # Null cells are not among the evidence, and pandas takes a NaN for one.
    _values("no_nan", "No number is NaN", "numbers", "not_be_null", "number"),
    _values(
        "no_nan",
        "No number is infinite",
        "numbers",
        "be_between",
        "number",
        min_value=-sys.float_info.max,
        max_value=sys.float_info.max,
    ),
    Rule(
        "risk_is_pof_times_area",
        "Risk is POF times area",
        "risks",
        "expect_column_pair_values_to_be_equal",
        {"column_A": "number", "column_B": "expected", "ignore_row_if": "both_values_are_missing"},
    ),
    _values("register_accounted_for", "Every register row has a result or an error", "register_rows", "not_be_null"),
    _values("register_accounted_for", "Every component has a POF or a reason", "endings", "not_be_null"),
    _at_least(SHRINK_CHECK, "The last run's readings are still there", "losses", "readings_may_go", "readings_lost"),
    _at_least(
        SHRINK_CHECK, "The last run's components are still there", "losses", "components_may_go", "components_lost"
    ),
)
