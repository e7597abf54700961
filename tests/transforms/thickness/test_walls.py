"""The columnar series and rates, against a plain reading-by-reading version of the rules."""

import random
from collections import defaultdict
from datetime import date, timedelta

import pytest
from polars.testing import assert_frame_equal
from scipy.stats import linregress

from tests.support.fleet import AS_OF, DRUM, history_of
from transforms.thickness import walls


def random_readings(seed, components=6):
    rng = random.Random(seed)
    readings = []
    for component in range(components):
        for cml in range(rng.randint(0, 8)):
            day, wall_mm = date(2006, 1, 1), 12.0
            for _ in range(rng.randint(1, 9)):
                day += timedelta(days=rng.choice([1, 100, 181, 182, 700, 1500]))
                wall_mm *= rng.choice([0.97, 0.97, 0.9, 1.0, 1.05, 1.15, 1.3, 0.45])
                readings += [
                    {
                        "component_id": f"C{component:03}",
                        "cml_id": str(cml),
                        "date": day,
                        "thickness_mm": round(wall_mm + rng.random() * 0.2, 2) * rng.choice([1] * 30 + [100]),
                        "status": rng.choice([None] * 12 + ["renewed", "verified", "excluded"]),
                    }
                    for _ in range(rng.choice([1, 1, 3]))
                ]
    rng.shuffle(readings)
    return readings


def plain_series(readings):
    """Each CML's series, split at renewals."""
    by_cml = defaultdict(lambda: defaultdict(list))
    for row in readings:
        plausible = row["thickness_mm"] <= 60 or row["status"] == "verified"
        if DRUM["in_service_date"] <= row["date"] <= AS_OF and row["status"] != "excluded" and plausible:
            by_cml[row["component_id"], row["cml_id"]][row["date"]].append(row)
    for key, by_date in by_cml.items():
        runs, previous_mm = [[]], None
        for day, rows in sorted(by_date.items()):
            value_mm, marks = min(row["thickness_mm"] for row in rows), {row["status"] for row in rows}
            if previous_mm and value_mm > 1.1 * previous_mm + 1e-9 and not marks & {"verified", "renewed"}:
                continue
            if "renewed" in marks:
                runs.append([])
            runs[-1].append((day, value_mm))
            previous_mm = value_mm
        yield key, runs


def plain_rates(run):
    rates = [(mm - run[-1][1]) / (days / 365.25) for day, mm in run if (days := (run[-1][0] - day).days) >= 182]
    return (rates[0], rates[-1]) if rates else (None, None)


@pytest.mark.parametrize("seed", range(8))
def test_rates_match_the_rules_taken_one_reading_at_a_time(seed):
    readings = random_readings(seed)
    status = history_of([{}] * 6, readings).results.tables["cml_status"]
    found = {(row["component_id"], row["cml_id"]): row for row in status.to_dicts()}
    expected = dict(plain_series(readings))
    assert found.keys() == expected.keys()

    for key, runs in expected.items():
        run, row = runs[-1], found[key]
        long_term, short_term = plain_rates(run)
        if long_term is not None:
            candidates = [long_term, short_term]
        elif len(runs) > 1:
            candidates = [0.1, *plain_rates(runs[-2])]
        else:
            candidates = [0.1, plain_rates([(DRUM["in_service_date"], 12.0), run[-1]])[0]]
        assert (row["last_date"], row["last_thickness_mm"]) == run[-1]
        assert (row["long_term_rate_mm_yr"], row["short_term_rate_mm_yr"]) == pytest.approx((long_term, short_term))
        assert row["rate_mm_yr"] == pytest.approx(max(0.025, *(rate for rate in candidates if rate is not None)))
        if len(run) >= 3 and long_term is not None:
            fit = linregress([day.toordinal() / 365.25 for day, _ in run], [mm for _, mm in run])
            fitted = (row["regression_rate_mm_yr"], row["regression_error_mm_yr"])
            assert fitted == pytest.approx((-fit.slope, fit.stderr), abs=1e-6)
        else:
            assert row["regression_rate_mm_yr"] is None


def test_batches_change_nothing(monkeypatch):
    readings = random_readings(99, components=11)
    whole = history_of([{}] * 12, readings)
    monkeypatch.setattr(walls, "READINGS_PER_BATCH", 40)
    batched = history_of([{}] * 12, readings)

    assert_frame_equal(batched.components, whole.components)
    assert_frame_equal(batched.results.findings, whole.results.findings, check_row_order=False)
    for name, frame in whole.results.tables.items():
        assert_frame_equal(batched.results.tables[name], frame)


def reading(cml_id, thickness_mm, year=2024, **cells):
    return {"component_id": "C000", "cml_id": cml_id, "date": date(year, 1, 1), "thickness_mm": thickness_mm, **cells}


def test_on_a_tie_the_thinner_cml_governs_and_then_the_lower_id_as_text():
    readings = [reading("1", 5.5), reading("9", 5.0), reading("10", 5.0)]
    assert history_of([{}], readings).components["governing_cml_id"].item() == "10"


def test_cml_ids_match_as_numbers_and_in_any_case():
    readings = [reading("007", 11.0, 2020), reading("7", 10.0), reading("n1", 11.0, 2020), reading("N1", 10.0)]
    status = history_of([{}], readings).results.tables["cml_status"]
    assert status.select("cml_id", "long_term_rate_mm_yr").rows() == [("7", 0.25), ("N1", 0.25)]


def test_a_cmls_own_nominal_wall_decides_what_is_implausible():
    readings = [reading("1", 70.0, 2020, nominal_thickness_mm=75.0), reading("1", 69.0), reading("2", 69.0)]
    findings = history_of([{}], readings).results.findings
    assert findings.select("code", "source_row").rows() == [("implausible_reading", 4)]


def test_a_faulty_estimate_is_not_passed_over_for_a_lower_rate():
    components = history_of([{"estimated_rate_mm_yr": -2.0}], [reading("1", 11.9)]).components
    assert components["rate_mm_yr"].item() is None
