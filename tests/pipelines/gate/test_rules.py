"""Each expectation of the gate passes on sound results, and fails on results spoilt for it."""

import math
from datetime import date

import polars as pl
import pytest

from pipelines.gate import helper
from pipelines.gate.evidence import gather_evidence
from pipelines.gate.losses import Losses
from pipelines.gate.rules import CHECKS, RULES
from pipelines.graph.run import Run
from pipelines.request import RunRequest


def first_cell(table, column, value):
    def spoil(tables):
        cells = tables[table][column]
        cells = cells.cast(pl.String) if isinstance(value, str) else cells
        spoilt = pl.concat([pl.Series(column, [value], cells.dtype), cells[1:]])
        return {table: tables[table].with_columns(spoilt)}

    return spoil


def repeated_row(table):
    return lambda tables: {table: pl.concat([tables[table], tables[table].head(1)])}


SPOILT = [
    ("Every component has an id", first_cell("component_risk", "component_id", None)),
    ("No component id repeats", repeated_row("component_risk")),
    *(("No table repeats a key", repeated_row(table)) for table in ("cml_status", "lopa_results", "fire_outcomes")),
    ("Every result belongs to a component", first_cell("damage_factors", "component_id", "ghost")),
    ("Every component has a status", first_cell("component_risk", "status", None)),
    ("The status is known", first_cell("component_risk", "status", "fine")),
    ("The POF category is 1 to 5", first_cell("component_risk", "pof_category", 6)),
    ("The consequence category is A to E", first_cell("component_risk", "cof_category", "F")),
    ("The risk level is known", first_cell("component_risk", "risk_level", "severe")),
    ("No quantity is below its least value", first_cell("component_risk", "df_total", -1.0)),
    ("No quantity is below its least value", first_cell("fire_risk", "fire_per_yr", -1e-3)),
    ("No probability is above 1", first_cell("sif_verification", "pfd_avg", 1.01)),
    ("No probability is above 1", first_cell("fire_outcomes", "p_delayed", 2.0)),
    ("No number is NaN or infinite", first_cell("cml_status", "long_term_rate_mm_yr", math.nan)),
    ("No number is NaN or infinite", first_cell("lopa_results", "required_rrf", math.inf)),
    ("No number is NaN or infinite", first_cell("forecast_curves", "df_totals", [1.0, math.nan])),
    ("Risk is POF times area", first_cell("component_risk", "risk_m2_per_yr", 1e-12)),
    ("Risk is POF times area", first_cell("component_risk", "risk_m2_per_yr", None)),
    ("Every register row has a result or an error", lambda tables: {"component_risk": tables["component_risk"][1:]}),
    ("Every component has a POF or a reason", first_cell("component_risk", "status", "incomplete")),
    ("Every component has a POF or a reason", first_cell("component_risk", "pof_per_yr", None)),
]
LOST = [
    ("The last run's readings are still there", Losses(readings_before=1000, readings_lost=51)),
    ("The last run's components are still there", Losses(components_before=1000, components_lost=51)),
]


@pytest.fixture(scope="module")
def broken_rules(full_warehouse):
    run = Run(RunRequest(full_warehouse.folder, full_warehouse.warehouse, date(2026, 6, 30)))

    def judged(spoil=lambda tables: {}, losses=Losses()):  # noqa: B008
        evidence = gather_evidence(run.tables | spoil(run.tables), run.register_rows, losses)
        return {outcome.rule: outcome for outcome in helper.judge_soonest(evidence) if not outcome.passed}

    return judged


def test_every_rule_is_shown_to_fail():
    assert {words for words, _ in SPOILT + LOST} == {rule.words for rule in RULES}
    assert {rule.check_name for rule in RULES} == set(CHECKS)


def test_sound_results_pass_with_a_loss_of_exactly_5_pct(broken_rules):
    assert broken_rules(losses=Losses(1000, 50, 20, 1)) == {}


@pytest.mark.parametrize(("words", "spoil"), SPOILT)
def test_spoilt_results_fail(broken_rules, words, spoil):
    assert broken_rules(spoil)[words].detail


@pytest.mark.parametrize(("words", "losses"), LOST)
def test_a_loss_fails(broken_rules, words, losses):
    assert list(broken_rules(losses=losses)) == [words]


def test_the_gate_still_judges_if_its_helper_dies(broken_rules):
    helper.start_helper().kill()
    assert broken_rules(repeated_row("cml_status"))["No table repeats a key"].detail == "cml_status"
