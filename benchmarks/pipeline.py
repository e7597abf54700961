"""The whole of `rbi run`, beside a bare DuckDB load of the same files."""

import re
import shutil
import sys
import time
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path

import duckdb

from benchmarks.figure import Figure
from benchmarks.fleets import AS_OF, COMPONENTS, WORK, fleet_of_workbooks, resurvey_one_unit, synthetic_fleet
from benchmarks.process import Measured, measure, median
from pipelines.warehouse.publish import beside
from pipelines.warehouse.sql import SQL_FOLDER

RBI = Path(sys.executable).with_name("rbi")
WAREHOUSE = WORK / "timed.duckdb"
REPEATS = 3
HISTORY_RUNS = 20
WORKBOOKS = 2000


def rbi_run(folder: Path, fresh: bool = True, as_of: date = AS_OF) -> Measured:
    """A fresh run has neither a warehouse nor a cache."""
    if fresh:
        WAREHOUSE.unlink(missing_ok=True)
        shutil.rmtree(beside(WAREHOUSE, "cache"), ignore_errors=True)
    return measure([RBI, "run", folder, "--warehouse", WAREHOUSE, "--as-of", str(as_of)])


def bare_load(folder: Path) -> Measured:
    (target := WORK / "bare.duckdb").unlink(missing_ok=True)
    return measure([sys.executable, Path(__file__).with_name("bare_load.py"), folder, target])


def whole_runs() -> Iterator[Figure]:
    small, full = (synthetic_fleet(size) for size in (100, COMPONENTS))
    rbi_run(small)  # Fills the file and bytecode caches.
    small_run = median([rbi_run(small) for _ in range(REPEATS)])
    yield Figure("100 components", small_run.seconds, "s", at_most=5.7)

    # Taken in turns, so that a busy spell of the machine falls on all of them.
    floor, first, repeat, next_day, resurveyed = map(median, zip(*(_days(full) for _ in range(REPEATS)), strict=True))
    yield Figure("Bare DuckDB load", floor.seconds, "s")
    yield from _by_stage("A first run of 100,000 components", first, most_gb=1.2)
    yield Figure("  warehouse size", WAREHOUSE.stat().st_size / 1e6, "MB")
    yield Figure("  cache size", sum(p.stat().st_size for p in beside(WAREHOUSE, "cache").rglob("*")) / 1e6, "MB")
    yield Figure("  over the bare load", first.seconds / floor.seconds, "x", at_most=8)
    later = [
        ("The same day again", repeat, 0.2),
        ("The next day, with no new file", next_day, 0.4),
        ("A new day, with 1 % resurveyed", resurveyed, 0.55),
    ]
    for name, run, share in later:
        yield from _by_stage(name, run, most_gb=1.2)
        yield Figure("  share of a first run", run.seconds / first.seconds, "", at_most=share)


def _days(folder: Path) -> list[Measured]:
    runs = [bare_load(folder), rbi_run(folder), rbi_run(folder, fresh=False)]
    runs.append(rbi_run(folder, fresh=False, as_of=AS_OF + timedelta(days=1)))
    campaign = resurvey_one_unit(folder)
    runs.append(rbi_run(folder, fresh=False, as_of=AS_OF + timedelta(days=2)))
    campaign.unlink()
    return runs


def optional_columns() -> Iterator[Figure]:
    folder = synthetic_fleet(COMPONENTS, all_columns=True)
    yield from _by_stage("100,000 components with the optional columns", rbi_run(folder), most_gb=1.2)
    yield Figure("  its bare load", bare_load(folder).seconds, "s")


def many_workbooks() -> Iterator[Figure]:
    folder, held_back = fleet_of_workbooks(WORKBOOKS)
    yield from _by_stage(f"{WORKBOOKS:,} small workbooks, less one", rbi_run(folder))
    shutil.move(held_back, folder / "thickness")
    run = rbi_run(folder, fresh=False)
    yield from _by_stage("With that one", run)
    [(reused, tasks)] = re.findall(r"^  intake .* ([\d,]+) of ([\d,]+) tasks reused", run.output, re.MULTILINE)
    yield Figure("  files parsed", int(tasks.replace(",", "")) - int(reused.replace(",", "")), "", at_most=1)


def long_history() -> Iterator[Figure]:
    folder = synthetic_fleet(COMPONENTS)
    runs = [rbi_run(folder, fresh=n == 0, as_of=AS_OF + timedelta(days=30 * n)) for n in range(HISTORY_RUNS)]
    yield Figure(f"Run {HISTORY_RUNS} into one warehouse", runs[-1].seconds, "s")
    yield Figure("  peak memory", runs[-1].peak_gb, "GB", at_most=1.2)
    yield Figure("  warehouse size", WAREHOUSE.stat().st_size / 1e6, "MB")
    for file in sorted((SQL_FOLDER / "examples").glob("*.sql")):
        # A new connection each time, so that no query gains from the one before.
        started = time.perf_counter()
        with duckdb.connect(str(WAREHOUSE), read_only=True) as connection:
            connection.execute(file.read_text(encoding="utf-8")).fetchall()
        yield Figure(f"  {file.name}", time.perf_counter() - started, "s", at_most=1)
    report = measure([RBI, "report", "--out", WORK / "report.html", "--warehouse", WAREHOUSE])
    yield Figure("rbi report", report.seconds, "s")
    yield Figure("  size", (WORK / "report.html").stat().st_size / 1e6, "MB", at_most=20)


def million() -> Iterator[Figure]:
    yield from _by_stage("1,000,000 components", rbi_run(synthetic_fleet(10 * COMPONENTS)), most_gb=2.5)
    yield Figure("  warehouse size", WAREHOUSE.stat().st_size / 1e6, "MB")


def _by_stage(name: str, run: Measured, most_gb: float | None = None) -> Iterator[Figure]:
    yield Figure(name, run.seconds, "s")
    for stage, seconds in re.findall(r"^  (\w+) .* ([\d.]+) s$", run.output, re.MULTILINE):
        yield Figure(f"  {stage}", float(seconds), "s")
    yield Figure("  peak memory", run.peak_gb, "GB", at_most=most_gb)
