"""Run the gate's rules in Great Expectations."""

import os
from collections.abc import Sequence
from typing import Any

from pipelines.gate.outcome import Evidence, Outcome, Rule

os.environ["GX_ANALYTICS_ENABLED"] = "false"

import great_expectations as gx
import pandas as pd
from great_expectations.data_context.types.base import ProgressBarsConfig
from great_expectations.expectations.expectation_configuration import ExpectationConfiguration

MOST_NAMED = 5


def judge(rules: Sequence[Rule], evidence: Evidence) -> list[Outcome]:
    """An outcome for each rule, in order."""
    context = gx.get_context(mode="ephemeral")
    context.variables.progress_bars = ProgressBarsConfig(globally=False)
    source = context.data_sources.add_pandas("results")
    definition = source.add_dataframe_asset("evidence").add_batch_definition_whole_dataframe("evidence")
    outcomes = {}
    for name, columns in evidence.items():
        own = {rule.words: rule for rule in rules if rule.evidence == name}
        expectations = [
            ExpectationConfiguration(type=rule.expectation, kwargs=dict(rule.arguments), meta={"rule": words})
            for words, rule in own.items()
        ]
        batch = definition.get_batch({"dataframe": pd.DataFrame(columns)})
        validation = batch.validate(gx.ExpectationSuite(name, expectations), result_format="SUMMARY")
        for result in validation.results:
            assert result.expectation_config is not None
            words = result.expectation_config.meta["rule"]
            outcomes[words] = _outcome(own[words], result, columns["subject"])
    return [outcomes[rule.words] for rule in rules]


def _outcome(rule: Rule, result: Any, subjects: list[str]) -> Outcome:
    if "unexpected_count" not in result.result:
        # Great Expectations reports its own errors as failures, which would pass for bad data.
        raise RuntimeError(f"The gate could not judge {rule.words!r}: {result.exception_info}")
    named = dict.fromkeys(subjects[row] for row in result.result.get("partial_unexpected_index_list", []))
    return Outcome(
        check_name=rule.check_name,
        rule=rule.words,
        expectation=rule.expectation,
        passed=bool(result.success),
        examined=len(subjects),
        unexpected=int(result.result["unexpected_count"]),
        detail=", ".join(list(named)[:MOST_NAMED]) or None,
    )
