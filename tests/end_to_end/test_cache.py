"""Whatever befalls the cache, a run publishes the right tables, or refuses in plain words."""

import errno
import os
import shutil
from pathlib import Path

import pytest

from pipelines.cli import main
from pipelines.warehouse.publish import beside
from tests.support.plant import AS_OF
from tests.support.reuse import assert_same_rows, cached_files, count_tasks, stored_rows
from transforms.intake import file

pytestmark = pytest.mark.slow

NEXT_DAY = "2026-07-01"


@pytest.fixture(scope="module")
def next_day(first_run, tmp_path_factory):
    """The rows of a fresh run."""
    warehouse = tmp_path_factory.mktemp("next_day") / "fresh.duckdb"
    assert run(first_run.folder, warehouse) == 0
    return stored_rows(warehouse)


def run(folder, warehouse, as_of=NEXT_DAY):
    return main(["run", str(folder), "--warehouse", str(warehouse), "--as-of", as_of])


def spoil_every_file(cache):
    """Each in one of several ways, such as by taking the content of its neighbour."""
    paths = sorted(path for path in cache.rglob("*") if path.is_file())
    for number, (path, content) in enumerate([(path, path.read_bytes()) for path in paths][:-1]):
        spoilt = [content[: len(content) // 2], bytes(len(content)), paths[number + 1].read_bytes(), b"[]", None]
        path.unlink()
        path.mkdir() if spoilt[number % 5] is None else path.write_bytes(spoilt[number % 5])


def lose_some_parts(cache):
    for path in sorted((cache / "parts").iterdir())[::3]:
        path.unlink()


def become_a_file(folder):
    shutil.rmtree(folder)
    folder.write_text("not a folder")


def folders_become_files(cache):
    for folder in list(cache.iterdir()):
        become_a_file(folder)


@pytest.mark.parametrize(
    "damage", [shutil.rmtree, spoil_every_file, lose_some_parts, become_a_file, folders_become_files]
)
def test_damage_costs_only_time(published, next_day, damage):
    damage(beside(published.warehouse, "cache"))
    assert published.run(as_of=NEXT_DAY) == 0
    assert_same_rows(published.warehouse, next_day)


@pytest.mark.parametrize(
    ("kind", "number"), [("parts", errno.ENOSPC), ("tasks", errno.EROFS), ("assets", errno.EACCES)]
)
def test_a_cache_that_is_full_or_read_only_is_refused(published, next_day, capsys, monkeypatch, kind, number):
    """Permissions would not stop a test that runs as root."""
    before, write = published.warehouse.read_bytes(), Path.write_bytes

    def failing(path, content):
        if path.parent.name == kind:
            write(path, content[:10])
            raise OSError(number, os.strerror(number))
        return write(path, content)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "write_bytes", failing)
        assert published.run(as_of=NEXT_DAY) == 1
    assert f".fleet.duckdb.cache could not be written: {os.strerror(number)}" in capsys.readouterr().err
    assert published.warehouse.read_bytes() == before
    assert published.run(as_of=NEXT_DAY) == 0
    assert_same_rows(published.warehouse, next_day)


def test_a_disk_that_fills_after_publishing_is_no_refusal(published, monkeypatch):
    write = Path.write_bytes

    def failing(path, content):
        if path.name == "warehouse.json":
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        return write(path, content)

    monkeypatch.setattr(Path, "write_bytes", failing)
    assert published.run(as_of=NEXT_DAY) == 0
    assert published.run_ids() == [1, 2]


def test_a_file_that_could_not_be_read_is_tried_again(plant, capsys, monkeypatch):
    """A share that drops for a moment says nothing of the file's content."""

    def dropped(*_):
        raise OSError(errno.EIO, os.strerror(errno.EIO))

    with monkeypatch.context() as patch:
        patch.setattr(file, "_load", dropped)
        assert plant.run() == 1
    assert "cannot be read" in capsys.readouterr().err
    assert plant.run() == 0


def test_runs_that_are_refused_do_not_fill_the_cache(published):
    published.edit("thickness/2020.csv", "D-1,1,2020-06-01", "D-1,1,not a date")
    sizes = []
    for day in (1, 2, 3):
        assert published.run("--strict", as_of=f"2026-07-0{day}") == 1
        sizes.append(len(cached_files(published.warehouse)))
    assert sizes[2] <= sizes[1]


def test_two_warehouses_inside_the_folder_are_no_input_and_keep_their_own_caches(plant, next_day, monkeypatch):
    one, other = plant.folder / "fleet.db", plant.folder / "fleet.duckdb"
    assert run(plant.folder, one, AS_OF) == 0
    assert run(plant.folder, other) == 0
    started = count_tasks(monkeypatch)
    assert run(plant.folder, one) == 0

    assert (started["parse_file"], started["assess_shard"]) == (0, 1)
    for warehouse in (one, other):
        assert_same_rows(warehouse, next_day)
