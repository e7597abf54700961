from datetime import date, timedelta

import polars as pl
import pytest

from tests.support.fleet import assessed, drums, history_of, validated_tables
from transforms.whatif.replay import replay

DAY = date(2020, 6, 1)
SOUR = {"material_class": "carbon_steel", "h2s_in_water_ppm": 50.0, "hic_h2s_susceptibility": "low"}


def record(days, grade, mechanism="thinning", **cells):
    day = DAY + timedelta(days)
    return {"component_id": "C000", "date": day, "mechanism": mechanism, "effectiveness": grade, **cells}


def reading(days=0, **cells):
    return {"component_id": "C000", "cml_id": "1", "date": DAY + timedelta(days), "thickness_mm": 10.0, **cells}


def credit(records, readings=None, row=None, strict=True):
    """The (days, grade) of what counts, and the rows that bring `excess_credit`."""
    history = history_of([row or {}], [reading()] if readings is None else readings, records, strict_credit=strict)
    counted = [((day - DAY).days, grade) for day, grade in history.inspections.select("date", "effectiveness").rows()]
    return counted, sorted(history.results.findings.filter(code="excess_credit")["source_row"])


@pytest.mark.parametrize(("days", "is_seen"), [(-183, False), (-182, True), (182, True), (183, False)])
def test_a_thinning_inspection_needs_a_reading_within_182_days(days, is_seen):
    assert credit([record(0, "A")], [reading(days)]) == (([(0, "A")], []) if is_seen else ([], [2]))


def test_neither_an_excluded_reading_nor_another_components_will_do():
    assert credit([record(0, "A")], [reading(status="excluded"), reading(component_id="other")]) == ([], [2])


def test_a_grade_is_held_to_its_method_and_coverage_and_never_raised():
    spot = {"method": "UT spot", "coverage_pct": 50.0}
    records = [record(0, "A", **spot), record(40, "D", **spot), record(80, "A", method="own", coverage_pct=1.0)]
    assert credit(records) == ([(0, "C"), (40, "D"), (80, "A")], [2])
    assert credit(records, strict=False) == ([(0, "A"), (40, "D"), (80, "A")], [2])


@pytest.mark.parametrize("strict", [True, False])
def test_a_grade_that_a_slip_keeps_from_being_checked_is_warned_of(strict):
    records = [
        record(0, "A", method="UT spot"),
        record(10, "A", method="ut_spto", coverage_pct=25.0),
        record(100, "A", method="floor_scan", coverage_pct=25.0),
        record(200, "A", method="guided wave", coverage_pct=25.0),
        record(300, "A", method="UT"),
        record(400, "A"),
        record(500, "E", method="ut_spot"),
        record(600, "A", method="ut_spot", coverage_pct=100.0),
        record(700, "A", "htha", method="ut_spot"),
        record(9000, "A", method="ut_spot"),
    ]
    findings = history_of([{}], [reading()], records, strict_credit=strict).results.findings
    warned = findings.filter(code="suspect_value").sort("source_row")
    slips = [(2, "coverage_pct", None), (3, "method", "ut_spto")] if strict else []
    assert warned.select("source_row", "source_column", "value").rows() == [*slips, (4, "method", "floor_scan")]
    assert ("it is like ut_spot, so its grade A stands unchecked" in "".join(warned["message"])) == strict


def test_a_run_of_records_is_one_at_its_best_earned_grade_and_last_date():
    overgraded = record(0, "A", method="ut_spot", coverage_pct=25.0)
    records = [overgraded, record(29, "B"), record(58, "C"), record(88, "C"), record(59, "A", "external")]
    assert credit(records) == ([(58, "B"), (59, "A"), (88, "C")], [2, 3, 4])


def test_a_record_with_no_reading_is_no_part_of_a_run():
    assert credit([record(180, "C"), record(190, "A")]) == ([(180, "C")], [3])


@pytest.mark.parametrize("step", [1, -1])
def test_of_two_rows_for_one_inspection_the_one_that_earns_less_counts(step):
    records = [record(0, "A", method="ut_spot", coverage_pct=25.0), record(0, "B")][::step]
    assert (credit(records)[0], credit(records, strict=False)[0]) == ([(0, "D")], [(0, "B")])


@pytest.mark.parametrize("strict", [True, False])
@pytest.mark.parametrize("cracked", [["A"], [None], ["A", "C"]], ids=["graded", "ungraded", "listed twice"])
def test_cracks_left_are_a_high_susceptibility_with_only_the_later_inspections(cracked, strict):
    later, other = record(400, "C", "hic_h2s"), record(-400, "A", "ssc")
    found = [record(0, grade, "hic_h2s", cracks_left=n == 0) for n, grade in enumerate(cracked)]
    left = assessed([SOUR], [], [record(-400, "A", "hic_h2s"), *found, later, other], strict_credit=strict)
    as_if = assessed([SOUR | {"hic_h2s_susceptibility": "high"}], [], [later, other])
    assert left["damage_factors"].equals(as_if["damage_factors"])
    assert left["findings"].filter(code="excess_credit")["source_column"].to_list() == ["cracks_left"]
    assert left["register"]["hic_h2s_susceptibility"].item() == "low"


def test_cracks_that_cannot_count_are_not_passed_over_in_silence():
    records = [record(-9000, "A", "hic_h2s", cracks_left=True), record(0, "A", "external", cracks_left=True)]
    history = history_of([SOUR], [], records)
    assert history.components["hic_h2s_susceptibility"].item() == "low"
    assert sorted(history.results.findings["code"]) == ["excess_credit", "unused_value"]


def test_the_stored_rows_replay_to_the_same_plan():
    records = [
        record(0, "A", method="ut_spot", coverage_pct=50.0),
        record(0, "B"),
        record(5, "D"),
        record(900, "A"),
        record(0, None, "hic_h2s", cracks_left=True),
        record(-400, "A", "hic_h2s"),
    ]
    tables = assessed([SOUR], [reading()], records, strict_credit=True)
    _, basis = validated_tables({"components": drums([SOUR])}, strict_credit=True)
    stored = {
        "components": tables["register"],
        "thickness": pl.DataFrame([reading(source_file="a.csv", source_row=2)]),
        "inspections": tables["inspection_history"],
    }
    again = replay("C000", stored, 1.0, "the default", basis, cmls_to_verify=None).outcome
    assert again["plan_risk_m2_per_yr"] == tables["component_risk"]["plan_risk_m2_per_yr"].item()
    assert tables["inspection_history"]["credited_grade"].drop_nulls().to_list() == ["C"]
