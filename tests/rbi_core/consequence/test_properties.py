"""Seeded random components over the whole range that the register accepts."""

import random
import string

import polars as pl
import polars.selectors as cs
import pytest
from polars.testing import assert_frame_equal

from rbi_core.consequence import assess_consequence
from rbi_core.consequence.assessment import CODES, NUMBERS
from rbi_core.constants import BUILT_IN
from tests.support.fleet import component_frame
from transforms.registry.inputs.components import COMPONENTS
from transforms.registry.outputs.consequence import CONSEQUENCE_FIELDS, RELEASE_CASES

PRICES = {"equipment_cost_per_m2": 8000, "cost_per_injury": 3e6, "cleanup_cost_per_m3": 2000, "cost_index": 2}
COLUMNS = [column for column in COMPONENTS.columns if column.name in (*CODES, *NUMBERS) and column.kind != "id"]


def random_cell(column, chance):
    if column.kind == "code":
        return chance.choice(column.codes(BUILT_IN))
    low = column.at_least if column.above is None else column.above + 1e-9
    high = column.at_most or 1e12
    # Both ends, and every order of magnitude between them.
    return float(chance.choices([low, high, low + (high - low) * 10 ** chance.uniform(-9, 0)], [1, 1, 8])[0])


def random_fleet(seed, gaps=0.0):
    chance = random.Random(seed)
    rows = []
    for _ in range(4000):
        row = {column.name: random_cell(column, chance) for column in COLUMNS}
        row |= {"release_barrier": chance.random() < 0.5, "inventory_group": f"G{chance.randrange(900)}"}
        row |= {"component_type": "TANKBOTTOM"} if chance.random() < 0.1 else {}
        row |= {"inventory_mass_kg": None} if chance.random() < 0.5 else {}
        lost = [name for name in row if chance.random() < gaps]
        rows.append({**row, **dict.fromkeys(lost), "faulty": lost[::3] or None})
    return component_frame(rows, financial_risk_target_per_yr=1e4, safety_risk_target_per_yr=1e-3, **PRICES)


@pytest.fixture(scope="module")
def fleet():
    return random_fleet(1)


@pytest.fixture(scope="module")
def patchy_fleet():
    return random_fleet(2, gaps=0.05)


def assert_sound(result):
    for frame in (result.summary, result.tables["release_cases"]):
        for column in frame.select(cs.float()):
            assert (column.is_finite() & (column >= 0)).all(), column.name


def test_valid_inputs_give_every_result_finite_and_not_negative(fleet):
    result = assess_consequence(fleet, BUILT_IN)
    assert_sound(result)
    assert result.summary["financial_consequence"].null_count() == 0
    assert result.summary["area_m2"].is_null().equals(fleet["kind"] == "tank_bottom")
    assert set(result.summary.columns) == {"component_key", *(field.name for field in CONSEQUENCE_FIELDS)}
    assert result.tables["release_cases"].columns[1:] == [field.name for field in RELEASE_CASES.fields[1:]]


def test_a_null_cost_always_has_a_named_cause(patchy_fleet):
    result = assess_consequence(patchy_fleet, BUILT_IN)
    assert_sound(result)
    required = pl.col("fluid", "stored_phase", "operating_pressure_kpag", "component_mass_kg", "inside_diameter_mm")
    named = result.doubts.filter(pl.col("code").is_in(["incomplete", "missing_value"]))
    unexplained = patchy_fleet.filter(
        result.summary["financial_consequence"].is_null(),
        pl.col("faulty").is_null(),
        pl.all_horizontal(required.is_not_null()),
    ).join(named, on="component_key", how="anti")
    assert unexplained.is_empty()
    assert not named["message"].str.contains("constant tables").any()


@pytest.mark.parametrize("name", [column.name for column in COLUMNS] + ["release_barrier", "inventory_group"])
def test_a_faulty_cell_leaves_each_result_as_it_was_or_null(fleet, name):
    sample = fleet.head(400).with_columns(inventory_group=pl.format("G{}", "component_key"))
    spoilt = sample.with_columns(pl.lit(None, sample[name].dtype).alias(name), faulty=pl.lit([name]))
    if name == "component_type":
        spoilt = spoilt.with_columns(kind=pl.lit(None, sample["kind"].dtype))
    before, after = (assess_consequence(each, BUILT_IN).summary for each in (sample, spoilt))
    for column in after:
        assert (column == before[column.name]).all(), column.name


def test_row_order_and_batches_change_nothing(patchy_fleet):
    whole = assess_consequence(patchy_fleet, BUILT_IN)
    shuffled = patchy_fleet.sample(fraction=1, shuffle=True, seed=3)
    batches = shuffled.with_columns(batch=pl.col("inventory_group").hash() % 3).partition_by("batch")
    parts = [assess_consequence(batch, BUILT_IN) for batch in batches]
    assert_frame_equal(pl.concat(part.summary for part in parts).sort("component_key"), whole.summary, check_exact=True)
    assert_frame_equal(pl.concat(part.doubts for part in parts), whole.doubts, check_row_order=False)


def test_better_isolation_never_releases_more(fleet):
    masses = [
        assess_consequence(fleet.with_columns(isolation=pl.lit(grade)), BUILT_IN).tables["release_cases"]
        for grade in "ABC"
    ]
    best, middle, worst = (cases["released_mass_kg"] for cases in masses)
    assert ((best <= middle) & (middle <= worst)).all()
    assert (best < worst).any()


def test_an_empty_fleet_gives_the_same_columns(fleet):
    empty, full = (assess_consequence(each, BUILT_IN) for each in (fleet.clear(), fleet.head(50)))
    assert empty.summary.schema == full.summary.schema
    assert empty.tables["release_cases"].schema == full.tables["release_cases"].schema


def test_workings_name_real_columns_and_end_in_the_summarys_result(patchy_fleet):
    result = assess_consequence(patchy_fleet.head(300), BUILT_IN)
    sample = patchy_fleet.head(300).group_by("kind", pl.col("fluid") == "Acid", maintain_order=True).head(4)
    for key in sample["component_key"]:
        workings = result.workings(key)
        for working in workings:
            texts = [working.title, *(step.equation for step in working.steps)]
            named = {name for text in texts for _, name, _, _ in string.Formatter().parse(text) if name}
            assert named | {step.column for step in working.steps} <= set(working.rows.columns)
        total = result.summary.filter(component_key=key)["financial_consequence"].item()
        assert workings[-1].rows["financial_consequence"].item() == total
