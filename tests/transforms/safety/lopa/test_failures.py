"""Expected values are worked out independently: days by the calendar, and bounds from scipy.stats."""

from datetime import date

import pytest
from scipy.stats import chi2

from tests.support.lopa import Assessed, scenario


def event(day, kind=None, restored=None, tag="V1"):
    dates = {"date": day and date.fromisoformat(day), "restored_date": restored and date.fromisoformat(restored)}
    return {"tag": tag, "event": kind, **dates}


YEAR_2023 = [event("2023-01-01", "start"), event("2024-01-01", "end")]


def rate_of(events, **keys):
    return Assessed({"lopa": keys}, failures=events).row("failure_rates", "V1")


@pytest.mark.parametrize(
    ("events", "failures", "days"),
    [
        pytest.param([event("2023-01-01"), event("2024-01-01")], 2, 365, id="both ends count"),
        pytest.param([event("2022-12-31", restored="2023-02-01"), event("2024-01-02")], 0, 365, id="outside"),
        pytest.param([event("2023-03-01", restored="2023-03-11")], 1, 355, id="repair"),
        pytest.param([event("2023-12-22", restored="2024-06-01")], 1, 355, id="repair past the end"),
        pytest.param([event("2023-03-01"), event("2023-03-01", restored="2023-03-11", tag="v1")], 1, 355, id="repeat"),
        pytest.param(
            [event(f"2023-03-{a:02}", restored=f"2023-03-{b:02}") for a, b in [(15, 26), (1, 21), (5, 8)]],
            3,
            340,
            id="overlapping repairs",
        ),
        pytest.param([event("2022-01-01", "start"), event("2023-06-01", "end")], 0, 730, id="widest window"),
        pytest.param([event("2030-01-01", "end"), event("2025-01-02")], 0, 731, id="ends after the as-of date"),
    ],
)
def test_count_and_exposure(events, failures, days):
    rate = rate_of(YEAR_2023 + events)
    assert (rate["failures"], rate["exposure_h"]) == (failures, days * 24)


@pytest.mark.parametrize("failures", [0, 1, 4])
@pytest.mark.parametrize("choice", ["mean", "upper"])
def test_rates(failures, choice):
    events = YEAR_2023 + [event(f"2023-05-0{day + 1}") for day in range(failures)]
    rate = rate_of(events, confidence=0.9, history_rate=choice)
    upper = chi2.ppf(0.9, 2 * failures + 2) / 2
    assert rate["upper_rate_per_yr"] == pytest.approx(upper)
    assert (rate["mean_rate_per_yr"], rate["mttf_h"]) == ((failures, 8760 / failures) if failures else (None, None))
    assert rate["rate_per_yr"] == pytest.approx(failures if failures and choice == "mean" else upper)


def test_a_past_failure_that_is_not_counted_is_pointed_out():
    days = ["2022-12-31", "2023-01-01", "2024-01-01", "2024-01-02", "2025-01-02"]
    findings = Assessed(failures=[*YEAR_2023, *map(event, days)]).findings
    assert findings.filter(code="outside_range")["value"].to_list() == ["2022-12-31", "2024-01-02"]


def test_an_open_window_runs_between_past_failures_with_a_warning():
    study = Assessed(failures=[event("2023-01-01"), event("2023-01-11"), event("2026-01-01")])
    assert study.row("failure_rates", "V1")["exposure_h"] == 240
    assert study.found("assumed_value") == [("warning", "V1", "event")]


@pytest.mark.parametrize(
    ("events", "named"),
    [
        ([event("2023-01-01")], "exposure"),
        ([event("2023-01-01", "start")], "exposure"),
        ([event("2024-01-01", "start"), event("2023-01-01", "end")], "exposure"),
        ([*YEAR_2023, event("2023-05-01", restored="2023-04-01")], "restored_date"),
        ([*YEAR_2023, event(None)], "date"),
        ([*YEAR_2023, event("2023-05-01", tag=None)], "row 4 has no tag"),
        ([event("2023-05-01", tag=None), *YEAR_2023], "row 2 has no tag"),
    ],
)
def test_a_doubtful_history_gives_no_rate_to_its_scenario(events, named):
    study = Assessed(failures=events, lopa=[scenario(frequency_per_yr=None, cause_tag="V1")])
    rate = study.row("failure_rates", "V1")
    assert (rate["status"], rate["failures"], rate["rate_per_yr"]) == ("incomplete", None, None)
    assert named in rate["reason"]
    assert (study.scenario()["status"], study.scenario()["required_sil"]) == ("incomplete", None)
    assert "V1" in study.scenario()["reason"]


def test_a_stated_rate_below_the_history_is_used_with_a_warning():
    scenarios = [
        scenario("given", cause_tag="v1", frequency_per_yr=0.5),
        scenario("mttf", cause_tag="V1", frequency_per_yr=None, mttf_h=9000.0),
        scenario("equal", cause_tag="V1", frequency_per_yr=None, mttf_h=8760.0),
    ]
    settings = {"lopa": {"frequency_convention": "probability"}}
    study = Assessed(settings, failures=[*YEAR_2023, event("2023-05-01")], lopa=scenarios)
    assert study.found("frequency_below_history") == [
        ("warning", "given", "frequency_per_yr"),
        ("warning", "mttf", "mttf_h"),
    ]
    assert study.scenario("given")["initiating_per_yr"] == 0.5
    assert study.scenario("equal")["initiating_per_yr"] == pytest.approx(0.6321205588)
