"""Fixtures for tests of the warehouse. Each session publishes the plant once."""

import shutil
from pathlib import Path

import pytest

from tests.support.plant import Plant

CASES = Path(__file__).parent / "cases"


@pytest.fixture
def plant(tmp_path):
    """Not yet run."""
    return Plant.create(tmp_path)


@pytest.fixture(scope="session")
def first_run(tmp_path_factory):
    """Shared: do not change it."""
    plant = Plant.create(tmp_path_factory.mktemp("first_run"))
    assert plant.run() == 0
    return plant


@pytest.fixture
def published(first_run, tmp_path):
    return first_run.copy_to(tmp_path)


@pytest.fixture(scope="session")
def full_warehouse(tmp_path_factory):
    """Two runs of a faulty fleet with both safety studies. Shared: do not change it."""
    plant = Plant(tmp_path_factory.mktemp("full_warehouse"))
    shutil.copytree(CASES / "core" / "mixed_fleet" / "input", plant.folder)
    for case in ("lopa/shared_sif", "fire/methanol-terminal"):
        shutil.copytree(CASES / case / "input", plant.folder / "studies" / case.partition("/")[2])
    assert plant.run(as_of="2025-06-30") == 0
    assert plant.run(as_of="2026-12-31") == 0
    return plant
