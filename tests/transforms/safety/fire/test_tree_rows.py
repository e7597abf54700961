"""Any fault in a tree costs all of that tree, and no other."""

import pytest

from tests.support.fire import study

A, B = {"event_id": "a", "probability": 0.1}, {"event_id": "b", "probability": 0.2}
RATE = {"event_id": "b", "frequency_per_yr": 0.5}


def gate(kind="or", inputs="a;b", event_id="top", **cells):
    return {"event_id": event_id, "gate": kind, "inputs": inputs, **cells}


REFUSED = [
    ([gate(), A, B | {"probability": 1.2}], "bad_value", "probability"),
    ([gate(), A, {"event_id": "b"}], "missing_value", "probability"),
    ([gate(), A, B | RATE], "bad_value", "frequency_per_yr"),
    ([gate("and"), A, RATE | {"time_fraction": 2.0}], "bad_value", "time_fraction"),
    ([gate(), A, B, {"probability": 0.5}], "missing_value", "event_id"),
    ([gate(probability=0.1), A, B], "bad_value", "probability"),
    ([gate(frequency_per_yr=0.1), A, B], "bad_value", "frequency_per_yr"),
    ([gate("xor"), A, B], "bad_value", "gate"),
    ([gate(None), A, B], "missing_value", "gate"),
    ([gate(inputs=" ; ")], "missing_value", "inputs"),
    ([gate("vote"), A, B], "missing_value", "votes"),
    ([gate("vote", votes=0), A, B], "bad_value", "votes"),
    ([gate("vote", "a;b;A", votes=3), A, B], "bad_value", "votes"),
    ([gate("and", votes=1), A, B], "bad_value", "votes"),
    ([gate(), A, B, B | {"probability": 0.3}], "duplicate_id", "event_id"),
    ([gate(inputs="a;b;topp"), A, B], "unknown_reference", "inputs"),
    ([A, gate(inputs="a;top")], "tree_cycle", "inputs"),
    ([A, gate(inputs="a;Left"), gate("or", "Right", "Left"), gate("and", "a;left", "Right")], "tree_cycle", "inputs"),
    ([gate(inputs="a"), A, B], "bad_tree", "inputs"),
    ([A, RATE, gate()], "bad_tree", "inputs"),
    ([gate("vote", votes=1), A, RATE], "bad_tree", "inputs"),
    ([gate("and"), RATE, RATE | {"event_id": "a"}], "bad_tree", "inputs"),
    ([A, gate(tree_id=None), B | {"tree_id": None}], "bad_tree", "inputs"),
    ([gate(inputs="b;c", tree_id=None), B], "bad_tree", "inputs"),
]
SOLVED = {
    "Untidy": [gate("and", " A ;b;a;"), gate("and", "b;a"), A, A, B],
    "Never": [gate("and"), A | {"probability": 0.0}, RATE],
    "Alone": [A],
    "Dashes": [gate("and", "v\u20131;V-1;b"), A | {"event_id": "V\u22121"}, B],
}


@pytest.fixture(scope="module")
def studied():
    trees = {str(n): rows for n, (rows, *_) in enumerate(REFUSED)} | SOLVED
    return study(trees=[{"tree_id": name, **row} for name, rows in trees.items() for row in rows])


@pytest.mark.parametrize("n", range(len(REFUSED)))
def test_a_faulty_tree_is_refused_whole(studied, n):
    assert set(studied.found(str(n))) == {REFUSED[n][1:]}
    assert studied.rows("fault_tree_results", tree_id=str(n)) == []


def test_a_cycle_is_listed_on_the_trees_first_row(studied):
    (finding,) = studied.rows("findings", record_id="17")
    assert "Left -> Right" in finding["message"]
    assert finding["source_row"] == 2 + sum(len(rows) for rows, *_ in REFUSED[:17])


def test_repeated_rows_and_inputs_count_once(studied):
    (top,) = studied.rows("fault_tree_results", tree_id="Untidy", is_top=True)
    assert (top["probability"], top["frequency_per_yr"], top["importance"]) == (pytest.approx(0.02), None, None)
    assert studied.found("Untidy") == []


def test_inputs_match_events_across_dashes(studied):
    (top,) = studied.rows("fault_tree_results", tree_id="Dashes", is_top=True)
    assert (top["probability"], studied.found("Dashes")) == (pytest.approx(0.02), [])


def test_a_top_of_zero_has_no_importances(studied):
    assert [row["importance"] for row in studied.rows("fault_tree_results", tree_id="Never")] == [None] * 3


def test_one_basic_event_is_a_tree(studied):
    (row,) = studied.rows("fault_tree_results", tree_id="Alone")
    assert (row["is_top"], row["probability"], row["importance"]) == (True, 0.1, 1)


def test_a_tree_past_the_limit_gets_a_finding(monkeypatch):
    monkeypatch.setattr("rbi_core.fire.trees.solver.MAX_EVENTS", 2)
    studied = study(trees=[{"tree_id": "T", **row} for row in (gate(), A, B)])
    assert "it has 3 events, and the limit is 2" in studied.message("T", "bad_tree")
    assert studied.rows("fault_tree_results") == []
