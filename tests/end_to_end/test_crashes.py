"""Whenever a run dies, the warehouse holds the old run or the new one, whole, and the next run succeeds."""

import multiprocessing
import random
import shutil
import signal
import sys
import time

import pytest

from tests.support.reuse import SEED, assert_same_rows, stored_rows

pytestmark = [pytest.mark.slow, pytest.mark.skipif(sys.platform == "win32", reason="POSIX signals and limits")]

PATIENCE_SECONDS = 600
EXACT_POINTS = [("after", "update_latest"), ("after", "record_run"), ("before", "_replace"), ("after", "_replace")]


def start(plant, **doom):
    """Forked from a process that has loaded the slow libraries, so that each run costs only its own work."""
    from tests.support import doomed

    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["dagster", "great_expectations"])
    publishing, sender = context.Pipe(duplex=False)
    child = context.Process(target=doomed.run, args=(plant.arguments(), plant.root / "said.txt", sender), kwargs=doom)
    child.start()
    sender.close()
    return child, publishing


def state_of(plant):
    history = plant.rows("SELECT run_id, count(*) FROM risk_history GROUP BY 1 ORDER BY 1")
    return plant.run_ids(), history, plant.rows("SELECT count(*) FROM run_files"), plant.current_views()


def test_sigkill_at_20_points(published, first_run):
    old = state_of(published)
    published.campaign(2025)
    child, publishing = start(published)
    began = time.monotonic()
    publishing.recv()
    assessed = time.monotonic()
    child.join(PATIENCE_SECONDS)
    assessing_seconds, publishing_seconds = assessed - began, time.monotonic() - assessed
    new = state_of(published)
    assert new[0] == [1, 2]

    def killed_after(seconds, is_publishing):
        """A run that finishes first, as the machine's load changes, is tried again with an earlier kill."""
        child, publishing = start(published)
        if is_publishing:
            publishing.recv()
        child.join(seconds)
        child.kill()
        child.join()
        if child.exitcode == 0:
            shutil.copyfile(first_run.warehouse, published.warehouse)
            return killed_after(seconds / 2, is_publishing)
        return child.exitcode

    def killed_at(point):
        child, _publishing = start(published, die_at=point)
        child.join(PATIENCE_SECONDS)
        return child.exitcode

    kills = [(killed_after, assessing_seconds * step / 8, False) for step in range(1, 9)]
    kills += [(killed_after, publishing_seconds * step / 8, True) for step in range(8)]
    kills += [(killed_at, point) for point in EXACT_POINTS]
    wreckage = set()
    for kill, *point in kills:
        shutil.copyfile(first_run.warehouse, published.warehouse)
        assert kill(*point) == -signal.SIGKILL
        state = state_of(published)
        assert state in (old, new), point
        if (kind := (state == new, *published.leftovers())) not in wreckage:
            wreckage.add(kind)
            assert published.run() == 0
            assert (state_of(published), published.leftovers()) == (new, [])
    assert {(False,), (False, ".fleet.duckdb.building"), (True,)} <= wreckage


def test_a_cache_left_by_runs_killed_as_they_wrote_it(plant, first_run):
    """Each run takes up what the last one left, and so gets further."""
    for write in random.Random(SEED).sample(range(20, 100), 3):
        child, _publishing = start(plant, die_in_write=write)
        child.join(PATIENCE_SECONDS)
        assert child.exitcode == -signal.SIGKILL
    assert plant.run() == 0
    assert_same_rows(plant.warehouse, stored_rows(first_run.warehouse))


@pytest.mark.parametrize("share", [0.5, 1.0], ids=["copying", "writing"])
def test_a_write_that_runs_out_of_space(published, share):
    """A limit on file size fails the same writes as a full disk, and needs no special disk."""
    before = published.warehouse.read_bytes()
    rows = "".join(f"D-1,{cml},2025-06-01,{19 - cml * 1e-5:.5f}\n" for cml in range(3, 60_000))
    published.write("thickness/2025.csv", "component_id,cml_id,date,thickness_mm\n" + rows)
    child, _publishing = start(published, most_file_bytes=int(share * len(before)))
    child.join(PATIENCE_SECONDS)

    assert child.exitcode == 1
    assert "free space" in (published.root / "said.txt").read_text()
    assert (published.warehouse.read_bytes() == before, published.leftovers()) == (True, [])
    assert published.run() == 0
    assert published.run_ids() == [1, 2]
