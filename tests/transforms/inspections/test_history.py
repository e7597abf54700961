"""Grading and merging inspection records."""

from datetime import date

import pytest

from tests.support.damage import inspection
from tests.support.fleet import AS_OF, history_of

DAY = date(2020, 1, 1)
GRADED = [
    ({}, "thinning", "ut_spot", 100, "A"),
    ({}, "thinning", " UT  Spot ", 74.9, "C"),
    ({}, "thinning", "ut-scan", 0.05 * 100, "B"),
    ({}, "thinning", "rt", 1.9, "E"),
    ({"thinning_type": "local"}, "thinning", "ut_spot", 100, "D"),
    ({"component_type": "TANKBOTTOM", "thinning_type": "local"}, "thinning", "floor scan", 50, "B"),
    ({}, "cui", "rt", 60, "C"),
    ({}, "hic_hf", "rt", 100, "C"),
    ({}, "pascc", "ut_shear", 100, "B"),
    ({}, "cui_clscc", "pt", 60, "B"),
    ({}, "lining", "ut_scan", 0, "E"),
    ({}, "fatigue", "hammer", 100, None),
]


def test_grades_from_method_and_coverage():
    records = [
        inspection(n, DAY, mechanism, method=method, coverage_pct=float(coverage))
        for n, (_, mechanism, method, coverage, _) in enumerate(GRADED)
    ]
    results = history_of([row for row, *_ in GRADED], inspections=records).results

    assert results.tables["inspection_history"]["effectiveness"].to_list() == [grade for *_, grade in GRADED]
    assert results.findings.filter(severity="error").is_empty()


@pytest.mark.parametrize(
    ("cells", "column"),
    [
        ({}, "effectiveness"),
        ({"method": "ut_spot"}, "coverage_pct"),
        ({"coverage_pct": 50.0}, "method"),
        ({"method": "floor_scan", "coverage_pct": 50.0}, "method"),
    ],
)
def test_a_record_that_cannot_be_graded_is_set_aside(cells, column):
    results = history_of([{}], inspections=[inspection(0, DAY, "thinning", **cells)]).results
    (finding,) = results.findings.to_dicts()

    assert results.tables["inspection_history"].is_empty()
    place = ("severity", "code", "component_id", "source_row", "source_column")
    assert [finding[name] for name in place] == ["error", "missing_value", "C000", 2, column]
    assert "ut_spot, ut_scan, rt, internal_visual" in finding["message"]


@pytest.mark.parametrize("step", [1, -1])
def test_repeats_are_one_inspection_at_the_lowest_grade(step):
    records = [
        inspection(0, DAY, "thinning", "A", method="hammer", source_row=2),
        inspection(0, DAY, "thinning", method="ut_spot", coverage_pct=50.0, component_id=" c000", source_row=3),
        inspection(0, DAY, "thinning", "C", source_row=4),
        inspection(0, DAY, "external", "B", method="visual", coverage_pct=100.0, source_row=5),
    ]
    kept = history_of([{}], inspections=records[::step]).results.tables["inspection_history"]
    assert kept.select("mechanism", "effectiveness", "source_row").rows() == [
        ("external", "B", 5),
        ("thinning", "C", 3),
    ]


def test_only_inspections_in_service_and_by_the_as_of_date_count():
    days = [date(2007, 12, 31), date(2008, 1, 1), AS_OF, date(2026, 1, 1)]
    records = [inspection(0, day, "thinning", "A") for day in days] + [inspection(1, DAY, "thinning", "A")]
    kept = history_of([{}, {"in_service_date": None}], inspections=records).results.tables["inspection_history"]
    assert kept["in_period"].to_list() == [False, True, True, False, False]
