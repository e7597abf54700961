"""Which mechanisms apply to each component, which do not, and which cannot be told.

A verdict is a whole number that spells out the mechanism, the result and the reason. It means the same in every
batch of a fleet, so 21 rows for each component can be stored as one short line of verdicts.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import polars as pl

from rbi_core.damage.mechanism import Condition, Mechanism
from rbi_core.damage.service import STAND_INS
from rbi_core.doubts import is_faulty

APPLIES = 0
GIVEN_LEVEL = 1
GIVEN_NONE = 2
# Plus the position of the first condition that fails.
FAILS = 3
# Plus one bit for each column that is not known.
UNKNOWN = 20
VERDICTS_PER_MECHANISM = 1000

VERDICT_SCHEMA = pl.Schema(
    {"verdict": pl.Int32, "mechanism": pl.String, "result": pl.String, "reason": pl.String, "blank_columns": pl.String}
)


@dataclass(frozen=True)
class Screen:
    """The screening of one mechanism. `number` is its place in the catalogue, from 1."""

    number: int
    mechanism: Mechanism
    conditions: Sequence[Condition]

    @cached_property
    def columns(self) -> list[str]:
        given = [self.mechanism.susceptibility_column] if self.mechanism.takes_susceptibility else []
        return [*given, *dict.fromkeys(name for condition in self.conditions for name in condition.columns)]

    def tests(self) -> list[pl.Expr]:
        return [condition.holds.alias(self._test(place)) for place, condition in enumerate(self.conditions)]

    def outcome(self) -> pl.Expr:
        """From the columns of `tests`: APPLIES, or one of the numbers after it."""
        if not self.conditions:
            return pl.repeat(APPLIES, pl.len(), dtype=pl.Int32)
        results = [pl.col(self._test(place)) for place in range(len(self.conditions))]
        unknown = UNKNOWN + pl.sum_horizontal(
            self._is_wanted(name).cast(pl.Int32) * 2**bit for bit, name in enumerate(self.columns)
        )
        outcome = pl.when(pl.all_horizontal(results)).then(APPLIES).otherwise(unknown)
        for place, result in reversed(list(enumerate(results))):
            outcome = pl.when(~result).then(FAILS + place).otherwise(outcome)
        if self.mechanism.takes_susceptibility:
            given = self.mechanism.susceptibility_column
            outcome = (
                pl.when(pl.col(given) == "none")
                .then(GIVEN_NONE)
                .when(pl.col(given).is_not_null())
                .then(GIVEN_LEVEL)
                .when(is_faulty(given))
                .then(UNKNOWN + 1)
                .otherwise(outcome)
            )
        return outcome.cast(pl.Int32)

    def might_apply(self) -> pl.Expr:
        """Whether only faulty cells leave it unknown. It then has no factor, where a blank cell would count as 0."""
        repairable = pl.all_horizontal(
            pl.lit(True),
            *(pl.coalesce(each.holds, is_faulty(*each.columns, *each.fallbacks)) for each in self.conditions),
        )
        if self.mechanism.takes_susceptibility:
            repairable = repairable | is_faulty(self.mechanism.susceptibility_column)
        return is_unknown(self.mechanism) & repairable

    def verdict(self, outcome: int) -> tuple[int, str, str, str, str | None]:
        """A row of VERDICT_SCHEMA."""
        given, blank = self.mechanism.susceptibility_column, None
        if outcome >= UNKNOWN:
            blank = ", ".join(name for bit, name in enumerate(self.columns) if (outcome - UNKNOWN) >> bit & 1)
            result, reason = "unknown", f"not known: {blank}"
        elif outcome >= FAILS:
            result, reason = "does_not_apply", self.conditions[outcome - FAILS].why_not
        elif outcome == GIVEN_NONE:
            result, reason = "does_not_apply", f"{given} is none"
        elif outcome == GIVEN_LEVEL:
            result, reason = "applies", f"{given} is given"
        else:
            deciding = ", ".join(name for name in self.columns if name != given)
            result, reason = "applies", f"every condition holds: {deciding}" if deciding else "it always applies"
        return self.number * VERDICTS_PER_MECHANISM + outcome, self.mechanism.name, result, reason, blank

    def _test(self, place: int) -> str:
        return f"{self.mechanism.name}_test_{place}"

    def _is_wanted(self, column: str) -> pl.Expr:
        undecided = [
            pl.col(self._test(place)).is_null()
            for place, condition in enumerate(self.conditions)
            if column in condition.columns
        ]
        return pl.any_horizontal(pl.lit(False), *undecided) & _is_unset(column)


def outcome_column(mechanism: Mechanism) -> str:
    return f"{mechanism.name}_outcome"


def applies(mechanism: Mechanism) -> pl.Expr:
    return pl.col(outcome_column(mechanism)) <= GIVEN_LEVEL


def is_unknown(mechanism: Mechanism) -> pl.Expr:
    return pl.col(outcome_column(mechanism)) >= UNKNOWN


def with_outcomes(components: pl.DataFrame, screens: Sequence[Screen]) -> pl.DataFrame:
    tested = components.lazy().with_columns(test for screen in screens for test in screen.tests())
    outcomes = tested.select(screen.outcome().alias(outcome_column(screen.mechanism)) for screen in screens)
    return components.hstack(outcomes.collect(engine="in-memory"))


def screening_tables(screened: pl.DataFrame, screens: Sequence[Screen]) -> dict[str, pl.DataFrame]:
    """Each component's line of verdicts, and what each verdict in use means."""
    columns = [outcome_column(screen.mechanism) for screen in screens]
    outcomes = screened.select("component_key", *columns)
    verdicts = [
        pl.col(name) + screen.number * VERDICTS_PER_MECHANISM for name, screen in zip(columns, screens, strict=True)
    ]
    patterns = outcomes.select(columns).unique().with_columns(verdicts=pl.concat_str(verdicts, separator=" "))
    meanings = [
        screen.verdict(outcome)
        for name, screen in zip(columns, screens, strict=True)
        for outcome in patterns[name].unique().sort()
    ]
    lines = outcomes.join(patterns, on=columns, how="left", maintain_order="left")
    return {
        "component_verdicts": lines.select("component_key", "verdicts"),
        "screening_verdicts": pl.DataFrame(meanings, schema=VERDICT_SCHEMA, orient="row"),
    }


def _is_unset(column: str) -> pl.Expr:
    """Whether the cell is unknown and nothing stands in for it."""
    return pl.col(STAND_INS.get(column, column)).is_null()
