"""A run that reuses the last one's work publishes what a fresh run would, bit for bit."""

from datetime import timedelta

import pytest

from tests.support.edits import COMPONENTS_PER_UNIT, EDITS, ChangingFleet
from tests.support.files import Folder
from tests.support.reuse import SEED, assert_equals_a_fresh_run, cached_files, count_tasks, edit_count
from transforms.fleet import shards

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module", autouse=True)
def small_shards():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(shards, "COMPONENTS_PER_SHARD", COMPONENTS_PER_UNIT)
        yield


@pytest.fixture
def fleet(tmp_path):
    return ChangingFleet(tmp_path, SEED)


def test_random_edits_give_the_tables_of_a_fresh_run(fleet):
    assert fleet.run() == 0
    for story in fleet.sequence(edit_count(len(EDITS)), per_run=6):
        assert fleet.run() == 0, story
        rows, fresh_files = assert_equals_a_fresh_run(fleet, story)
        # What the last run worked out for its history stays for one run more.
        assert len(cached_files(fleet.plant.warehouse)) <= 1.15 * fresh_files, story
    assert all(rows[table] for table in ("lopa_results", "fire_risk", "findings", "inspection_history"))


def test_only_what_an_edit_touches_is_worked_out_again(fleet, monkeypatch):
    started = count_tasks(monkeypatch)

    def work():
        started.clear()
        assert fleet.run() == 0
        return [started[task] for task in ("parse_file", "settle_fleet", "measure_shard", "assess_shard")]

    def add_workbook(number):
        day = fleet.as_of - timedelta(100 + number)
        rows = [["component_id", "cml_id", "date", "thickness_mm"], ["U2-D001", f"N{number}", day, 8 - number / 10]]
        Folder(fleet.plant.folder).book(f"survey {number}.xlsx", rows)

    for number in range(10):
        add_workbook(number)
    assert work() == [14, 1, 3, 3]
    fleet.as_of += timedelta(1)
    assert work() == [0, 0, 0, 3]
    add_workbook(10)
    assert work() == [1, 0, 1, 1]
    fleet.edit(ChangingFleet.unit_campaign)
    assert work() == [1, 0, 1, 1]
    assert_equals_a_fresh_run(fleet)


def test_a_record_dated_in_the_future_counts_from_its_day(fleet, monkeypatch):
    fleet.files["thickness/next.csv"] = "component_id,cml_id,date,thickness_mm\nU1-D000,1,2025-07-02,7.5\n"
    fleet.files["inspections/next.csv"] = "component_id,date,mechanism,effectiveness\nU3-D001,2025-07-02,thinning,A\n"
    fleet.save()
    started = count_tasks(monkeypatch)

    def counted_after(days):
        fleet.as_of += timedelta(days)
        started.clear()
        assert fleet.run() == 0
        [(readings, inspections)] = fleet.plant.rows(
            "SELECT (SELECT count(*) FROM latest.reading_values WHERE used AND year(date) = 2025),"
            "(SELECT count(*) FROM latest.inspection_history WHERE in_period AND year(date) = 2025)"
        )
        return readings, inspections, started["measure_shard"]

    assert [counted_after(days) for days in (0, 1, 1, -1)] == [(0, 0, 3), (0, 0, 0), (1, 1, 1), (0, 0, 1)]


def test_a_file_that_leans_on_the_register_follows_its_changes(fleet):
    fleet.files["thickness/bare.csv"] = "component_id,cml_id,date,thickness\n" + "".join(
        f"U1-D000,{cml},2024-05-20,0.4\n" for cml in (7, 8, 9)
    )
    for nominal_mm, reading_mm in ((12, 10.16), (0.5, 0.4)):
        fleet.files["components.csv"][0]["nominal_thickness_mm"] = nominal_mm
        fleet.save()
        assert fleet.run() == 0
        query = "SELECT DISTINCT thickness_mm FROM latest.reading_values WHERE year(date) = 2024"
        assert fleet.plant.rows(query) == [(pytest.approx(reading_mm),)]
