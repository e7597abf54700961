"""Readings that put a wall in doubt, on a drum of 12 mm with a t_min of 6 mm. Expected values are worked by hand."""

from datetime import date

import pytest
from polars.testing import assert_frame_equal

from tests.support.fleet import AS_OF, assessed, history_of


def reading(day, thickness_mm, status=None, **cells):
    day = day and date.fromisoformat(day)
    return {"component_id": "C000", "cml_id": "1", "date": day, "thickness_mm": thickness_mm, "status": status} | cells


STEADY = [reading("2015-03-01", 10.5), reading("2022-03-01", 10.0)]


def found(readings, code="verify_wall", **more):
    return assessed([{}], readings, **more)["findings"].filter(code=code).sort("source_row")


@pytest.mark.parametrize(
    ("unused", "words"),
    [
        (reading(None, 6.0), "at or below t_min"),
        (reading(None, 8.99), "under the 10.0 mm of 2022-03-01"),
        (reading(None, 9.0), None),
        (reading(None, 5.0, "excluded"), None),
        (reading(None, 9.5, t_min_mm=9.6), "at or below t_min"),
        (reading(None, 9.5, cml_id="001"), None),
        (reading(None, 9.5, cml_id="2"), "under its nominal 12.0 mm"),
        (reading(None, 9.5, cml_id="2", nominal_thickness_mm=10.0), None),
        (reading(None, 5.0, cml_id=None, faulty=["cml_id"]), "CML (unknown)"),
        (reading(None, 6.3, metal_temperature_when_read_c=350.0), "at or below t_min"),
        (reading("2025-03-01", 5.0, metal_temperature_when_read_c=5000.0), "set aside"),
        (reading("2036-01-01", 5.0), "after the plan date"),
        (reading("2035-12-31", 5.0), None),
        (reading("2025-03-01", 5.0, component_id="c-O 00"), "its id is c-O 00"),
        (reading(None, 5.0, component_id="COOO"), "set aside"),
        (reading("2025-03-01", 9.5, component_id="COOO"), None),
        (reading("2025-03-01", 5.0, component_id="C001"), None),
    ],
)
def test_an_unused_reading_is_verified_only_if_it_is_thin(unused, words):
    findings = found([*STEADY, unused])
    assert findings.select("component_id", "source_row").rows() == ([("C000", 4)] if words else [])
    assert all(words in message for message in findings["message"])


def test_the_plan_date_is_the_sites_own():
    readings = [*STEADY, reading("2030-01-01", 5.0)]
    assert (found(readings, plan_years=3).height, found(readings, plan_years=5).height) == (1, 0)


def test_the_walls_are_the_same_on_any_day_until_the_next_reading():
    readings = [*STEADY, reading("2030-01-01", 5.0), reading(None, 5.0)]
    early, late = (history_of([{}], readings, as_of=day) for day in (date(2022, 3, 1), date(2029, 12, 31)))
    assert_frame_equal(early.components.drop("as_of", "plan_date"), late.components.drop("as_of", "plan_date"))
    assert_frame_equal(early.results.findings, late.results.findings)


@pytest.mark.parametrize(
    ("series", "rows"),
    [
        ([("2020-03-01", 6.0), ("2025-03-01", 6.3)], [3]),
        ([("2020-03-01", 6.0), ("2025-03-01", 6.3, "verified")], []),
        ([("2015-03-01", 5.9), ("2020-03-01", 12.0, "renewed"), ("2025-03-01", 11.9)], []),
        ([("2020-03-01", 5.8), ("2025-03-01", 6.0)], []),
        ([("2025-01-01", 10.0), ("2025-07-01", 8.9)], [3]),
        ([("2025-01-01", 10.0), ("2025-07-02", 8.9)], []),
        ([("2025-01-01", 10.0), ("2025-07-01", 9.0)], []),
        ([("2025-01-01", 10.0), ("2025-03-01", 9.4), ("2025-06-01", 8.9)], [4]),
        ([("2025-01-01", 10.0), ("2025-07-01", 8.0, "renewed")], []),
    ],
)
def test_a_wall_that_grew_back_or_went_fast_is_verified_on_its_last_row(series, rows):
    findings = found([reading(*value) for value in series])
    assert findings["source_row"].to_list() == rows
    assert not findings["message"].str.contains("at or below t_min").any()


def test_the_fastest_verified_loss_sets_the_rate_whatever_the_gauge_error():
    """1.5 mm in 10 days is faster than 2 mm in 100."""
    readings = [reading("2025-01-01", 10.0), reading("2025-04-01", 9.5), reading("2025-04-11", 8.0, "verified")]
    status = assessed([{}], readings, gauge_error_mm=5)["cml_status"].row(0, named=True)
    assert (status["rate_mm_yr"], status["rate_basis"]) == (pytest.approx(54.7875), "short_term")
    assert status["short_term_rate_mm_yr"] is None


def test_verifying_moves_the_due_date_and_nothing_else():
    fast = [reading("2015-03-01", 12.0), reading("2025-03-01", 9.5)]
    doubts = [reading(None, 5.0, cml_id="10"), reading(None, 5.0, cml_id="2")]
    before, after = (assessed([{}], readings) for readings in (fast, fast + doubts))
    moved = ["due_date", "due_reason", "overdue", "scope"]
    assert_frame_equal(before["inspection_plan"].drop(moved), after["inspection_plan"].drop(moved))
    assert_frame_equal(before["option_lists"], after["option_lists"])
    plan = after["inspection_plan"].row(0, named=True)
    assert (plan["due_date"], plan["due_reason"], plan["overdue"]) == (AS_OF, "verify", True)
    assert plan["planned_date"] > AS_OF
    assert plan["scope"].startswith("Verify the wall at CML 2, 10 now")


@pytest.mark.parametrize(
    ("last_mm", "reason", "attention"), [(5.9, "retirement", "repair"), (11.9, "code_interval", "verify")]
)
def test_what_is_due_already_keeps_its_date_and_reason(last_mm, reason, attention):
    tables = assessed([{}], [reading("2010-03-01", last_mm), reading(None, 3.0)])
    assert tables["inspection_plan"]["due_reason"].item() == reason
    assert tables["component_risk"]["attention"].item() == attention


def test_a_wall_with_no_other_due_date_still_enters_the_plan():
    tables = assessed([{"estimated_rate_mm_yr": None}], [reading(None, 3.0)])
    assert tables["inspection_plan"].select("due_date", "due_reason").rows() == [(AS_OF, "verify")]


@pytest.mark.parametrize(
    ("earlier", "status", "names_the_row"), [(11.0, None, True), (10.2, None, False), (11.0, "renewed", False)]
)
def test_excess_growth_names_the_thin_reading_that_may_be_the_slip(earlier, status, names_the_row):
    readings = [reading("2013-03-01", earlier), reading("2019-03-01", 10.0, status), reading("2022-03-01", 11.4)]
    message = found(readings, "excess_growth")["message"].item()
    assert ("thickness.csv, row 3, dated 2019-03-01" in message) == names_the_row


def test_readings_before_service_get_one_warning_on_the_thinnest():
    early = [reading("1925-03-01", 9.0), reading("1925-03-01", 8.0, cml_id="2"), reading("1926-03-01", 7.0, "excluded")]
    assert found([*STEADY, *early], "before_service")["source_row"].to_list() == [5]


def test_a_cml_is_missed_after_182_days():
    days = {"1": "2025-07-03", "2": "2025-01-02", "3": "2025-01-01"}
    tables = assessed([{}], [reading(day, 11.0, cml_id=cml_id) for cml_id, day in days.items()])
    assert tables["cml_status"]["missed"].to_list() == [False, False, True]
    assert tables["findings"].filter(code="missed_cml")["source_row"].to_list() == [4]


@pytest.mark.parametrize(
    ("last", "count"),
    [
        (reading("2025-03-01", 15.1), 1),
        (reading("2025-03-01", 15.0), 0),
        (reading("2025-03-01", 15.1, "verified"), 0),
        (reading("2025-03-01", 15.1, nominal_thickness_mm=16.0), 0),
    ],
)
def test_a_last_value_far_above_nominal_is_suspect(last, count):
    assert found([last], "above_nominal").height == count


def test_the_scope_of_a_wall_to_verify_gives_no_all_clear():
    sound, doubted = (assessed([{}], STEADY + more)["inspection_plan"] for more in ([], [reading(None, 5.0)]))
    assert sound["action"].item() == doubted["action"].item() == "routine"
    assert "stays within its targets" in sound["scope"].item()
    assert "stays within" not in doubted["scope"].item()
    assert "may be higher than is shown. Then reassess" in doubted["scope"].item()
