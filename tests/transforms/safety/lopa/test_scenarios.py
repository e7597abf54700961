"""Expected values are worked out independently."""

import pytest

from rbi_core.constants import BUILT_IN, Constants
from tests.support.lopa import Assessed, certified, layer, linked, links_to, scenario
from transforms.findings.refusal import Refusal
from transforms.registry.outputs.lopa import FUZZY_FIELDS, LOPA_RESULTS
from transforms.settings import parse_settings

COLUMNS = [field.name for field in LOPA_RESULTS.fields]
OWN = COLUMNS[COLUMNS.index("severity") : COLUMNS.index("required_rrf")]
SHARED = COLUMNS[COLUMNS.index("required_rrf") :]
FUZZY = [field.name for field in FUZZY_FIELDS]


def values(row, names):
    return [row[name] for name in names]


def test_a_folder_with_no_study_gives_nothing():
    study = Assessed()
    assert {rows.height for rows in (*study.tables.values(), study.findings)} == {0}


def test_each_step_from_cause_to_required_sil():
    modifiers = {"enabling": 0.5, "ignition": 0.4, "occupancy": 0.25, "fatality": 0.8}
    cells = {f"{name}_probability": chance for name, chance in modifiers.items()}
    row = scenario(frequency_per_yr=None, mttf_h=17520.0, severity="4.2", target_per_yr=None, **cells)
    study = Assessed(lopa=[row], protection_layers=[layer("a")])
    assert values(study.scenario(), OWN) == pytest.approx([4.2, 1e-5, "mttf", 0.5, 0.1, 0.002, 200])
    assert values(study.scenario(), SHARED[:4]) == pytest.approx([200, 0.005, "sil_2", False])
    assert study.findings.select("code", "record_id").rows() == [("assumed_value", "S1")]


def test_a_requirement_on_a_limit_takes_the_lower_level_whatever_its_last_bit():
    names = ["none", "sil_0", "sil_1", "sil_2", "sil_3", "sil_4", "beyond_sil_4"]
    rows = [
        scenario(f"{power}{mark}", frequency_per_yr=10.0**power * nudge, ignition_probability=0.1, target_per_yr=0.1)
        for power in range(6)
        for mark, nudge in (("on", 1 + 1e-13), ("over", 1 + 1e-7))
    ]
    study = Assessed(lopa=rows)
    required = study.column("lopa_results", "required_sil")
    assert [required[f"{power}on"] for power in range(6)] == names[:-1]
    assert [required[f"{power}over"] for power in range(6)] == names[1:]
    assert (study.scenario("0on")["sufficient"], study.scenario("0over")["sufficient"]) == (True, False)


def test_scenarios_that_share_a_function_are_summed_and_repeats_are_not():
    rows = [scenario("A", sif_id="f1"), scenario("a", sif_id="F1"), scenario("B", sif_id="F1"), scenario("f1")]
    study = Assessed(lopa=rows, sif=[certified(0.001)])
    assert study.column("lopa_results", "required_rrf") == pytest.approx({"A": 200, "B": 200, "f1": 100})
    assert study.scenario("A")["sif_id"] == "F1"


@pytest.mark.parametrize(
    ("faulty", "code", "named"),
    [
        ([scenario(frequency_per_yr=None)], "missing_value", "frequency_per_yr"),
        ([scenario(frequency_per_yr=None, cause_tag="V9")], "missing_value", "V9"),
        ([scenario(frequency_per_yr=0.0)], "bad_value", "frequency_per_yr"),
        ([scenario(mttf_h=100.0)], "bad_value", "mttf_h"),
        ([scenario(component_id="P1")], "bad_value", "component_id"),
        ([scenario(ignition_probability=1.2)], "bad_value", "ignition_probability"),
        ([scenario(target_per_yr=-1.0)], "bad_value", "target_per_yr"),
        ([scenario(severity=None)], "missing_value", "severity"),
        ([scenario(severity_asset="huge")], "bad_value", "severity_asset"),
        ([scenario(likelihood="Z")], "bad_value", "likelihood"),
        ([linked("S1", "P9")], "unknown_reference", "P9"),
        ([linked("S1", "no-pof")], None, "no-pof"),
        ([scenario(frequency_per_yr=1e308)], None, "target_per_yr"),
        ([scenario(), scenario("s1", severity="4")], "duplicate_id", "scenario_id"),
    ],
)
def test_a_faulty_scenario_has_no_results_and_spoils_only_its_group(faulty, code, named):
    rows = [*faulty, scenario("mate", likelihood="C")]
    study = Assessed(
        links=links_to({"P1": lambda day: 1e-3, "no-pof": lambda day: None}),
        lopa=[*(row | {"sif_id": "F1"} for row in rows), scenario("other")],
        protection_layers=[layer("a"), layer("b", scenario_id="mate")],
        sif=[certified(0.001)],
    )
    assert study.column("lopa_results", "status") == {"S1": "incomplete", "mate": "incomplete", "other": "assessed"}
    assert named in study.scenario()["reason"]
    assert set(values(study.scenario(), OWN + SHARED)) == {None}
    assert study.column("lopa_layers", "credited_pfd") == {"a": None, "b": 0.1}
    assert study.findings.filter(severity="error")["code"].to_list() == [code] * len(faulty) * bool(code)

    mate = study.scenario("mate")
    assert "S1" in mate["reason"]
    assert mate["own_rrf"] == pytest.approx(10)
    assert set(values(mate, SHARED)) == {None}
    assert values(study.sif(), ["verdict", "pfd_avg", "required_pfd", "demand_per_yr"]) == [
        "incomplete",
        0.001,
        None,
        None,
    ]


def test_a_scenario_with_no_id_still_spoils_its_group():
    study = Assessed(lopa=[scenario(sif_id="F1"), scenario(None, sif_id="F1"), scenario(None), scenario("S2")])
    assert study.column("lopa_results", "status") == {"S1": "incomplete", "S2": "assessed"}
    assert "lopa.csv row 3" in study.sif()["reason"]


def test_a_repeated_id_spoils_every_group_that_it_names():
    study = Assessed(lopa=[scenario(sif_id="F1"), scenario(sif_id="F2")])
    assert study.column("sif_verification", "verdict") == {"F1": "incomplete", "F2": "incomplete"}
    assert study.scenario()["sif_id"] is None


def test_severities_come_from_the_hazop_row_all_or_none():
    hazop = [{"hazop_id": "H1", "severity_people": "2", "severity_asset": "5", "likelihood": "C"}]
    rows = [
        scenario("takes", hazop_id="H1", severity=None, occupancy_probability=0.5),
        scenario("own", hazop_id="H1", severity=None, severity_people="2", fatality_probability=0.5),
        scenario("stray", hazop_id="H2"),
    ]
    study = Assessed(hazop=hazop, lopa=rows)
    assert study.column("lopa_results", "severity") == {"takes": 5, "own": 2, "stray": 3}
    assert study.found("doubtful_modifier") == [("warning", "takes", "occupancy_probability")]
    assert study.found("severity_below_hazop") == [("warning", "own", "severity")]
    assert study.found("unknown_reference") == [("warning", "stray", "hazop_id")]
    assert study.scenario("takes")["mitigated_per_yr"] == 0.05


def test_fuzzy_advice_can_raise_the_advised_sil_but_never_the_required_one():
    rows = [
        scenario("raised", frequency_per_yr=1e-3, likelihood="E"),
        scenario("kept", frequency_per_yr=10.0, likelihood="A"),
        scenario("no likelihood"),
    ]
    study, off = Assessed(lopa=rows), Assessed({"lopa": {"fuzzy_model": "off"}}, lopa=rows)
    names = ["required_sil", "fuzzy_sil", "advised_sil", "fuzzy_clamped"]
    assert values(study.scenario("raised"), names) == ["none", "sil_3", "sil_3", False]
    assert values(study.scenario("kept"), names) == ["sil_3", "sil_0", "sil_3", True]
    assert set(values(study.scenario("no likelihood"), FUZZY)) == set(values(off.scenario("raised"), FUZZY)) == {None}
    assert off.tables["lopa_results"].drop(FUZZY).equals(study.tables["lopa_results"].drop(FUZZY))


def test_an_owners_model_is_used_and_a_label_that_is_no_sil_lowers_nothing():
    own = Constants(models={"safety/flopa_sil": BUILT_IN.model_text("safety/flopa_sil").replace("sil_3", "urgent")})
    advice = Assessed(constants=own, lopa=[scenario(likelihood="E")]).scenario()
    assert (advice["fuzzy_sil"], advice["advised_sil"]) == ("urgent", "sil_1")


@pytest.mark.parametrize(
    ("section", "key", "value"),
    [
        ("hazop", "matrix", ["LLLLL"] * 5),
        ("hazop", "matrix", ["LLLLX"] * 6),
        ("hazop", "severity_codes", {"S1": 6}),
        ("hazop", "severity_codes", {"S1": 5, "s1": 1}),
        ("hazop", "likelihood_codes", {"never": 0}),
        ("lopa", "target_per_yr", [1e-5, 1e-4, 1e-3, 1e-2, 1e-1, 1]),
        ("lopa", "confidence", 1),
        ("lopa", "credits", {"dike": {"default_pfd": 0.001, "best_pfd": 0.01}}),
    ],
)
def test_impossible_settings_are_refused_by_name(section, key, value):
    with pytest.raises(Refusal, match=f"{section}.{key}"):
        parse_settings({section: {key: value}})
