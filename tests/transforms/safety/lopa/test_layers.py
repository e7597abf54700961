import random

import polars as pl
import pytest

from rbi_core.constants import BUILT_IN, Constants
from tests.support.lopa import Assessed, layer, scenario, subsystem
from transforms.findings.refusal import Refusal


def credits(*layers, settings=None):
    study = Assessed(
        settings,
        lopa=[scenario(cause_tag="FCV-1", sif_id="F1")],
        sif=[subsystem(tags="XV-1; LT-1")],
        protection_layers=layers,
    )
    return study.column("lopa_layers", "credited_pfd"), study


@pytest.mark.parametrize(
    ("lost", "named"),
    [
        (layer("a", independent=False), "independent is no"),
        (layer("a", tags="FT-1; fcv-1"), "FCV-1 with the cause"),
        (layer("a", tags="PT-7, lt-1"), "LT-1 with the scenario's safety function"),
        (layer("a", tags="PT-1"), "PT-1 with a layer"),
        (layer("a", "sif_sil_2", tags="F1"), "own safety function"),
        (layer("f1", "sif_sil_2"), "own safety function"),
    ],
)
def test_a_dependent_layer_earns_nothing(lost, named):
    credited, study = credits(lost, layer("psv", "relief_valve", tags="PT-1"))
    assert credited == {lost["layer_id"]: 1, "psv": 0.01}
    assert study.scenario()["layers_pfd"] == 0.01
    assert named in study.findings.filter(code="not_independent")["message"].item()


def test_only_a_credited_layer_blocks_another_and_ties_go_by_id_as_text():
    credited, _ = credits(layer("2", tags="A;B"), layer("10", tags="A"), layer("3", tags="B"))
    assert credited == {"10": 0.1, "2": 1, "3": 0.1}


def test_layers_are_ordered_after_their_claims_are_raised():
    credited, study = credits(layer("alarm", pfd=0.001, tags="A"), layer("psv", "relief_valve", tags="A"))
    assert credited == {"alarm": 1, "psv": 0.01}
    assert study.column("lopa_layers", "claimed_pfd") == {"alarm": 0.001, "psv": 0.01}
    assert study.found("excess_credit") == [("warning", "S1", "pfd")]


def test_a_third_control_loop_earns_nothing_and_blocks_nothing():
    credited, _ = credits(layer("a", "bpcs"), layer("b", "bpcs"), layer("c", "bpcs", tags="A"), layer("d", tags="A"))
    assert credited == {"a": 0.1, "b": 0.1, "c": 1, "d": 0.1}


def test_owners_can_replace_and_add_types():
    own = {"relief_valve": {"default_pfd": 0.01, "best_pfd": 0.001}, "quench": {"default_pfd": 0.2, "best_pfd": 0.2}}
    layers = layer(None, "Relief valve", pfd=0.002), layer(None, "QUENCH"), layer(None, "other")
    credited, study = credits(*layers, settings={"lopa": {"credits": own}})
    assert credited == {"relief_valve": 0.002, "quench": 0.2, "other": 1}
    assert study.findings.is_empty()


@pytest.mark.parametrize(
    ("faulty", "code"),
    [
        ([layer("a", "prayer")], "bad_value"),
        ([layer("a", pfd=1.5)], "bad_value"),
        ([layer("a", pfd=0.0)], "bad_value"),
        ([layer("a", None)], "missing_value"),
        ([layer("a", scenario_id=None)], "missing_value"),
        ([layer("a", scenario_id="S9")], "unknown_reference"),
        ([layer(None, tags="A"), layer(None, tags="B")], "duplicate_id"),
        ([layer("a"), layer("A", pfd=2.0)], "duplicate_id"),
    ],
)
def test_a_faulty_layer_is_set_aside_and_its_scenario_goes_on(faulty, code):
    credited, study = credits(layer("dike", "dike"), *faulty)
    assert credited == {"dike": 0.01}
    assert (study.scenario()["status"], study.scenario()["layers_pfd"]) == ("assessed", 0.01)
    assert [found[:2] for found in study.found(code)] == [("error", row["scenario_id"]) for row in faulty]


def test_identical_layers_count_once():
    _, study = credits(layer("a", tags="A;B"), layer("A", "Alarm", tags="b; a", pfd=0.1))
    assert study.scenario()["layers_pfd"] == 0.1
    assert study.findings.is_empty()


def test_an_impossible_credit_in_an_owners_table_is_refused():
    table = BUILT_IN.table("safety/layer_credits").with_columns(pl.col("best_pfd").replace(0.001, 0))
    with pytest.raises(Refusal, match="blast_wall"):
        Assessed(constants=Constants({"safety/layer_credits": table}), lopa=[scenario()])


def test_credits_agree_with_taking_the_layers_one_at_a_time():
    rng = random.Random(6)
    rows, expected = [], {}
    for name in map(str, range(150)):
        layers = [
            layer(
                f"{name}/{n}",
                rng.choice(["bpcs", "other"]),
                scenario_id=name,
                pfd=rng.choice([0.1, 0.3, 1.0]),
                tags=";".join(rng.sample("ABCDEFGH", rng.randint(0, 2))),
                independent=rng.random() > 0.1,
            )
            for n in range(rng.randint(1, 8))
        ]
        taken, loops = {"A"}, 0
        for each in sorted(layers, key=lambda row: (row["pfd"], row["layer_id"])):
            tags, is_loop = set(each["tags"].split(";")) - {""}, each["layer_type"] == "bpcs"
            loops += is_loop
            counts = each["independent"] and not tags & taken and not (is_loop and loops > 2)
            expected[each["layer_id"]] = each["pfd"] if counts else 1
            taken |= tags if expected[each["layer_id"]] < 1 else set()
        rows += layers
    rng.shuffle(rows)
    study = Assessed(lopa=[scenario(str(n), cause_tag="A") for n in range(150)], protection_layers=rows)
    assert study.column("lopa_layers", "credited_pfd") == expected
