"""Publishing only what changed gives what a fresh warehouse would hold. The parts here are synthetic."""

import os
import random
import shutil
import sys
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import duckdb
import numpy as np
import polars as pl
import pytest

from pipelines.store.cache import Cache
from pipelines.store.executors import workers_at
from pipelines.store.snapshot import Snapshot
from pipelines.store.tasks import Tasks
from pipelines.warehouse import building, contents
from pipelines.warehouse.latest import STORED, is_bulk
from pipelines.warehouse.publish import beside, publish, sole_writer
from pipelines.warehouse.run_history import RunRecord
from rbi_core.constants import BUILT_IN
from transforms.findings.refusal import Refusal
from transforms.registry.model import POLARS_TYPES
from transforms.registry.outputs import OUTPUTS
from transforms.settings import Settings
from transforms.settings.basis import DatedBasis

pytestmark = pytest.mark.slow

RECORD = RunRecord(
    Snapshot(Path(), {}, {}),
    DatedBasis(settings=Settings(), constants=BUILT_IN, as_of=date(2026, 1, 1)),
    [],
    accept_shrink=False,
)


def frame(name, **columns):
    given = pl.DataFrame(columns)
    schema = {field.name: POLARS_TYPES[field.type] for field in OUTPUTS[name].fields}
    return pl.concat([pl.DataFrame(schema=schema), given.cast({key: schema[key] for key in columns})], how="diagonal")


def shard(number, survey=0, day=0, readings=6):
    """A survey changes the readings, and a day the risk. Shards of one survey have equal parts of `cml_status`."""
    ids, keys = [f"{number}-b", f"{number}-a"], [1000 * number + 1, 1000 * number + 2]
    walls = np.random.default_rng([number, survey]).uniform(5, 20, readings)
    columns = {
        "register": {"component_id": ids, "site": "North"},
        "component_risk": {"component_id": ids, "site": "North", "fms": 1.0, "df_total": day + survey},
        "cml_names": {"cml_key": keys, "component_id": ids, "cml_id": "1"},
        "cml_status": {"component_id": ["twin"], "cml_id": str(survey)},
        "reading_values": {"cml_key": np.resize(keys, readings), "thickness_mm": walls, "used": True},
        "findings": {"code": ["growth"] * (day % 3)},
    }
    return {name: frame(name, **each) for name, each in columns.items()}


@dataclass
class Warehouse:
    path: Path

    @property
    def cache(self):
        return Cache(beside(self.path, "cache"))

    def parts(self, shards):
        self.path.parent.mkdir(exist_ok=True)
        cache, tables = self.cache, {}
        for output in STORED:
            if output.name in shards[0]:
                tables[output.name] = [cache.put_frame(each[output.name]) for each in shards]
            else:
                tables[output.name] = [cache.put_frame(frame(output.name))] * (len(shards) if output.is_sharded else 1)
        return tables

    def publish(self, shards, tables=None):
        with workers_at(None) as workers:
            tasks = Tasks(self.cache, workers, lambda *_: None)
            publish(self.path, tables or self.parts(shards), tasks, RECORD)
        return tasks.tally

    def tables(self):
        """Only a bulk table's parts may lie in any order."""
        queries = {o.name: f"FROM latest.{o.name}" + " ORDER BY part, rowid" * is_bulk(o) for o in STORED}
        queries["history"] = (
            "SELECT * EXCLUDE run_id FROM rbi_history.components WHERE run_id = (SELECT max(run_id) FROM runs)"
        )
        with duckdb.connect(str(self.path), read_only=True) as connection:
            return {name: connection.execute(query).fetchall() for name, query in queries.items()}

    def assert_as_fresh(self, shards):
        fresh = Warehouse(self.path.with_name("fresh.duckdb"))
        fresh.path.unlink(missing_ok=True)
        fresh.publish(shards)
        tables = self.tables()
        assert tables == fresh.tables()
        for name in shards[0]:
            given = pl.concat(each[name] for each in shards)
            assert [row[: given.width] for row in tables[name]] == given.rows(), name


@pytest.fixture
def warehouse(tmp_path):
    return Warehouse(tmp_path / "fleet.duckdb")


@pytest.fixture
def written(monkeypatch):
    """How many parts of each table were written, of those that have rows."""
    counts, insert = {}, building.insert_parts

    def counting(connection, table, cache, parts, **stamps):
        if count := sum(part.rows > 0 for part in parts):
            counts[table.split('"')[-2]] = count
        insert(connection, table, cache, parts, **stamps)

    monkeypatch.setattr(building, "insert_parts", counting)
    return counts


@pytest.mark.parametrize("seed", range(2))
def test_any_sequence_of_changes_equals_a_fresh_warehouse(warehouse, seed):
    chance = random.Random(seed)
    surveys, day = [0, 0, 0], 0
    warehouse.publish([shard(number) for number in range(3)])
    changes = ["survey", "survey", "add", "remove", "day"]
    for change in chance.sample(changes, len(changes)):
        place = chance.randrange(len(surveys))
        match change:
            case "survey":
                surveys[place] = (surveys[place] + 1) % 3
            case "add":
                surveys.insert(place + 1, chance.randrange(3))
            case "remove":
                del surveys[place]
            case "day":
                day += 1
        # The third survey has no reading, so parts also become empty.
        shards = [shard(number, survey, day, (6, 9, 0)[survey]) for number, survey in enumerate(surveys)]
        warehouse.publish(shards)
        warehouse.assert_as_fresh(shards)


def test_only_what_changed_is_hashed_and_written(warehouse, written):
    warehouse.publish([shard(0), shard(1)])
    written.clear()
    tally = warehouse.publish([shard(0, day=3), shard(1, day=3)])
    assert (written, len(tally.keys) - tally.reused) == ({"component_risk": 2}, 2)

    tally = warehouse.publish(shards := [shard(0, day=3), shard(1, survey=1, day=3)])
    assert written == {"component_risk": 2, "reading_values": 1, "cml_status": 1}
    assert len(tally.keys) - tally.reused == 2
    warehouse.assert_as_fresh(shards)


@pytest.mark.parametrize("event", ["edited", "edited unseen", "restored", "deleted", "cache lost", "upgraded"])
def test_a_file_that_may_differ_from_the_record_is_rewritten(warehouse, written, monkeypatch, event):
    warehouse.publish([shard(0), shard(1)])
    backup = shutil.copy2(warehouse.path, warehouse.path.with_name("backup"))
    warehouse.publish(shards := [shard(0, survey=1), shard(1)])
    before = warehouse.path.stat()
    match event:
        case "edited" | "edited unseen":
            with duckdb.connect(str(warehouse.path)) as connection:
                connection.execute("UPDATE latest.reading_values SET thickness_mm = 99")
            if event == "edited unseen":
                os.utime(warehouse.path, ns=(before.st_atime_ns, before.st_mtime_ns))
        case "restored":
            shutil.copy2(backup, warehouse.path)
        case "deleted":
            warehouse.path.unlink()
        case "cache lost":
            shutil.rmtree(warehouse.cache.folder)
        case "upgraded":
            monkeypatch.setattr(contents, "code_version", lambda: "99.0")
    written.clear()
    warehouse.publish(shards)
    assert written["reading_values"] == 2
    warehouse.assert_as_fresh(shards)


def test_a_damaged_part_is_not_published(warehouse):
    warehouse.publish([shard(0)])
    before, tables = warehouse.path.read_bytes(), warehouse.parts([shard(0, day=1)])
    frame("findings", code=["other"]).write_parquet(warehouse.cache.path(tables["findings"][0]))
    with pytest.raises(Refusal, match="lost or changed"):
        warehouse.publish(None, tables)
    assert warehouse.path.read_bytes() == before


@pytest.mark.skipif(sys.platform == "win32", reason="Windows forbids some of these names")
@pytest.mark.parametrize(("folder", "lookalike"), [("o'é [1]", "o'é 1"), ("a*", "ab"), ("site=South", "x")])
def test_the_folders_name_is_neither_a_pattern_nor_a_column(tmp_path, folder, lookalike):
    shards = [shard(0)]
    other = Warehouse(tmp_path / lookalike / "fleet.duckdb")
    other.cache.path(other.parts(shards)["register"][0]).write_bytes(b"not ours")
    warehouse = Warehouse(tmp_path / folder / "fleet.duckdb")
    warehouse.publish(shards)
    assert warehouse.tables()["register"] == shards[0]["register"].rows()


@pytest.mark.skipif(sys.platform == "win32", reason="Windows forbids these names")
@pytest.mark.parametrize("folder", ["why?", "a\\b"])
def test_a_folder_that_duckdb_cannot_write_in_is_refused(tmp_path, folder):
    with (
        pytest.raises(Refusal, match="question mark or a backslash"),
        sole_writer(tmp_path / folder / "a.duckdb", print),
    ):
        pass


def test_rows_that_need_more_memory_than_the_limit_are_still_published(warehouse, monkeypatch):
    warehouse.publish([shard(0), shard(1)])
    monkeypatch.setattr(building, "MEMORY_LIMIT", "8MB")
    shards = [shard(0), shard(1, readings=200)]
    shards[1]["reading_values"] = shards[1]["reading_values"].with_columns(extra=pl.lit("x" * 100_000))
    warehouse.publish(shards)
    warehouse.assert_as_fresh(shards)
    assert not list(warehouse.path.parent.glob("*.building*"))


@pytest.mark.parametrize("many_rows", [0, building.MANY_ROWS], ids=["large", "small"])
def test_replacing_parts_does_not_grow_the_file(warehouse, monkeypatch, many_rows):
    """Each part takes about half a megabyte, and shares one of DuckDB's row groups with another."""
    monkeypatch.setattr(building, "MANY_ROWS", many_rows)
    monkeypatch.setattr(building, "RUNS_PER_COMPACTION", 4)
    shards, sizes = [shard(number, readings=70_000) for number in range(3)], []
    for run in range(18):
        shards[run % 2] = shard(run % 2, survey=run, readings=70_000)
        warehouse.publish(shards)
        sizes.append(warehouse.path.stat().st_size)
    assert max(sizes[9:]) <= max(sizes[:9]) + 2**20, sizes
