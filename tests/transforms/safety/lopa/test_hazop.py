import pytest

from tests.support.lopa import Assessed, scenario


def row(cause, severity="3", likelihood="C", **cells):
    return {"cause": cause, "severity": severity, "likelihood": likelihood, **cells}


def test_node_and_deviation_fill_down_but_a_deviation_never_enters_a_new_node():
    study = Assessed(
        hazop=[
            row("a", node="Feed", guide_word="No", parameter="flow"),
            row("b"),
            row("c", node="FEED"),
            row("d", deviation="Leak", guide_word="More", parameter="flow"),
            row("e", node="Drum"),
            row("f", node="Feed"),
        ]
    )
    assert study.column("hazop_risk", "deviation") == {
        "Feed/1": "No flow",
        "Feed/2": "No flow",
        "Feed/3": "No flow",
        "Feed/4": "Leak",
        "Drum/1": None,
        "Feed/5": None,
    }


def test_nothing_fills_from_one_file_into_the_next():
    study = Assessed(hazop=[row("a", node="Feed"), row("b", source_file="hazop_2.csv")])
    assert study.column("hazop_risk", "cause") == {"Feed/1": "a"}
    assert study.found("missing_value") == [("error", None, "node")]


def test_identical_rows_count_once_and_rows_with_their_own_id_are_counted():
    rows = [row("a", node="N"), row("a", "3.0", "3"), row("b", hazop_id="H7"), row("c")]
    study = Assessed(hazop=rows)
    assert study.column("hazop_risk", "cause") == {"N/1": "a", "H7": "b", "N/3": "c"}
    assert study.findings.is_empty()


def test_every_cell_of_the_built_in_matrix():
    rows = [row("x", str(severity), letter, node=str(severity)) for severity in range(6) for letter in "ABCDE"]
    risk = Assessed(hazop=rows).tables["hazop_risk"]
    assert "".join(level[0] for level in risk["risk_level"]) == "lllllllllmlllmmllmmhlmmhhmmhhh"
    assert risk["needs_lopa"].to_list() == [level != "low" for level in risk["risk_level"]]


def test_fractions_round_up_and_the_largest_severity_counts():
    ranked = Assessed(hazop=[row("a", "1½", "3,1", node="N", severity_asset="3.2")]).row("hazop_risk", "N/1")
    assert (ranked["severity"], ranked["likelihood"], ranked["risk_level"]) == (3.2, 3.1, "high")


def test_owners_codes_matrix_and_threshold():
    keys = {
        "severity_codes": {"S1": 5, "1": 4},
        "likelihood_codes": {"A": 5},
        "matrix": ["LLLLL"] * 4 + ["LLLLM", "LLLLH"],
        "lopa_from": "high",
    }
    study = Assessed({"hazop": keys}, hazop=[row("a", "s1", "a", node="N"), row("b", "1", "A")])
    assert study.tables["hazop_risk"].select("severity", "likelihood", "risk_level", "needs_lopa").rows() == [
        (5, 5, "high", True),
        (4, 5, "medium", False),
    ]


@pytest.mark.parametrize(
    ("column", "text"),
    [
        ("severity_people", "S1"),
        ("severity", "6"),
        ("severity", "nan"),
        ("severity", "3/4"),
        ("severity", "3-4"),
        ("severity", "<3"),
        ("likelihood", "F"),
        ("likelihood", "0.1"),
    ],
)
def test_an_unreadable_level_is_never_guessed(column, text):
    study = Assessed(hazop=[row("a", node="N") | {column: text}])
    ranked = study.row("hazop_risk", "N/1")
    assert (ranked["status"], ranked["cause"]) == ("incomplete", "a")
    assert {ranked[name] for name in ("severity", "likelihood", "risk_level", "needs_lopa")} == {None}
    assert column in ranked["reason"]
    assert study.found("bad_value") == [("error", "N/1", column)]


def test_a_blank_likelihood_is_unranked_and_still_lends_its_severity():
    study = Assessed(
        hazop=[row("a", "4", None, node="N")],
        lopa=[scenario(name, hazop_id="n/1", severity=None) for name in ("S1", "S2", "S2")],
    )
    ranked = study.row("hazop_risk", "N/1")
    assert (ranked["status"], ranked["reason"], ranked["risk_level"]) == ("unranked", "Blank: likelihood.", None)
    assert ranked["scenario_count"] == 2
    assert (study.scenario()["severity"], study.scenario()["hazop_id"]) == (4, "N/1")


def test_rows_that_share_an_id_and_differ_are_all_faulty_and_lend_nothing():
    study = Assessed(
        hazop=[row("a", "5", hazop_id="H1"), row("a", "1", hazop_id="h1")],
        lopa=[scenario(hazop_id="H1", severity=None)],
    )
    assert study.column("hazop_risk", "status") == {"H1": "incomplete"}
    assert len(study.found("duplicate_id")) == 2
    assert study.scenario()["status"] == "incomplete"
    assert "H1" in study.scenario()["reason"]
