"""The same input keeps the fingerprints that the first release gave it, however it is cut into shards."""

import polars as pl
import pytest

from pipelines.warehouse import fingerprints, open_warehouse
from transforms.registry.model import Column

# Regression values, printed by the first release: readings, inspections, register and settings.
RELEASED = {
    "D-1": (9636814866427684082, 4897893434971631620, 10430858925732157270, 1717961599335269803),
    "D-5": (4400681557464508963, 0, 1027500689629983762, 6016152032199757840),
    "D-7": (6158693923482853254, 0, 754190660003766888, 6016152032199757840),
    "D-8": (1584066494991170787, 0, 15995437884952156801, 6016152032199757840),
}


@pytest.fixture(scope="module")
def stored(first_run):
    with open_warehouse(first_run.warehouse) as connection:
        return {
            name: connection.sql(f"FROM latest.{name}").pl() for name in ("register", "cml_names", "reading_values")
        }


def of_registers(*registers):
    masses = [frame for _, frame in fingerprints.weigh_groups(list(registers))]
    return dict(
        pl.concat(each["fingerprints"] for each in map(fingerprints.fingerprint_register, registers, masses)).rows()
    )


def test_a_run_gives_the_released_fingerprints(plant):
    plant.write("rbi.toml", "[sites.South]\nplan_years = 5\n")
    assert plant.run() == 0
    rows = plant.rows("SELECT component_id, COLUMNS('_fingerprint') FROM rbi_history.components")
    assert {row[0]: row[1:] for row in rows if row[0] in RELEASED} == RELEASED


def test_an_inventory_group_may_span_shards(stored):
    is_last = pl.col("component_id") == "D-8"
    found = of_registers(
        stored["register"].remove(is_last), stored["register"].clear(), stored["register"].filter(is_last)
    )
    assert [found[name] for name in RELEASED] == [values[2] for values in RELEASED.values()]


def test_keys_may_hold_a_shards_number(stored):
    key = pl.col("cml_key").cast(pl.Int64) + (39 << 32)
    made = fingerprints.fingerprint_readings(
        *(stored[name].with_columns(key) for name in ("cml_names", "reading_values"))
    )
    found = dict(made["fingerprints"].rows())
    assert [found[name] for name in RELEASED] == [values[0] for values in RELEASED.values()]


def test_a_later_column_counts_only_where_it_says_something(stored, monkeypatch):
    later = Column("buried", "flag", "A later release's", default=False)
    monkeypatch.setattr(fingerprints, "REGISTER_COLUMNS", [*fingerprints.REGISTER_COLUMNS, later])
    monkeypatch.setattr(fingerprints, "REGISTER_VALUES", (*fingerprints.REGISTER_VALUES, later.name))
    found = of_registers(stored["register"].with_columns(buried=pl.col("component_id") == "D-5", length_m=3.0))
    assert [name for name, values in RELEASED.items() if found[name] != values[2]] == ["D-5"]
