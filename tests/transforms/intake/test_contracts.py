from datetime import date

import pytest

from tests.support.fleet import contract_findings, drums, validated_tables
from transforms.findings.rows import all_findings
from transforms.fleet.completion import complete_register

READING = {"component_id": "V-1", "date": date(2024, 1, 1), "thickness_mm": 9.0}


def test_bad_readings_are_set_aside_and_the_rest_go_on():
    rows = [READING, {**READING, "date": None}, {**READING, "thickness_mm": -3.0, "t_min_mm": -1.0}, READING]
    validated, _ = validated_tables({"thickness": rows})

    assert validated.accepted["thickness"].select("source_row", "cml_id").rows() == [(2, "1"), (5, "1")]
    assert validated.set_aside["thickness"]["faulty"].to_list() == [["date"], ["t_min_mm", "thickness_mm"]]
    assert sorted(
        contract_findings({"thickness": rows}).select("source_row", "code", "source_column", "value").rows()
    ) == [
        (3, "missing_value", "date", None),
        (4, "bad_value", "t_min_mm", "-1"),
        (4, "bad_value", "thickness_mm", "-3"),
    ]


@pytest.mark.parametrize("thickness_mm", [float("nan"), float("inf")])
def test_a_number_must_be_finite(thickness_mm):
    assert contract_findings({"thickness": [{**READING, "thickness_mm": thickness_mm}]})["code"].to_list() == [
        "bad_value"
    ]


def test_a_faulty_register_cell_does_not_take_the_default():
    tables = {"components": drums([{}, {"piping_class": 7}])}
    validated, basis = validated_tables(tables)
    register, _ = complete_register(
        validated.tables["components"], all_findings([]), validated.tables["thickness"], basis
    )
    assert register.rows.select("piping_class", "faulty").rows() == [
        (1, None),
        (None, ["piping_class"]),
    ]
    assert "at least 1 and at most 4" in contract_findings(tables)["message"].item()


def test_a_cell_that_could_not_be_read_is_not_also_called_missing():
    tables = {"thickness": [{**READING, "date": None, "faulty": ["date"]}]}
    assert contract_findings(tables).is_empty()
    assert validated_tables(tables)[0].set_aside["thickness"].height == 1
