"""Financial consequence and tank spills. Values are worked out here from the tables."""

import math

from pytest import approx

from rbi_core.consequence.financial import RESULTS

PRICES = {
    "production_cost_per_day": 100_000,
    "equipment_cost_per_m2": 5000,
    "cost_per_injury": 2e6,
    "cleanup_cost_per_m3": 1000,
    "population_density_per_m2": 5e-4,
}
STEEL = {"material_class": "carbon_steel"}
DRUM_WEIGHTS = (8 / 30.6, 20 / 30.6, 2 / 30.6, 0.6 / 30.6)
DRUM_REPAIR_USD = (8 * 5000 + 20 * 12_000 + 2 * 20_000 + 0.6 * 40_000) / 30.6
TANK = {**STEEL, "fluid": "C9-C12", "inside_diameter_mm": 61_000.0, "fill_height_m": 10.0, "dike_escape_pct": 0.0}
COURSE = {**TANK, "component_type": "COURSE-2", "environmental_sensitivity": "low"}
BOTTOM = {**COURSE, "component_type": "TANKBOTTOM", "soil_type": "silt", "groundwater_depth_m": 1.0}
VOLUME_M3 = math.pi / 4 * 61**2 * 10


def without(*names):
    return {name: value for name, value in PRICES.items() if name not in names}


def columns(outcome, code):
    return {column for each, column in outcome.doubts if each == code}


def test_the_five_costs_of_a_drum(assess):
    (drum,) = assess({**STEEL, "outage_multiplier": 2.0}, cost_index=3, **PRICES)
    surroundings = drum["area_damage_m2"] * 5000
    days = 2 * (8 * 2 + 20 * 3 + 2 * 3 + 0.6 * 10) / 30.6 + 10 ** (1.242 + 0.585 * math.log10(surroundings / 3e6))
    mass_kg = sum(w * case["released_mass_kg"] for w, case in zip(DRUM_WEIGHTS, drum.holes.values(), strict=True))
    costs = [3 * DRUM_REPAIR_USD, surroundings, days * 1e5, drum["area_injury_m2"] * 1000, mass_kg / 684.018 * 100]
    assert [drum[name] for name in RESULTS] == approx([*costs, days, sum(costs)])
    assert drum["safety_consequence"] == approx(drum["area_injury_m2"] * 5e-4)
    assert drum.doubts == {}


def test_without_a_price_there_is_no_cost_and_no_finding(assess):
    (drum,) = assess({}, population_density_per_m2=5e-4)
    assert ({drum[name] for name in RESULTS}, drum.doubts) == ({None}, {})


def test_the_repair_material_falls_back_on_the_class_and_then_on_carbon_steel(assess):
    outcomes = assess(
        {"cost_material": "titanium"},
        {"material": "A516-70"},
        {"material": "A240-304"},
        {"material_class": "other"},
        {},
        {"faulty": ["cost_material"]},
        {"faulty": ["material_class"]},
        **PRICES,
    )
    factors = [outcome["cost_repair"] and outcome["cost_repair"] / DRUM_REPAIR_USD for outcome in outcomes]
    assert factors == approx([28, 1, 4.8, 1, 1, None, None])
    assert [len(columns(outcome, "assumed_value")) for outcome in outcomes] == [0, 0, 1, 1, 1, 0, 0]


def test_what_evaporates_or_burns_needs_no_clean_up_price(assess):
    rows = {"stored_phase": "gas"}, {"fluid": "Methanol"}, {"operating_temperature_c": 223.0}, {}
    assert [each["cost_environment"] for each in assess(*rows, **without("cleanup_cost_per_m3"))] == [0, 0, 0, None]


def test_one_warning_names_every_missing_price_and_only_a_target_makes_it_a_reason(assess):
    lacking = ("equipment_cost_per_m2", "cost_per_injury")
    sites = {"North": {"financial_risk_target_per_yr": 1e4}}
    plain, targeted, water = assess(
        STEEL, {**STEEL, "site": "North"}, {**STEEL, "fluid": "Water"}, sites=sites, **without(*lacking)
    )
    ((code, _), message), *others = plain.doubts.items()
    assert (code, others) == ("missing_cost", [])
    assert [name for name in PRICES if name in message] == list(lacking)
    assert columns(targeted, "incomplete") == set(lacking)
    assert (water["financial_consequence"] > 0, water.doubts) == (True, {})


def test_a_safety_target_needs_a_density_but_passes_a_bottom_by(assess):
    drum, bottom = assess(STEEL, BOTTOM, safety_risk_target_per_yr=1e-3, **without("population_density_per_m2"))
    assert (columns(drum, "incomplete"), bottom.doubts) == ({"population_density_per_m2"}, {})


def test_a_course_spill_is_priced_by_where_it_ends(assess):
    shares = {"dike_escape_pct": 50.0, "spill_onsite_pct": 20.0, "spill_offsite_pct": 75.0}
    diked, spread, assumed, water = assess(
        COURSE,
        {**COURSE, **shares},
        {**COURSE, "dike_escape_pct": 100.0, "environmental_sensitivity": None},
        {**COURSE, "fluid": "Water", "dike_escape_pct": None, "environmental_sensitivity": None},
        **PRICES,
    )
    spill_m3 = diked["cost_environment"] / 62.9
    assert spread["cost_environment"] / spill_m3 == approx(0.5 * 62.9 + 0.1 * 314.5 + 0.3 * 629 + 0.1 * 3145)
    assert assumed["cost_environment"] / spill_m3 == approx(9435)
    assert columns(assumed, "assumed_value") == {"environmental_sensitivity", "spill_onsite_pct", "spill_offsite_pct"}
    assert (diked.doubts, water.doubts, water["cost_environment"]) == ({}, {}, 0)


def test_a_bottom_seeps_into_silt_and_runs_freely_into_gravel(assess):
    silt, gravel = assess(BOTTOM, {**BOTTOM, "soil_type": "gravel", "release_barrier": True}, **PRICES)
    conductivity = 0.004752 * 0.734012 / 1.04
    leak_m3 = 0.9889 * 12.7**0.2 * 10**0.9 * conductivity**0.74 * 4 * 360
    in_groundwater = 1 - 0.41 / (conductivity * 360)
    leak_cost = leak_m3 * (in_groundwater * 6290 + (1 - in_groundwater) * 3145)
    assert silt.holes["small"]["released_mass_kg"] == approx(734.012 * leak_m3)
    assert silt["cost_environment"] == approx((720 * leak_cost + 2 * VOLUME_M3 * 62.9) / 722)
    assert silt["cost_repair"] == approx((720 * 5000 + 2 * 120_000 * 4) / 722)
    assert (silt["area_m2"], silt["safety_consequence"], silt["cost_injury"]) == (None, None, 0)
    free_flow_m3_day = 0.04071 * 3.175**2 * math.sqrt(2 * 9.81 * 0.0762)
    assert gravel.holes["small"]["released_mass_kg"] == approx(734.012 * free_flow_m3_day * 4 * 30)


def test_a_bottom_without_a_cost_names_what_it_lacks(assess):
    priced = {**BOTTOM, "production_cost_per_day": 1e5}
    uncosted, no_soil, no_height, barrier = assess(
        BOTTOM,
        {**priced, "soil_type": None},
        {**priced, "fill_height_m": None},
        {**priced, "faulty": ["release_barrier"]},
    )
    assert [columns(each, "incomplete") for each in (uncosted, no_soil, no_height)] == [
        {"production_cost_per_day"},
        {"soil_type"},
        {"fill_height_m"},
    ]
    assert [case["released_mass_kg"] for case in no_soil.holes.values()] == approx([None, 734.012 * VOLUME_M3])
    assert barrier["financial_consequence"] is None
