"""Screening, as the warehouse's views show it."""

from pathlib import Path

import duckdb
import polars as pl
import pytest

from rbi_core.constants import BUILT_IN
from rbi_core.damage import assess_damage
from rbi_core.damage.mechanisms import MECHANISMS
from rbi_core.damage.screening import FAILS, UNKNOWN, VERDICTS_PER_MECHANISM, Screen
from tests.support.damage import EDITIONS, faulty, model_of, random_fleet
from tests.support.fleet import history_of

VIEWS = Path(__file__).parents[3] / "sql" / "views"
STEEL = {"material_class": "carbon_steel"}


def view(name, *models):
    connection = duckdb.connect()
    connection.execute("CREATE SCHEMA latest")
    for table in ("component_verdicts", "screening_verdicts"):
        frame = pl.concat(model.tables[table] for model in models)
        connection.register("frame", frame.rename({"component_key": "component_id"}, strict=False))
        connection.execute(f"CREATE TABLE latest.{table} AS FROM frame")
    return connection.sql((VIEWS / f"{name}.sql").read_text("utf-8")).pl()


VERDICTS = [
    ({}, "caustic", "unknown", "not known: material_class, naoh_pct"),
    ({"material": "A516-70"}, "caustic", "unknown", "not known: naoh_pct"),
    ({"naoh_pct": 0.0}, "caustic", "does_not_apply", "naoh_pct is 0"),
    ({"naoh_pct": 0.0, "caustic_susceptibility": "low"}, "caustic", "applies", "caustic_susceptibility"),
    (STEEL | {"naoh_pct": 9.0, "caustic_susceptibility": "none"}, "caustic", "does_not_apply", "susceptibility"),
    (STEEL | {"carbonate_ppm": 9.0, "water_ph": 7.5}, "carbonate", "does_not_apply", "water_ph"),
    ({"external_driver": "marine", "material": "A240-304"}, "external", "applies", "insulation"),
    ({"external_driver": "marine", "material_class": "other"}, "external", "does_not_apply", "material_class"),
    ({"external_driver": "marine", "insulation": "other"}, "cui", "applies", "insulation"),
    ({"external_driver": "marine", "insulation": "other", "material": "A240-304"}, "cui", "does_not_apply", "class"),
    ({"external_driver": "marine", "component_type": "TANKBOTTOM"}, "external", "does_not_apply", "component_type"),
    ({"external_driver": "arid", "operating_temperature_c": 106.999}, "external", "does_not_apply", "temperature"),
    ({"max_temperature_c": 177.004}, "htha", "does_not_apply", "max_temperature_c"),
    ({"max_temperature_c": 300.0, "h2_mol_pct": 38.0}, "htha", "does_not_apply", "345 kPa"),
    (STEEL | {"min_temperature_c": 20.0}, "brittle", "applies", "min_temperature_c"),
    (STEEL | {"min_temperature_c": -20.0, "mdmt_c": -20.0}, "brittle", "does_not_apply", "mdmt_c"),
    (STEEL | {"mdmt_c": -20.0}, "brittle", "unknown", "not known: min_temperature_c"),
    ({"component_type": "PIPE-2", "shaking": "none"}, "fatigue", "unknown", "fatigue_failures, cyclic_source"),
    (STEEL | {"naoh_pct": -5.0}, "caustic", "unknown", "not known: naoh_pct"),
    (faulty("ssc_susceptibility", h2s_in_water_ppm=0.0), "ssc", "unknown", "not known: ssc_susceptibility"),
]


@pytest.fixture(scope="module")
def screening():
    return view("mechanism_screening", model_of([row for row, *_ in VERDICTS]))


@pytest.mark.parametrize("place", range(len(VERDICTS)))
def test_verdict(screening, place):
    _, mechanism, result, reason = VERDICTS[place]
    found = screening.filter(component_id=place, mechanism=mechanism).row(0, named=True)
    assert found["result"] == result
    assert reason in found["reason"]


def test_a_blank_cell_adds_nothing_but_a_faulty_one_takes_the_total():
    model = model_of([STEEL, STEEL | {"naoh_pct": -5.0}, {"material_class": "other", "naoh_pct": -5.0}])

    assert model.summary["df_cracking"].to_list() == [0, None, 0]
    assert model.summary["df_total"].is_null().to_list() == [False, True, False]
    assert model.tables["damage_factors"]["mechanism"].to_list() == ["thinning"] * 3


def test_a_missing_temperature_takes_the_total_only_of_an_exposed_component():
    lagged = {"external_driver": "marine", "insulation": "other", "surface_temperature_c": 60.0}
    model = model_of([row | {"operating_temperature_c": None} for row in ({}, {"external_driver": "marine"}, lagged)])

    assert model.summary["df_total"].is_null().to_list() == [False, True, True]
    assert model.tables["damage_factors"]["mechanism"].to_list() == ["thinning"] * 3 + ["cui"]


def test_the_columns_that_would_settle_most():
    rows = view("unknown_mechanism_columns", model_of([STEEL, STEEL, {"h2s_in_water_ppm": 10.0}]))
    found = {column: rest for column, *rest in rows.iter_rows()}

    assert found["h2s_in_water_ppm"] == [2, 4, 4, "hic_h2s, ssc"]
    assert found["hf_present"] == [3, 6, 4, "hic_hf, hsc_hf"]
    assert rows.row(0)[:4] == ("material_class", 1, 10, 2)


def test_batches_give_the_same_screening_as_the_whole_fleet():
    history = history_of(random_fleet(seed=2, size=300)[0], **EDITIONS)
    whole, *batches = (
        assess_damage(components, history.inspections, BUILT_IN)
        for components in (history.components, *history.components.iter_slices(200))
    )
    screened = view("mechanism_screening", *batches).sort("component_id", "mechanism")

    assert screened.equals(view("mechanism_screening", whole).sort("component_id", "mechanism"))
    assert screened.height == 300 * 21
    assert screened.filter(result="unknown").height == whole.summary["mechanisms_unknown"].sum()
    assert screened.filter(result="applies").height == whole.tables["damage_factors"].height
    assert not screened["reason"].str.ends_with(": ").any()


def test_every_mechanisms_verdicts_fit_their_numbers():
    for mechanism in MECHANISMS:
        screen = Screen(1, mechanism, mechanism.conditions(BUILT_IN))
        assert FAILS + len(screen.conditions) <= UNKNOWN
        assert UNKNOWN + 2 ** len(screen.columns) <= VERDICTS_PER_MECHANISM
