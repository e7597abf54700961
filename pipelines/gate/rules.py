"""What must hold before a run is published. No rule caps a risk, so a rise in risk never blocks."""

from collections.abc import Mapping
from dataclasses import dataclass, field

MOST_LOST_PCT = 5
SHRINK_CHECK = "no_unexplained_loss"

CHECKS = {
    "keys": "Every table has one row per key, and every result belongs to a component.",
    "ranges": "Codes are known; rates, areas and risks are not negative; probabilities lie from 0 to 1.",
    "no_nan": "No result is NaN or infinite.",
    "risk_is_pof_times_area": "Each component's risk is its POF times its consequence area.",
    "register_accounted_for": "Every register row ends in a result or a named reason.",
    SHRINK_CHECK: f"At most {MOST_LOST_PCT} % of the last run's readings and components have gone.",
}


@dataclass(frozen=True)
class Rule:
    """One expectation, on one of the frames of `pipelines.gate.evidence`."""

    check_name: str
    words: str
    evidence: str
    expectation: str
    arguments: Mapping[str, object] = field(default_factory=dict)


def _between(check: str, words: str, evidence: str, column: str, least: float | None, most: float | None) -> Rule:
    arguments = {"column": column, "min_value": least, "max_value": most}
    return Rule(check, words, evidence, "expect_column_values_to_be_between", arguments)


def _one_of(check: str, words: str, evidence: str, column: str, *values: object) -> Rule:
    return Rule(check, words, evidence, "expect_column_values_to_be_in_set", {"column": column, "value_set": [*values]})


def _given(check: str, words: str, evidence: str, column: str) -> Rule:
    return Rule(check, words, evidence, "expect_column_values_to_not_be_null", {"column": column})


def _at_least(words: str, larger: str, smaller: str) -> Rule:
    arguments = {"column_A": larger, "column_B": smaller, "or_equal": True, "ignore_row_if": "either_value_is_missing"}
    return Rule("ranges", words, "columns", "expect_column_pair_values_a_to_be_greater_than_b", arguments)


RULES = (
    _given("keys", "Every component has an id", "components", "component_id"),
    Rule("keys", "No component id repeats", "components", "expect_column_values_to_be_unique", {"column": "match_id"}),
    _between("keys", "No table repeats a key", "tables", "repeated_keys", 0, 0),
    _between("keys", "Every result belongs to a component", "tables", "orphans", 0, 0),
    _given("ranges", "Every component has a status", "components", "status"),
    _one_of("ranges", "The status is known", "components", "status", "assessed", "incomplete"),
    _between("ranges", "The POF category is 1 to 5", "components", "pof_category", 1, 5),
    _one_of("ranges", "The consequence category is A to E", "components", "cof_category", *"ABCDE"),
    _one_of("ranges", "The risk level is known", "components", "risk_level", "low", "medium", "medium_high", "high"),
    _at_least("No quantity is below its least value", "lowest", "least_allowed"),
    _at_least("No probability is above 1", "most_allowed", "highest"),
    _between("no_nan", "No number is NaN or infinite", "columns", "not_finite", 0, 0),
    _between("risk_is_pof_times_area", "Risk is POF times area", "components", "risk_error", 0, 1e-9),
    _given("register_accounted_for", "Every register row has a result or an error", "register_rows", "ends_in"),
    _given("register_accounted_for", "Every component has a POF or a reason", "components", "ends_in"),
    _between(SHRINK_CHECK, "The last run's readings are still there", "losses", "readings_pct", 0, MOST_LOST_PCT),
    _between(SHRINK_CHECK, "The last run's components are still there", "losses", "components_pct", 0, MOST_LOST_PCT),
)
