"""Expected values are worked out independently. The standard's own tables are in the case iec_61508_tables."""

import pytest

from tests.support.lopa import AS_OF, Assessed, certified, layer, scenario, subsystem

GUARDED = scenario(sif_id="F1")


def test_the_three_ways_to_give_failure_data():
    study = Assessed(
        sif=[
            subsystem(name="total", diagnostic_coverage=0.6),
            subsystem(name="split", lambda_d_per_h=None, lambda_du_per_h=4e-7, lambda_dd_per_h=6e-7),
            subsystem(name="undetected", lambda_d_per_h=None, lambda_du_per_h=1e-6, mttr_h=20.0),
            certified(1e-4, voting="1oo2", proof_test_coverage=0.5),
        ]
    )
    pfds = {"total": 0.00176, "split": 0.00176, "undetected": 0.0044, "solver": 1e-4}
    assert study.column("sif_subsystems", "pfd_avg") == pytest.approx(pfds)
    assert study.sif()["pfd_avg"] == pytest.approx(0.00802)
    assert (study.sif()["verdict"], study.sif()["from_memory"]) == ("no_requirement", None)
    assert study.findings.is_empty()


def test_a_partial_proof_test_says_that_its_rule_is_unchecked():
    study = Assessed(lopa=[GUARDED], sif=[subsystem(proof_test_coverage=0.9, mission_time_h=87600.0)])
    assert study.sif()["pfd_avg"] == pytest.approx(1e-6 * (16644 / 2 + 8))
    assert study.sif()["from_memory"] == study.scenario()["from_memory"] == "pfd_avg"


def test_pfds_stop_at_one_and_levels_at_sil_4():
    perfect = subsystem("perfect", diagnostic_coverage=1.0, mttr_h=0.0)
    study = Assessed(sif=[subsystem(lambda_d_per_h=0.01), certified(0.5), perfect])
    assert study.tables["sif_subsystems"]["pfd_avg"].to_list() == [1, 0.5, 0]
    assert study.tables["sif_verification"].select("pfd_avg", "achieved_rrf", "achieved_sil").rows() == [
        (1, 1, "none"),
        (0, None, "sil_4"),
    ]
    assert study.found("long_test_interval") == [("warning", "F1", "proof_test_interval_h")]


@pytest.mark.parametrize(
    ("design", "verdict", "interval_h"),
    [
        ([subsystem()], "pass", 19984),  # 1e-6 x (19984 / 2 + 8) is exactly 0.01.
        ([subsystem(), certified(0.008)], "fail", 3984),
        ([subsystem(), certified(0.01)], "fail", None),
        ([certified(0.01)], "pass", 87600),
        ([subsystem(tags="v1")], "not_independent", None),
        ([], "no_design", None),
    ],
)
def test_verdict_and_longest_interval(design, verdict, interval_h):
    study = Assessed(lopa=[GUARDED | {"cause_tag": "V1"}], sif=design)
    assert (study.sif()["verdict"], study.sif()["max_proof_test_interval_h"]) == (verdict, interval_h)
    assert study.scenario()["sufficient"] == (verdict == "pass")
    assert study.sif()["insufficient_date"] == (None if verdict == "pass" else AS_OF)
    assert study.found("not_independent") == [("warning", "F1", "tags")] * (verdict == "not_independent")


@pytest.mark.parametrize(
    ("faulty", "code", "named"),
    [
        ([subsystem(lambda_d_per_h=None)], "missing_value", "lambda_d_per_h"),
        ([subsystem(lambda_d_per_h=None, lambda_dd_per_h=1e-6)], "missing_value", "lambda_du_per_h"),
        ([subsystem(proof_test_interval_h=None)], "missing_value", "proof_test_interval_h"),
        ([subsystem(proof_test_coverage=0.9)], "missing_value", "mission_time_h"),
        ([subsystem(name=None)], "missing_value", "subsystem"),
        ([subsystem(None)], "missing_value", "row 3 has no sif_id"),
        ([subsystem(pfd=0.001)], "bad_value", "pfd"),
        ([subsystem(lambda_du_per_h=1e-6)], "bad_value", "lambda_du_per_h"),
        ([subsystem(lambda_d_per_h=-1.0)], "bad_value", "lambda_d_per_h"),
        ([subsystem(voting="3oo4")], "bad_value", "voting"),
        ([subsystem(beta=2.0)], "bad_value", "beta"),
        ([subsystem(), subsystem(name="VALVE", mttr_h=24.0)], "duplicate_id", "subsystem"),
    ],
)
def test_a_faulty_subsystem_leaves_the_requirement_but_no_verdict(faulty, code, named):
    study = Assessed(lopa=[GUARDED], sif=[certified(1e-4), *faulty])
    function, guarded = study.sif(), study.scenario()
    assert (function["verdict"], function["pfd_avg"], function["required_sil"]) == ("incomplete", None, "sil_1")
    assert named in function["reason"]
    assert (guarded["status"], guarded["sufficient"], guarded["insufficient_date"]) == ("assessed", None, None)
    assert study.column("sif_subsystems", "pfd_avg") == {"solver": 1e-4}
    assert study.findings["code"].to_list() == [code] * len(faulty)


def test_demand_counts_enabling_loops_and_alarms_only():
    rows = [
        GUARDED | {"frequency_per_yr": 100.0, "enabling_probability": 0.5, "ignition_probability": 0.1},
        scenario("S2", sif_id="F1", frequency_per_yr=0.6),
        scenario("S3", sif_id="F2", frequency_per_yr=1.0),
    ]
    study = Assessed(lopa=rows, protection_layers=[layer("a"), layer("b", "bpcs"), layer("c", "relief_valve")])
    assert study.column("sif_verification", "demand_per_yr") == pytest.approx({"F1": 1.1, "F2": 1})
    assert [record for _, record, _ in study.found("high_demand")] == ["F1"]


@pytest.mark.parametrize(
    ("frequency_per_yr", "too_few"),
    [(1.0, []), (10.0, ["1oo1", "2oo2"]), (100.0, ["1oo1", "1oo2", "2oo2", "2oo3"])],
)
def test_warnings_that_depend_on_the_voting(frequency_per_yr, too_few):
    design = [subsystem(name=voting, voting=voting) for voting in ("1oo1", "1oo2", "2oo2", "2oo3", "1oo3")]
    study = Assessed(lopa=[GUARDED | {"frequency_per_yr": frequency_per_yr}], sif=[*design, certified(1e-5)])
    assert study.findings.filter(code="low_fault_tolerance")["value"].to_list() == too_few
    assert study.findings.filter(code="assumed_value", source_column="beta")["source_row"].to_list() == [3, 5, 6]
