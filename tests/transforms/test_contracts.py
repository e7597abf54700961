from datetime import date

import pytest

from tests.support.fleet import drums, validated_tables
from transforms.contracts import row_counts
from transforms.fleet.completion import complete_register

READING = {"component_id": "V-1", "date": date(2024, 1, 1), "thickness_mm": 9.0}


def test_bad_readings_are_set_aside_and_the_rest_go_on():
    rows = [READING, {**READING, "date": None}, {**READING, "thickness_mm": -3.0, "t_min_mm": -1.0}, READING]
    validated, _ = validated_tables({"thickness": rows})

    assert validated.accepted["thickness"].select("source_row", "cml_id").rows() == [(2, "1"), (5, "1")]
    assert validated.set_aside["thickness"]["faulty"].to_list() == [["date"], ["t_min_mm", "thickness_mm"]]
    assert sorted(validated.findings.select("source_row", "code", "source_column", "value").rows()) == [
        (3, "missing_value", "date", None),
        (4, "bad_value", "t_min_mm", "-1"),
        (4, "bad_value", "thickness_mm", "-3"),
    ]
    assert row_counts(validated).select("rows_read", "rows_accepted", "rows_set_aside").rows() == [(4, 2, 2)]


@pytest.mark.parametrize("thickness_mm", [float("nan"), float("inf")])
def test_a_number_must_be_finite(thickness_mm):
    validated, _ = validated_tables({"thickness": [{**READING, "thickness_mm": thickness_mm}]})
    assert validated.findings["code"].to_list() == ["bad_value"]


def test_a_faulty_register_cell_does_not_take_the_default():
    validated, study = validated_tables({"components": drums([{}, {"piping_class": 7}])})
    assert complete_register(validated, study)[0].rows.select("piping_class", "faulty").rows() == [
        (1, None),
        (None, ["piping_class"]),
    ]
    assert "at least 1 and at most 4" in validated.findings["message"].item()


def test_a_cell_that_could_not_be_read_is_not_also_called_missing():
    validated, _ = validated_tables({"thickness": [{**READING, "date": None, "faulty": ["date"]}]})
    assert validated.findings.is_empty()
    assert validated.set_aside["thickness"].height == 1
