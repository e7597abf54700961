from dataclasses import dataclass

import pytest

from rbi_core.consequence import assess_consequence
from rbi_core.constants import BUILT_IN
from tests.support.fleet import component_frame


@dataclass
class Outcome:
    """One component's summary, its release cases by hole, and its doubts as {(code, column): message}."""

    summary: dict
    holes: dict
    doubts: dict

    def __getitem__(self, column):
        return self.summary[column]


@pytest.fixture(scope="session")
def assess():
    """An Outcome for each change to the sound drum. `faulty` names cells that were given but unusable."""

    def outcomes(*rows, constants=BUILT_IN, **settings):
        rows = [{**row, **dict.fromkeys(row.get("faulty", ()))} for row in rows]
        result = assess_consequence(component_frame(rows, **settings), constants)
        cases, doubts = result.tables["release_cases"].to_dicts(), result.doubts.to_dicts()
        return [
            Outcome(
                row,
                {case["hole"]: case for case in cases if case["component_key"] == row["component_key"]},
                {(d["code"], d["column"]): d["message"] for d in doubts if d["component_key"] == row["component_key"]},
            )
            for row in result.summary.to_dicts()
        ]

    return outcomes
