"""Cracks that were left stay in sight until a good inspection finds none."""

from datetime import date, timedelta

import pytest

from tests.support.fleet import assessed

SOUR = {"material_class": "carbon_steel", "h2s_in_water_ppm": 50.0}


def record(days, grade="A", mechanism="ssc", **cells):
    day = date(2020, 6, 1) + timedelta(days)
    return {"component_id": "C000", "date": day, "mechanism": mechanism, "effectiveness": grade, **cells}


def outcome(records):
    """The code and message of each finding about the cracks, and whether the plan names them."""
    tables = assessed([SOUR], [], records)
    found = tables["findings"].filter(source_column="cracks_left").select("code", "message")
    return dict(found.rows()), "Repair the cracks" in tables["inspection_plan"]["scope"].item()


@pytest.mark.parametrize(
    ("later", "is_doubted", "is_open"),
    [
        ([], False, True),
        ([record(29)], True, True),
        ([record(400, "C")], True, True),
        ([record(400, mechanism="hic_h2s")], False, True),
        ([record(30, "B")], False, False),
        ([record(2, "C"), record(400)], False, False),
        ([record(400), record(800, cracks_left=True)], False, True),
    ],
)
def test_only_a_good_inspection_on_a_later_job_clears_them(later, is_doubted, is_open):
    found, is_in_scope = outcome([record(0, cracks_left=True), *later])
    assert ("suspect_value" in found, is_in_scope) == (is_doubted, is_open)


@pytest.mark.parametrize(("mechanism", "cell"), [("htha", "htha_susceptibility"), ("fatigue", "fatigue_failures")])
def test_cracks_that_move_no_factor_name_the_register_cell_that_does(mechanism, cell):
    found, is_in_scope = outcome([record(0, mechanism=mechanism, cracks_left=True)])
    assert cell in found["uncounted_cracks"]
    assert is_in_scope


@pytest.mark.parametrize(
    ("row", "is_warned"),
    [(record(0, faulty=["cracks_left"]), True), (record(0, "F", cracks_left=True), True), (record(0, "F"), False)],
)
def test_a_record_that_is_set_aside_does_not_take_its_cracks_with_it_in_silence(row, is_warned):
    assert ("uncounted_cracks" in outcome([row])[0]) == is_warned
