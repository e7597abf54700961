"""The result of one expectation."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Outcome:
    """A row of the `run_checks` view."""

    check_name: str
    rule: str
    expectation: str
    passed: bool
    examined: int
    unexpected: int
    detail: str | None
