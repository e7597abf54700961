"""Flammable, toxic, steam and acid areas. Unless marked published, values are worked out here from the tables."""

import polars as pl
import pytest
from pytest import approx

from rbi_core.consequence.flammable import energy_efficiency
from rbi_core.constants import BUILT_IN, Constants

LPG = {"fluid": "C3-C4", "stored_phase": "liquid"}
SOUR_GAS = {"fluid": "C1-C2", "stored_phase": "gas", "toxic": "H2S", "toxic_mass_pct": 10.0}
TOXIC = "area_injury_toxic_m2"


def test_published_energy_efficiency():
    masses = pl.DataFrame({"mass": [41_201.0, 4536.0]})
    assert masses.select(energy_efficiency(pl.col("mass"))).to_series().to_list() == approx([4.83, 1], abs=0.005)


def test_published_injury_areas_of_lpg_under_deluge(assess):
    """Continuous at 2.1459 kg/s, 44.02 m2; instantaneous at 41,201 kg, 4,644 m2. The small hole blends the two."""
    pressure_kpag = (2.1459 / (0.61 * 3.166922e-5)) ** 2 / (2 * 538.379) / 1000
    (sphere,) = assess(
        {**LPG, "mitigation": "deluge", "component_mass_kg": 41_201.0, "operating_pressure_kpag": pressure_kpag}
    )
    assert sphere.holes["rupture"]["area_injury_m2"] == approx(4644, rel=2e-4)
    mass_kg, share = 2.1459 * 3600, 2.1459 / 25.2
    instantaneous = 0.8 * 9.702 * mass_kg**0.75 / 1.92528
    assert (sphere.holes["small"]["area_injury_m2"] - share * instantaneous) / (1 - share) == approx(44.02, rel=2e-4)


def test_autoignition_comes_on_gradually_for_type_0_and_at_once_for_type_1(assess):
    def areas(fluid, temperatures):
        outcomes = assess(
            *({"fluid": fluid, "stored_phase": "gas", "operating_temperature_c": t} for t in temperatures)
        )
        return [outcome.holes["rupture"]["area_damage_m2"] for outcome in outcomes]

    cold, hot = 4.59 * 3000**0.72, 79.94 * 3000**0.63
    assert areas("C3-C4", [313.4, 369.0, 424.6]) == approx([cold, (cold + hot) / 2, hot])
    below, at = assess(*({"fluid": "Aromatics", "operating_temperature_c": t} for t in (489.9, 490.0)))
    rate = at.holes["small"]["release_rate_kg_s"]
    assert below.holes["small"]["area_injury_m2"] == approx(66.01 * rate**0.883)
    assert at.holes["small"]["area_injury_m2"] == approx(56 * rate**0.268)


@pytest.mark.parametrize(
    ("mitigation", "isolation", "kept"),
    [("blowdown", "B", 0.75), ("blowdown", "C", 1), ("deluge", "C", 0.8), ("foam", "C", 0.85), ("monitors", "C", 0.95)],
)
def test_mitigation_credits(assess, mitigation, isolation, kept):
    plain, protected = assess({"isolation": isolation}, {"isolation": isolation, "mitigation": mitigation})
    assert protected["area_m2"] == approx(kept * plain["area_m2"])


def test_a_faulty_mitigation_matters_only_to_a_fluid_that_burns(assess):
    fuel, water = assess({"faulty": ["mitigation"]}, {"faulty": ["mitigation"], "fluid": "Water"})
    assert (fuel["area_m2"], water["area_m2"], len(fuel.holes)) == (None, 0, 4)


def test_a_toxic_area_is_interpolated_between_durations_and_scaled_below_the_first(assess):
    (drum,) = assess({**SOUR_GAS, "component_mass_kg": 500.0})
    rate = {hole: case["release_rate_kg_s"] for hole, case in drum.holes.items()}
    assert drum.holes["small"][TOXIC] == approx(6694.85 * (0.1 * rate["small"]) ** 1.2266)
    seconds, toxic_rate = 500 / rate["medium"], 0.1 * rate["medium"]
    assert 600 < seconds < 1200
    at_600, at_1200 = 3083.09 * toxic_rate**1.241, 4273.78 * toxic_rate**1.237
    assert drum.holes["medium"][TOXIC] == approx(at_600 + (at_1200 - at_600) * (seconds - 600) / 600)
    assert drum.holes["large"][TOXIC] == approx(2305.79 * (0.1 * rate["large"]) ** 1.2411 * 500 / rate["large"] / 300)


def test_an_instantaneous_release_uses_its_own_curve_or_else_the_continuous_rule(assess):
    large = {**LPG, "component_mass_kg": 10_000.0, "toxic_mass_pct": 10.0}
    h2s, alcl3, no2 = (
        each.holes["rupture"] for each in assess(*({**large, "toxic": t} for t in ("H2S", "AlCl3", "NO2")))
    )
    rate = h2s["release_rate_kg_s"]
    assert h2s[TOXIC] == approx(121.403 * 1000**0.9674)
    assert alcl3[TOXIC] == approx(3.4531 * (0.1 * rate) ** 0.9411)
    assert no2[TOXIC] == approx(1071.74 * (0.1 * rate * 10_000 / rate / 180) ** 0.7)


def test_whose_share_it_is(assess):
    pure = {"fluid": "H2S", "stored_phase": "gas"}
    alone, named, diluted, diluted_named, carrier, assumed, nothing = assess(
        pure,
        {**pure, "toxic": "H2S"},
        {**pure, "toxic_mass_pct": 10.0},
        {**pure, "toxic": "H2S", "toxic_mass_pct": 10.0},
        {**pure, "toxic": "Ammonia", "toxic_mass_pct": 10.0},
        {**SOUR_GAS, "toxic_mass_pct": None},
        {**SOUR_GAS, "toxic_mass_pct": 0.0},
    )
    assert alone[TOXIC] == named[TOXIC] == carrier[TOXIC] > diluted[TOXIC] == diluted_named[TOXIC] > nothing[TOXIC] == 0
    assert alone.doubts == named.doubts == {}
    assert list(assumed.doubts) == [("assumed_value", "toxic_mass_pct")]


def test_a_doubtful_toxic_leaves_the_injury_area_unknown_and_the_damage_area_known(assess):
    outcomes = assess({"toxic_mass_pct": 5.0}, {**SOUR_GAS, "faulty": ["toxic"]}, {"faulty": ["toxic_mass_pct"]})
    for outcome in outcomes:
        assert (outcome[TOXIC], outcome["area_m2"], outcome.holes["small"]["area_injury_m2"]) == (None, None, None)
        assert outcome["area_damage_m2"] > 0
    assert [list(outcome.doubts) for outcome in outcomes] == [[("missing_value", "toxic")], [], []]


def test_the_injury_area_is_the_largest_mean_not_the_mean_of_the_largest(assess):
    (drum,) = assess({**SOUR_GAS, "toxic_mass_pct": 4.0, "component_mass_kg": 500.0})
    weights = [8 / 30.6, 20 / 30.6, 2 / 30.6, 0.6 / 30.6]

    def mean(column):
        return sum(weight * case[column] for weight, case in zip(weights, drum.holes.values(), strict=True))

    assert drum["area_injury_m2"] == approx(max(mean(TOXIC), mean("area_injury_flammable_m2")))
    assert drum["area_injury_m2"] < 0.99 * mean("area_injury_m2")


def test_steam_and_acid_injure_but_damage_nothing(assess):
    gas = {"stored_phase": "gas", "mitigation": "deluge"}
    steam, vapour, acid = assess({**gas, "fluid": "Steam"}, {**gas, "fluid": "Water"}, {"fluid": "Acid"})
    case = steam.holes["large"]
    share = case["release_rate_kg_s"] / 25.2
    expected = share * 9.744 * 3000**0.6384 + (1 - share) * 0.123 * case["release_rate_kg_s"]
    assert case["area_injury_m2"] == approx(expected)
    assert vapour["area_m2"] == steam["area_m2"]
    # At the top of the fit, 60 psig, the factor is 124.2 and the exponent 0.182.
    case = acid.holes["small"]
    assert case["area_injury_m2"] == approx(124.2 * (2.205 * case["release_rate_kg_s"]) ** 0.1822, rel=1e-3)
    assert steam["area_damage_m2"] == acid["area_damage_m2"] == 0


@pytest.mark.parametrize(
    ("table", "dropped"),
    [
        ("flammable_constants", pl.col("fluid") == "C1-C2"),
        ("consequence/toxic", pl.col("release") == "continuous"),
        ("leak_durations", pl.col("detection") == "C"),
    ],
)
def test_a_gap_in_an_owners_table_is_a_reason_and_never_an_area_of_0(assess, table, dropped):
    (drum,) = assess(SOUR_GAS, constants=Constants({table: BUILT_IN.table(table).filter(~dropped)}))
    assert (drum["area_m2"], list(drum.doubts)) == (None, [("incomplete", "fluid")])
