"""Walls that may be worse than their results, on a drum of 12 mm with a t_min of 6 mm. Rates are worked by hand."""

from datetime import date

import polars as pl
import pytest

from pipelines.assets.execute import assess_folder
from tests.support.fleet import AS_OF, assessed, drums, write_csv


def series(text, **cells):
    """From "day mm" or "day mm status", split by commas."""
    values = [[*value.split(), None] for value in text.split(",")]
    return [
        {"cml_id": "1", "date": date.fromisoformat(day), "thickness_mm": float(mm), "status": status, **cells}
        for day, mm, status, *_ in values
    ]


def messages(cases, code, column="thickness_mm", **settings):
    """Each case is a register row and its readings. Each gets its messages as one text."""
    readings = [reading | {"component_id": f"C{n:03}"} for n, case in enumerate(cases) for reading in case[1]]
    findings = assessed([case[0] for case in cases], readings, **settings)["findings"]
    found = findings.filter(code=code, source_column=column)
    return [" ".join(found.filter(component_id=f"C{n:03}")["message"]) for n in range(len(cases))]


def assert_words(cases, found):
    assert [bool(message) for message in found] == [bool(case[2]) for case in cases]
    assert all(case[2] in message for case, message in zip(cases, found, strict=True))


OLD = "2010-01-01 11.8, 2023-01-01 11.6"
STEADY = "2015-01-01 11, 2025-01-01 10"
THINNEST = series("2021-01-01 8.5, 2025-01-01 8.5", point="S")


def test_a_far_faster_rate_that_would_soon_use_up_the_wall_is_named():
    cases = [
        ({}, series(f"{OLD}, 2023-05-01 10.6"), "3.044 mm a year"),  # 1 mm in 120 days.
        ({}, series(f"{OLD}, 2023-05-01 11.2"), ""),
        ({}, series(f"{OLD}, 2023-02-01 11.2, 2023-03-01 10.9, 2023-05-01 10.6"), "from 11.6 to 10.6"),
        ({}, series(f"{OLD}, 2023-05-01 9.5"), ""),  # It is a wall to verify.
        ({}, series(f"{OLD}, 2023-08-01 9.5"), ""),  # It is the short-term rate.
        ({}, series(f"{OLD}, 2023-08-01 9.5, 2024-03-01 9.5"), "from 11.6 to 9.5"),
        ({}, series(f"{OLD}, 2023-03-01 9.5, 2023-10-01 9.5, 2024-05-01 9.5"), "from 11.6 to 9.5"),
        ({}, series(f"{OLD}, 2023-08-01 9.5, 2025-09-01 9.5"), ""),
        ({}, series(f"{OLD}, 2023-03-01 10.7, 2023-05-01 11.5"), ""),
        ({}, series("2010-01-01 11.8, 2020-01-01 10.7, 2023-01-01 11.6, 2023-05-01 10.6"), ""),
        ({"estimated_rate_mm_yr": 0.5}, series("2024-01-01 9, 2024-08-01 9"), "estimated rate"),
        ({"estimated_rate_mm_yr": 0.5}, series("2022-01-01 9, 2024-08-01 9"), ""),
        ({}, series("2024-01-01 7.5, 2024-08-01 7.5"), "nominal wall"),
        ({}, series("2024-01-01 11, 2024-08-01 11"), ""),
        ({}, series("2015-01-01 11, 2020-01-01 7, 2023-06-01 12 renewed, 2024-01-01 12"), "before its renewal"),
        ({}, THINNEST + series("2021-01-01 11.8, 2025-01-01 8.6", point="N"), "point N fell from 11.8 to 8.6"),
        ({}, THINNEST + series("2021-01-01 9.0, 2025-01-01 8.6", point="N"), ""),
        ({}, THINNEST + series("2021-01-01 11.8, 2025-01-01 8.6", point="(2)"), ""),
        ({}, THINNEST + series("2021-01-01 11.8 excluded, 2025-01-01 8.6", point="N"), ""),
    ]
    assert_words(cases, messages(cases, "understated_rate"))


def test_a_cml_that_asks_for_less_than_its_component():
    by_code = {"t_min_mm": None, "design_pressure_kpag": 1500.0}  # 1.5 x 750 / (138 - 0.9) = 8.21 mm
    cases = [
        ({}, series(STEADY, t_min_mm=5.3), "needs 6.0 mm"),
        ({}, series(STEADY, t_min_mm=5.4), ""),
        (by_code, series(STEADY, t_min_mm=7.0), "needs 8.21 mm"),
        (by_code, series(STEADY, t_min_mm=7.0, nominal_thickness_mm=12.0), "needs 8.21 mm"),
        (by_code, series("2025-01-01 7", t_min_mm=3.0, nominal_thickness_mm=7.1), ""),
    ]
    assert_words(cases, messages(cases, "suspect_value", "t_min_mm"))


@pytest.mark.parametrize(("error_mm", "words"), [(5.0, "and leaves 0.167"), (1.0, "")])
def test_an_implausible_gauge_error_is_named_where_it_lowers_a_rate(error_mm, words):
    cases = [({}, series(f"{OLD}, 2025-01-01 9.3"), words), ({}, series(STEADY), "")]
    assert_words(cases, messages(cases, "suspect_value", "gauge_error_mm", gauge_error_mm=error_mm))


def test_a_lining_that_earns_credit_while_the_wall_thins():
    lined = {"lining": "alloy_strip", "lining_condition": "good", "lining_date": date(2020, 1, 1)}
    thinning = series("2015-01-01 11, 2020-01-01 10, 2025-01-01 7.5")
    cases = [
        (lined, thinning, "lost 2.5 mm"),
        (lined | {"lining_date": None}, thinning, "lost 3.5 mm"),
        (lined | {"lining_date": date(2024, 1, 1)}, thinning, ""),
        (lined, series("2015-01-01 11, 2020-01-01 7.7, 2025-01-01 7.5"), ""),
        ({"lining": "organic_low", "t_min_mm": 2.0}, series(STEADY), ""),  # It is worn out, and lowers nothing.
    ]
    assert_words(cases, messages(cases, "suspect_value", "lining"))


def test_a_thin_reading_before_the_plan_date_is_named_once():
    cases = [
        ({}, series(f"{STEADY}, 2026-03-01 5.9, 2027-03-01 5.5"), "5.5 mm, at or below t_min (6.0 mm), but on 2027"),
        ({}, series(f"{STEADY}, 2026-03-01 6.1"), ""),
    ]
    found = messages(cases, "seems_thin")
    assert_words(cases, found)
    assert "5.9" not in found[0]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("thickness_mm", {"5.5 (pit)": "5.5", "5,5?": "5.5", "9.5-5.5": "5.5", "HOLED": "0.0", "8 (2 pits)": "8.0"}),
        ("thickness_in", {"0.2 (pit)": "5.08", "5 mm (pit)": "5.0", "0.4?": None}),
        ("thickness_mm", {"10.1 (pit)": None, "see note 3": None, "no leak": None, "2024-06-01": None}),
    ],
)
def test_an_unreadable_cell_that_looks_thin_is_named_and_moves_no_date(tmp_path, header, cells):
    write_csv(tmp_path / "components.csv", drums([{}] * len(cells)))
    sound = "10.0" if header == "thickness_mm" else "0.39"
    rows = [
        {"component_id": f"C{n:03}", "cml_id": "1", "date": day, header: text}
        for n, cell in enumerate(cells)
        for day, text in (("2020-01-01", sound), ("2025-01-01", cell))
    ]
    write_csv(tmp_path / "thickness.csv", rows)
    tables = assess_folder(tmp_path, AS_OF)
    found = dict(tables["findings"].filter(code="seems_thin").select("component_id", "value").rows())
    assert [found.get(f"C{n:03}") for n in range(len(cells))] == list(cells.values())
    assert tables["findings"].filter(code="bad_value").height == len(cells)
    assert tables["component_risk"].filter(pl.col("attention") == "verify").is_empty()
