"""One expectation, and its result. The helper process loads this module, so it imports nothing heavy."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

# Small tables by name, each as its columns by name. A table's `subject` column names its rows in a message.
Evidence = Mapping[str, Mapping[str, list[Any]]]


@dataclass(frozen=True)
class Rule:
    """One expectation, on one table of the evidence."""

    check_name: str
    words: str
    evidence: str
    expectation: str
    arguments: Mapping[str, object]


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
