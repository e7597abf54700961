"""What has gone since the last run, counted shard by shard. The plant has 8 drums and 32 readings."""

import polars as pl
import pytest

from pipelines.gate import losses
from pipelines.gate.helper import judge_in_helper
from pipelines.gate.rules import RULES, SHRINK_CHECK
from pipelines.warehouse import open_warehouse


@pytest.fixture
def judged(gate, first_run):
    with open_warehouse(first_run.warehouse) as previous:
        tables = gate.stored_tables(previous)
        files = {name for (name,) in previous.execute("SELECT source_file FROM run_files").fetchall()}

        def judge(change=lambda name, rows: rows, without=(), **flags):
            now = {name: change(name, rows) for name, rows in tables.items()}
            return gate.judge(gate.in_two_shards(now), [gate.register_rows(now)], previous, files - {*without}, **flags)

        yield judge


def moved_on_from_2015(name, rows):
    is_old = pl.col("date").dt.year() == 2015
    later = pl.when(is_old).then(pl.col("date").dt.offset_by("10y")).otherwise("date")
    return rows.with_columns(date=later) if name == "reading_values" else rows


def test_no_reading_is_sought_while_every_file_is_whole(judged, monkeypatch):
    monkeypatch.setattr(losses, "READINGS_OF_FILES", "not SQL")
    assert judged().objections == {}


def test_a_renamed_file_loses_nothing_though_the_keys_change(judged):
    def rekeyed(name, rows):
        return rows.with_columns(pl.col("cml_key").cast(pl.Int64) + 2**32) if "cml_key" in rows else rows

    assert judged(rekeyed, without=["thickness/2015.csv"]).losses_in_words.startswith("0 of 32 readings")


def test_a_replaced_campaign_is_lost_in_every_shard(judged):
    verdict = judged(moved_on_from_2015, without=["thickness/2015.csv"])
    assert list(verdict.objections) == [SHRINK_CHECK]
    assert "16 of 32 readings" in verdict.objections[SHRINK_CHECK]


def test_an_accepted_loss_is_recorded_but_is_no_objection(judged):
    verdict = judged(moved_on_from_2015, without=["thickness/2015.csv"], accept_shrink=True)
    assert verdict.objections == {}
    assert [o.rule for o in verdict.outcomes if not o.passed] == ["The last run's readings are still there"]


def test_a_component_is_lost_though_no_file_is_shorter(judged):
    def renamed(name, rows):
        return rows.with_columns(pl.col("component_id").replace("D-8", "D-9")) if "component_id" in rows else rows

    assert "1 of 8 components" in judged(renamed).objections[SHRINK_CHECK]


@pytest.mark.parametrize(("lost", "passes"), [(50, True), (51, False)])
def test_5_pct_may_go(lost, passes):
    rules = [rule for rule in RULES if rule.check_name == SHRINK_CHECK]
    outcomes = judge_in_helper(rules, losses.Losses(1000, lost, 1000, lost).evidence)
    assert [outcome.passed for outcome in outcomes] == [passes, passes]
