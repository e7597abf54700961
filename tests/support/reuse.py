"""Compare a warehouse with that of a fresh run, and see what a run worked out and what it kept."""

import os
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb

from pipelines.cli import main
from pipelines.store.executors import Workers
from pipelines.warehouse.publish import beside
from transforms.registry.outputs import STORED_TABLES

# For a longer search: RBI_TEST_EDITS=150 RBI_TEST_SEED=7 pytest tests/end_to_end/test_incremental.py -k random
SEED = int(os.environ.get("RBI_TEST_SEED", 1))


def edit_count(usual):
    return int(os.environ.get("RBI_TEST_EDITS", usual))


def stored_rows(warehouse):
    """Each table's rows as text, which keeps every bit of a float, and the sign of a zero."""
    queries = {name: f"FROM latest.{name}" for name in STORED_TABLES}
    queries["history"] = "SELECT * EXCLUDE (run_id) FROM rbi_history.components QUALIFY run_id = max(run_id) OVER ()"
    with duckdb.connect(str(warehouse), read_only=True) as connection:
        return {name: Counter(map(repr, connection.execute(query).fetchall())) for name, query in queries.items()}


def assert_same_rows(warehouse, expected, story=""):
    for name, rows in stored_rows(warehouse).items():
        stale, lacking = rows - expected[name], expected[name] - rows
        assert not (stale or lacking), f"{name} after {story}: has {[*stale][:1]}, lacks {[*lacking][:1]}"


def assert_equals_a_fresh_run(fleet, story=""):
    """Gives the fresh run's rows, and the number of files in its cache."""
    with TemporaryDirectory() as scratch:
        fresh = Path(scratch, "fresh.duckdb")
        assert main(["run", str(fleet.plant.folder), "--warehouse", str(fresh), "--as-of", str(fleet.as_of)]) == 0
        expected = stored_rows(fresh)
        assert_same_rows(fleet.plant.warehouse, expected, story)
        return expected, len(cached_files(fresh))


def cached_files(warehouse):
    return sorted(path for path in beside(warehouse, "cache").rglob("*") if path.is_file())


def count_tasks(monkeypatch):
    """A tally, by name, of the tasks that this machine works out from now on."""
    started, start = Counter(), Workers.start

    def counting(self, task, arguments):
        started[task.__name__] += 1
        return start(self, task, arguments)

    monkeypatch.setattr(Workers, "start", counting)
    return started
