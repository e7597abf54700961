"""Run the gate's rules in Great Expectations."""

import os
from collections.abc import Mapping
from typing import Any

import polars as pl

from pipelines.gate.outcome import Outcome
from pipelines.gate.rules import RULES, Rule

os.environ["GX_ANALYTICS_ENABLED"] = "false"

import great_expectations as gx
from great_expectations.data_context.types.base import ProgressBarsConfig
from great_expectations.expectations.expectation_configuration import ExpectationConfiguration

MOST_NAMED = 5


def judge(evidence: Mapping[str, pl.DataFrame]) -> list[Outcome]:
    """An outcome for each of RULES, in order."""
    context = gx.get_context(mode="ephemeral")
    context.variables.progress_bars = ProgressBarsConfig(globally=False)
    source = context.data_sources.add_pandas("results")
    outcomes = {}
    for name, frame in evidence.items():
        rules = {rule.words: rule for rule in RULES if rule.evidence == name}
        expectations = [
            ExpectationConfiguration(type=rule.expectation, kwargs=dict(rule.arguments), meta={"rule": words})
            for words, rule in rules.items()
        ]
        definition = source.add_dataframe_asset(name).add_batch_definition_whole_dataframe(name)
        batch = definition.get_batch({"dataframe": frame.to_pandas()})
        validation = batch.validate(gx.ExpectationSuite(name, expectations), result_format="SUMMARY")
        for result in validation.results:
            assert result.expectation_config is not None
            words = result.expectation_config.meta["rule"]
            outcomes[words] = _outcome(rules[words], result, frame["subject"])
    return [outcomes[rule.words] for rule in RULES]


def _outcome(rule: Rule, result: Any, subjects: pl.Series) -> Outcome:
    if "unexpected_count" not in result.result:
        # Great Expectations reports its own errors as failures, which would pass for bad data.
        raise RuntimeError(f"The gate could not judge {rule.words!r}: {result.exception_info}")
    named = subjects.gather(result.result.get("partial_unexpected_index_list", [])[:MOST_NAMED])
    return Outcome(
        check_name=rule.check_name,
        rule=rule.words,
        expectation=rule.expectation,
        passed=bool(result.success),
        examined=len(subjects),
        unexpected=int(result.result["unexpected_count"]),
        detail=", ".join(map(str, named)) or None,
    )
