"""Seeded properties of a whole run: how the same facts are filed changes no result."""

import random
import shutil

import polars as pl
import pytest
from polars.testing import assert_frame_equal

from pipelines.assets.execute import assess_folder
from tests.support.cases import CASES, views_of
from tests.support.fleet import AS_OF
from transforms.fleet import shards

MIXED_FLEET = CASES / "core" / "mixed_fleet" / "input"
VIEWS = (
    *("cml_status", "component_risk", "damage_factors", "release_cases", "inspection_plan", "risk_forecast"),
    *("mechanism_screening", "inspection_options", "filled_cells"),
)
# SI ending: the US ending, and the conversion, from the definitions of the inch and the pound.
US_UNITS = {
    "_mm_yr": ("_mpy", lambda mm_yr: mm_yr / 0.0254),
    "_mm": ("_in", lambda mm: mm / 25.4),
    "_m": ("_ft", lambda m: m / 0.3048),
    "_kpag": ("_psig", lambda kpa: kpa / 6.894757293168),
    "_mpa": ("_ksi", lambda mpa: mpa / 6.894757293168),
    "_c": ("_f", lambda c: c * 1.8 + 32),
    "_kg": ("_lb", lambda kg: kg / 0.45359237),
}


def results(folder):
    views = views_of(assess_folder(folder, AS_OF))
    return {name: views.sql(f"FROM {name} ORDER BY ALL").pl() for name in VIEWS}


@pytest.fixture(scope="module")
def as_filed():
    return results(MIXED_FLEET)


def tables(folder):
    names = {"components": "components.csv", "inspections": "inspections.csv", "thickness": "thickness/*.csv"}
    return {
        name: pl.concat(pl.read_csv(file, infer_schema=False) for file in sorted(folder.glob(pattern)))
        for name, pattern in names.items()
    }


@pytest.mark.parametrize("seed", range(3))
def test_row_order_column_order_and_file_splits_change_nothing(seed, as_filed, tmp_path):
    rng = random.Random(seed)
    shutil.copy(MIXED_FLEET / "rbi.toml", tmp_path)
    for name, rows in tables(MIXED_FLEET).items():
        shuffled = rows.sample(fraction=1, shuffle=True, seed=seed)
        for number, part in enumerate(shuffled.iter_slices(rng.randint(rows.height // 5, rows.height))):
            part.select(rng.sample(part.columns, part.width)).write_csv(tmp_path / f"{name}_{number}.csv")

    for name, frame in results(tmp_path).items():
        assert_frame_equal(frame, as_filed[name], check_exact=True)


def test_us_and_si_inputs_agree(as_filed, tmp_path):
    shutil.copy(MIXED_FLEET / "rbi.toml", tmp_path)
    for name, rows in tables(MIXED_FLEET).items():
        for column in rows.columns:
            if ending := next((ending for ending in US_UNITS if column.endswith(ending)), None):
                us_ending, convert = US_UNITS[ending]
                converted = convert(pl.col(column).cast(pl.Float64)).alias(column.removesuffix(ending) + us_ending)
                rows = rows.with_columns(converted).drop(column)
        rows.write_csv(tmp_path / f"{name}.csv")

    for name, frame in results(tmp_path).items():
        assert_frame_equal(frame, as_filed[name], rel_tol=1e-6)


@pytest.mark.parametrize("case", ["core/mixed_fleet", "damage/many-mechanisms"])
def test_assessing_in_shards_changes_nothing(case, monkeypatch):
    whole = results(CASES / case / "input")
    monkeypatch.setattr(shards, "COMPONENTS_PER_SHARD", 9)

    for name, frame in results(CASES / case / "input").items():
        assert_frame_equal(frame, whole[name], rel_tol=1e-12, abs_tol=0)
