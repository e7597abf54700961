"""The whole of `rbi run`, beside a bare DuckDB load of the same files."""

import re
import sys
import time
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path

import duckdb

from benchmarks.figure import Figure
from benchmarks.fleets import AS_OF, COMPONENTS, WORK, synthetic_fleet
from benchmarks.process import Measured, measure, median
from pipelines.warehouse.sql import SQL_FOLDER

RBI = Path(sys.executable).with_name("rbi")
WAREHOUSE = WORK / "timed.duckdb"
REPEATS = 3
HISTORY_RUNS = 20


def rbi_run(folder: Path, fresh: bool = True, as_of: date = AS_OF) -> Measured:
    if fresh:
        WAREHOUSE.unlink(missing_ok=True)
    return measure([RBI, "run", folder, "--warehouse", WAREHOUSE, "--as-of", str(as_of)])


def bare_load(folder: Path) -> Measured:
    (target := WORK / "bare.duckdb").unlink(missing_ok=True)
    return measure([sys.executable, Path(__file__).with_name("bare_load.py"), folder, target])


def whole_runs() -> Iterator[Figure]:
    small, tenth, full = (synthetic_fleet(size) for size in (100, COMPONENTS // 10, COMPONENTS))
    rbi_run(small)  # Fills the file and bytecode caches.
    yield Figure("100 components", median([rbi_run(small) for _ in range(REPEATS)]).seconds, "s", at_most=10)
    tenth_run = median([rbi_run(tenth) for _ in range(REPEATS)])
    yield from _by_stage("10,000 components", tenth_run)

    # Taken in turns, so that a busy spell of the machine falls on both.
    pairs = [(bare_load(full), rbi_run(full)) for _ in range(REPEATS)]
    floor, full_run = (median(runs) for runs in zip(*pairs, strict=True))
    yield from _by_stage("100,000 components", full_run, most_gb=3)
    yield Figure("  warehouse size", WAREHOUSE.stat().st_size / 1e6, "MB")
    yield Figure("Bare DuckDB load", floor.seconds, "s")
    yield Figure("Run over bare load", full_run.seconds / floor.seconds, "x", at_most=8)
    yield Figure("Ten times the fleet", full_run.seconds / tenth_run.seconds, "x", at_most=10)
    rerun = median([rbi_run(full, fresh=False) for _ in range(REPEATS)])
    yield Figure("Rerun with nothing changed", rerun.seconds, "s")
    yield Figure("  share of a full run", rerun.seconds / full_run.seconds, "", at_most=0.2)

    rich = synthetic_fleet(COMPONENTS, all_columns=True)
    yield from _by_stage("100,000 components with the optional columns", rbi_run(rich), most_gb=3)
    yield Figure("  its bare load", bare_load(rich).seconds, "s")


def long_history() -> Iterator[Figure]:
    folder = synthetic_fleet(COMPONENTS)
    runs = [rbi_run(folder, fresh=n == 0, as_of=AS_OF + timedelta(days=30 * n)) for n in range(HISTORY_RUNS)]
    yield Figure(f"Run {HISTORY_RUNS} into one warehouse", runs[-1].seconds, "s")
    yield Figure("  peak memory", runs[-1].peak_gb, "GB", at_most=3)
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
    yield from _by_stage("1,000,000 components", rbi_run(synthetic_fleet(10 * COMPONENTS)))
    yield Figure("  warehouse size", WAREHOUSE.stat().st_size / 1e6, "MB")


def _by_stage(name: str, run: Measured, most_gb: float | None = None) -> Iterator[Figure]:
    yield Figure(name, run.seconds, "s")
    for stage, seconds in re.findall(r"^  (\w+) .* ([\d.]+) s$", run.output, re.MULTILINE):
        yield Figure(f"  {stage}", float(seconds), "s")
    yield Figure("  peak memory", run.peak_gb, "GB", at_most=most_gb)
