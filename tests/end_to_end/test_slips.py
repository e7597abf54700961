"""The promise as a test: no ordinary slip lowers a risk or puts off a date without a new finding or reason."""

import pytest

from rbi_core.damage.mechanisms import MECHANISMS
from tests.support.slips.exemptions import EXEMPTIONS
from tests.support.slips.kinds import slips_in
from tests.support.slips.plant import TABLES, sound_components
from tests.support.slips.verdicts import sweep
from transforms.fleet import components, odd_blanks

SOUND = sound_components(seed=581)
SLIPS = [slip for each in SOUND for slip in slips_in(each)]


@pytest.fixture(scope="module")
def swept(tmp_path_factory):
    return sweep(tmp_path_factory.mktemp("slips"), SOUND, SLIPS)


def unchallenged(verdicts):
    return [each for each in verdicts if each.eased and not each.challenges & {"finding", "reason"}]


def faults(verdicts):
    return [
        each
        for each in unchallenged(verdicts)
        if not any(is_exempt(each.slip, each.challenges) for is_exempt in EXEMPTIONS)
    ]


def test_no_slip_eases_a_result_unchallenged(swept):
    found = [f"{each.slip} eases {', '.join(each.eased)}" for each in faults(swept[1])]
    assert not found, "\n".join(found)


def test_the_sound_components_are_assessed_and_reach_every_mechanism_and_risk(swept):
    sound = dict(swept[0])
    assert {name: each.results["reason"] for name, each in sound.items()} == dict.fromkeys(sound)
    del sound["declared"]  # Its mechanisms are given, not screened.
    assert set().union(*(each.mechanisms for each in sound.values())) == {each.name for each in MECHANISMS}
    assert all(each.results["financial_risk_per_yr"] > 0 for each in sound.values())
    assert sound["sour"].results["area_injury_toxic_m2"] > 0
    assert sound["course"].results["cost_environment"] > 0
    assert sound["floor"].results["cost_environment"] > 0
    # A warning that a sound component has already would hide the same one about a slip.
    assert not [name for name, each in sound.items() for code, *_ in each.findings if code == "suspect_value"]


def test_every_column_of_the_registry_is_blanked_and_spoilt():
    columns = {(name, column.name) for name, table in TABLES.items() for column in table.columns}
    for kinds in (["blank"], ["unreadable", "mistyped"]):
        assert {(slip.table, slip.column) for slip in SLIPS if slip.kind in kinds} == columns


def test_a_row_that_is_typed_twice_eases_nothing_and_brings_no_finding_by_chance(swept):
    twice = [each for each in swept[1] if each.slip.kind == "row twice"]
    assert twice
    assert [str(each.slip) for each in twice if each.eased or each.challenges] == []


@pytest.mark.parametrize("is_exempt", EXEMPTIONS)
def test_each_exemption_is_still_needed(swept, is_exempt):
    assert any(is_exempt(each.slip, each.challenges) for each in unchallenged(swept[1]))


def test_the_sweep_finds_what_a_missing_rule_lets_through(tmp_path, monkeypatch):
    monkeypatch.setattr(components, "SUSPECT_CELLS", ())
    monkeypatch.setattr(odd_blanks, "LEAST_FILLED_PCT", 101)
    slips = [slip for slip in SLIPS if slip.table == "components" and slip.kind in ("blank", "in psi")]
    found = {(each.slip.column, each.slip.kind) for each in faults(sweep(tmp_path, SOUND, slips)[1])}
    assert found >= {("design_pressure_kpag", "in psi"), ("deadleg", "blank"), ("t_min_mm", "blank")}
    # Where the manual promises a warning for a blank, it does not rest on what the peers have.
    warned = {each.name for each in TABLES["components"].columns if each.when_blank.endswith("with a warning")}
    assert not warned & {column for column, kind in found if kind == "blank"}
