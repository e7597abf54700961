"""A task is run once for its arguments, and nothing in the cache is trusted unchecked."""

from datetime import date

import polars as pl
import pytest
from polars.testing import assert_frame_equal

from pipelines.store import tasks as tasks_module
from pipelines.store.cache import Cache
from pipelines.store.executors import workers_at
from pipelines.store.parts import from_parquet, to_parquet
from pipelines.store.snapshot import take_snapshot
from pipelines.store.tasks import Tasks
from transforms.findings.refusal import Refusal

WALLS = pl.DataFrame({"id": ["a", "b"], "wall_mm": [10.0, 8.0]})


def thinned(walls, loss_mm):
    return {"walls": walls.with_columns(pl.col("wall_mm") - loss_mm)}


def lines_of(path):
    return {"lines": pl.DataFrame({"line": path.read_text().splitlines()})}


@pytest.fixture
def new_run(tmp_path):
    with workers_at(None) as workers:
        yield lambda: Tasks(Cache(tmp_path / "cache"), workers, lambda *_: None)


def thin(tasks, *losses_mm):
    walls = tasks.cache.put_frame(WALLS)
    made = tasks.map(thinned, [(walls, loss_mm) for loss_mm in losses_mm])
    return [tasks.cache.read(each["walls"])["wall_mm"].to_list() for each in made], tasks.tally.reused


def test_only_a_new_call_is_run(new_run):
    assert thin(new_run(), 1, 2) == ([[9, 7], [8, 6]], 0)
    assert thin(new_run(), 3, 2, 1) == ([[7, 5], [8, 6], [9, 7]], 2)


def test_new_code_reuses_nothing(new_run, monkeypatch):
    thin(new_run(), 1)
    monkeypatch.setattr(tasks_module, "code_version", lambda: "later")
    assert thin(new_run(), 1) == ([[9, 7]], 0)


@pytest.mark.parametrize("kind", ["parts", "tasks"])
@pytest.mark.parametrize(
    "damage",
    [
        lambda path: path.unlink(),
        lambda path: path.write_bytes(b""),
        lambda path: path.write_bytes(path.read_bytes().replace(b"wall", b"well")),
        lambda path: (path.unlink(), path.mkdir()),
    ],
    ids=["deleted", "emptied", "altered", "a folder"],
)
def test_damage_costs_only_time(new_run, tmp_path, kind, damage):
    thin(new_run(), 1)
    for path in (tmp_path / "cache" / kind).iterdir():
        damage(path)
    assert thin(new_run(), 1) == ([[9, 7]], 0)
    assert thin(new_run(), 1) == ([[9, 7]], 1)


def test_a_file_that_changes_after_it_was_hashed_is_not_remembered(new_run, tmp_path):
    (folder := tmp_path / "plant").mkdir()
    (folder / "a.csv").write_text("old")
    [file] = take_snapshot(folder).files
    (folder / "a.csv").write_text("newer")
    with pytest.raises(Refusal, match="changed while"):
        new_run().run(lines_of, file)
    (folder / "a.csv").write_text("old")
    tasks = new_run()
    assert tasks.cache.read(tasks.run(lines_of, *take_snapshot(folder).files)["lines"]).item() == "old"


def test_an_argument_that_no_key_can_hold_is_refused(new_run):
    with pytest.raises(TypeError, match="cannot take a set"):
        new_run().run(thinned, {1}, 1)


@pytest.mark.parametrize("rows", [0, 1, 2])
def test_a_part_keeps_every_type_and_blank_column(rows):
    frame = pl.DataFrame(
        {
            "blank": pl.Series([None, None], dtype=pl.List(pl.String)),
            "coded": pl.Series(["b", None], dtype=pl.Categorical),
            "grade": pl.Series([None, "A"], dtype=pl.Enum(["B", "A"])),
            "walls": [[{"date": date(2020, 1, 1), "mm": 1.5}], []],
        }
    ).head(rows)
    assert_frame_equal(from_parquet(to_parquet(frame)), frame)
    for columns in (["walls", "blank"], ["blank"], ["walls", "coded"]):
        assert_frame_equal(from_parquet(to_parquet(frame), columns), frame.select(columns))
