"""Where the fleet is cut, and that nothing which crosses components is lost by cutting."""

import polars as pl
import pytest

from pipelines.assets.execute import assess_folder
from tests.support.fleet import AS_OF, drums, write_csv
from transforms.fleet import shards
from transforms.fleet.shards import shard_numbers, shard_size


@pytest.mark.parametrize(
    ("components", "readings", "size"),
    [(100_000, 5_000_000, 25_000), (100_000, 8_000_001, 12_500), (1_000, 2_000_000, 25_000), (1_000, 4_000_000, 390)],
)
def test_shards_are_halved_while_they_average_over_two_million_readings(components, readings, size):
    assert shard_size(components, readings) == size


def test_no_cut_goes_through_an_equipment_or_parts_an_id_from_its_look_alike():
    fleet = pl.DataFrame(
        [
            ("North", "V-2", "v-2", None),
            ("North", "V-1", "v-1/shell", None),
            ("default", "V1/Boot", "v1/boot", "v-1/boot"),
            ("North", "V-1", "v-1/head", None),
            ("North", "V-1", "v-1/boot", None),
            ("East", "V-1", "east/v-1", None),
            ("North", "V-3", "v-3", None),
        ],
        ["site", "equipment_id", "match", "looks_like"],
        orient="row",
    ).with_columns(unit=pl.lit(None, pl.String))
    assert shard_numbers(fleet, 2).to_list() == [1, 0, 0, 0, 0, 0, 1]


def test_a_group_that_spans_shards_has_its_whole_mass(tmp_path, monkeypatch):
    def areas(folder, rows):
        write_csv(folder / "components.csv", drums(rows))
        return assess_folder(folder, AS_OF)["component_risk"]["area_m2"].to_list()

    alone, given = areas(tmp_path / "given", [{}, {"inventory_mass_kg": 9000.0}])
    monkeypatch.setattr(shards, "COMPONENTS_PER_SHARD", 1)
    assert areas(tmp_path / "grouped", [{"inventory_group": "g"}] * 3) == pytest.approx([given] * 3)
    assert alone < given
