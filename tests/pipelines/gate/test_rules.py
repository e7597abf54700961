"""Each expectation of the gate passes on sound results, and fails on a stored table that is spoilt for it."""

import math
import re

import polars as pl
import pytest
from pydantic import TypeAdapter

from pipelines.gate.rules import CHECKS, RULES, SHRINK_CHECK
from pipelines.gate.verdict import Verdict
from pipelines.store.tasks import Tally
from pipelines.warehouse import open_warehouse
from transforms.registry.outputs import OUTPUTS

TOO_LOW, TOO_HIGH = "No number is below its least value", "No number is above its greatest value"
ROW_ENDS = "Every register row has a result or an error"
SPOILT_CELLS = [
    ("Every component has an id", "component_risk", "component_id", None),
    ("Every result belongs to a component", "damage_factors", "component_id", "ghost"),
    ("Every component has a status", "component_risk", "status", None),
    ("Every code is known", "component_risk", "status", "fine"),
    ("Every code is known", "component_risk", "cof_category", "F"),
    ("Every code is known", "inspection_plan", "action", "low"),
    ("Every code is known", "findings", "severity", "note"),
    (TOO_LOW, "component_risk", "df_total", -1.0),
    (TOO_LOW, "register", "joint_efficiency", 0.0),
    (TOO_LOW, "reading_values", "thickness_mm", -1.0),
    (TOO_LOW, "forecast_curves", "df_totals", [1.0, -1.0]),
    (TOO_LOW, "fire_risk", "fire_per_yr", -1e-3),
    (TOO_HIGH, "component_risk", "pof_category", 6),
    (TOO_HIGH, "sif_verification", "pfd_avg", 1.01),
    ("No number is NaN", "cml_status", "long_term_rate_mm_yr", math.nan),
    ("No number is NaN", "forecast_curves", "df_totals", [1.0, math.nan]),
    ("No number is infinite", "lopa_results", "required_rrf", math.inf),
    ("No number is infinite", "cml_status", "short_term_rate_mm_yr", -math.inf),
    ("Risk is POF times area", "component_risk", "risk_m2_per_yr", 1e-12),
    ("Risk is POF times area", "component_risk", "risk_m2_per_yr", None),
    ("Every component has a POF or a reason", "component_risk", "pof_per_yr", None),
]
REPEATS = [
    ("No component id repeats", "component_risk"),
    *(("No table repeats a key", table) for table in ("cml_status", "cml_names", "lopa_results", "fire_outcomes")),
]


@pytest.fixture(scope="module")
def tables(gate, full_warehouse):
    with open_warehouse(full_warehouse.warehouse) as connection:
        tables = gate.stored_tables(connection)
    # The last row is the one to be spoilt, so it must have results.
    return tables | {"component_risk": tables["component_risk"].sort(pl.col("risk_m2_per_yr").fill_null(0) > 0)}


@pytest.fixture(scope="module")
def broken(gate, tables):
    """The detail of each rule that fails, when one table of its last shard is changed."""

    def judged(table="findings", change=lambda rows: rows, more_rows=()):
        shards = gate.in_two_shards(tables)
        last = shards[OUTPUTS[table].is_sharded]
        last[table] = change(last[table])
        verdict = gate.judge(shards, [gate.register_rows(tables), *more_rows])
        failed = [outcome for outcome in verdict.outcomes if not outcome.passed]
        assert set(verdict.objections) == {outcome.check_name for outcome in failed}
        return {outcome.rule: outcome.detail for outcome in failed}

    return judged


def with_last_cell(column, value):
    return lambda rows: pl.concat([rows[:-1], rows[-1:].with_columns(pl.Series(column, [value], rows[column].dtype))])


def test_every_rule_is_shown_to_fail():
    """Those on losses fail in test_losses.py."""
    shown = {words for words, *_ in SPOILT_CELLS + REPEATS} | {ROW_ENDS}
    assert shown == {rule.words for rule in RULES if rule.check_name != SHRINK_CHECK}
    assert {rule.check_name for rule in RULES} == set(CHECKS)


def test_every_stored_number_declares_its_bounds():
    stored = [(output.name, field) for output in OUTPUTS.values() if output.stored for field in output.fields]
    assert [f"{table}.{field.name}" for table, field in stored if field.is_numeric and field.bounds is None] == []


def test_every_code_that_a_meaning_lists_is_a_choice():
    results = [output for output in OUTPUTS.values() if output.name not in ("register", "inspection_history")]
    fields = [field for output in results for field in output.fields]
    names = {*OUTPUTS, *(field.name for field in fields), "inspection_costs"}
    listed = [(field, code) for field in fields if field.choices for code in re.findall(r"`(\w+)`", field.meaning)]
    assert [(field.name, code) for field, code in listed if code not in {*field.choices, *names}] == []


def test_sound_results_pass_and_are_not_profiled_twice(gate, tables):
    arguments = gate.in_two_shards(tables), [gate.register_rows(tables)]
    verdict = gate.judge(*arguments)
    assert verdict.objections == {}
    assert all(outcome.passed and outcome.examined for outcome in verdict.outcomes)
    assert TypeAdapter(Verdict).validate_json(TypeAdapter(Verdict).dump_json(verdict)) == verdict

    gate.tasks.tally = Tally()
    assert gate.judge(*arguments) == verdict
    assert gate.tasks.tally.reused == len(gate.tasks.tally.keys)


def test_a_new_risk_is_all_that_is_profiled_again(gate, broken):
    broken()
    gate.tasks.tally = Tally()
    assert broken("component_risk", with_last_cell("plan_risk_m2_per_yr", 1e300)) == {}
    assert len(gate.tasks.tally.keys) - gate.tasks.tally.reused == 2


@pytest.mark.parametrize(("words", "table", "column", "value"), SPOILT_CELLS)
def test_a_spoilt_cell_fails_and_is_named(broken, words, table, column, value):
    assert f"{table}.{column}" in broken(table, with_last_cell(column, value))[words]


@pytest.mark.parametrize("table", ["cml_status", "reading_values"])
def test_a_failure_names_the_component(gate, tables, broken, table):
    shard = gate.in_two_shards(tables)[1]
    row = shard[table][-1:]
    row = row.join(shard["cml_names"], "cml_key") if table == "reading_values" else row
    detail = broken(table, with_last_cell("t_min_mm", -2.0))[TOO_LOW]
    assert detail.startswith(f"{row['component_id'].item()} {row['cml_id'].item()} ")
    assert detail.endswith(f"({table}.t_min_mm = -2)")


@pytest.mark.parametrize(("words", "table"), REPEATS)
def test_a_repeated_row_fails(broken, words, table):
    assert table in broken(table, lambda rows: pl.concat([rows, rows[-1:]]))[words]


def test_an_id_may_not_repeat_in_another_shard_and_spelling(tables, broken):
    twin = tables["component_risk"][:1].with_columns(pl.col("component_id").str.to_lowercase() + " ")
    assert "No component id repeats" in broken("component_risk", lambda rows: pl.concat([rows, twin]))


def test_an_incomplete_component_needs_a_reason(broken):
    failed = broken("component_risk", with_last_cell("status", "incomplete"))
    assert "component_risk.reason" in failed["Every component has a POF or a reason"]


def test_a_register_row_whose_component_is_lost_fails(broken):
    assert " row " in broken("component_risk", lambda rows: rows[:-1])[ROW_ENDS]


def test_a_row_ends_in_an_error_only_if_it_has_no_id_and_in_equipment_only_if_it_is_a_tag(gate, tables, broken):
    error = tables["findings"].filter(severity="error").drop_nulls("source_row")[:1]
    equipment = tables["component_risk"]["equipment_id"].drop_nulls()[0] + " whole"

    def rows(*cells):
        place = error.select("source_file", "source_sheet")
        return [
            place.with_columns(component_id=pl.lit(tag, pl.String), is_tag_only=is_tag, source_row=pl.lit(row))
            for tag, is_tag, row in cells
        ]

    def failed(*cells):
        return broken("component_risk", with_last_cell("equipment_id", equipment), rows(*cells)).get(ROW_ENDS)

    file, row = error.select("source_file", "source_row").row(0)
    assert failed((None, False, row), (equipment, True, 9001)) is None
    assert failed((None, False, 9002), ("ghost", False, row), (equipment, False, 9001)) == (
        f"{file} row {row}, {file} row 9001, {file} row 9002"
    )
