"""Edges, given values and `from_memory`. Expected values are worked out from the method's formulas."""

import pytest

from tests.support.fire import ANCHORS, JUDGED, part, study, unit, variants

PSI = 6.894757293168361
OWN_LIQUID = {
    "material": "solvent",
    "phase": "liquid",
    "nfpa_health": 1,
    "nfpa_flammability": 2,
    "nfpa_instability": 0,
    "heat_of_combustion_kj_kg": 40_000.0,
    "flash_point_c": 70.0,
    "boiling_point_c": 200.0,
    "autoignition_c": 400.0,
    "mie_mj": 0.25,
    "flame_reactivity": "medium",
    "density_kg_m3": 800.0,
}
ALL_GIVEN = {
    "material_factor": 24.0,
    "f1": 2.0,
    "f2": 2.0,
    "credit_factor": 0.5,
    "outage_days": 12.0,
    "p_immediate": [0.1],
    "p_delayed": [0.1, 0.2, 0.3, 0.4, 0.5],
    "p_explosion": [0.5],
}
INDEX_EDGES = [
    ({"corrosion_rate_mm_yr": 0.1269}, "penalty_corrosion", 0.1),
    ({"corrosion_rate_mm_yr": 0.127 - 1e-15}, "penalty_corrosion", 0.2),
    ({"corrosion_rate_mm_yr": 0.254 + 1e-15}, "penalty_corrosion", 0.2),
    ({"corrosion_rate_mm_yr": 0.2541}, "penalty_corrosion", 0.5),
    ({"corrosion_rate_mm_yr": 1.0, "penalty_corrosion": 0.2}, "penalty_corrosion", 0.2),
    ({"operating_pressure_kpag": -34.665}, "penalty_vacuum", 0),
    ({"operating_pressure_kpag": -34.7}, "penalty_vacuum", 0.5),
    ({"operating_pressure_kpag": 0.0}, "penalty_pressure", 0),
    ({"operating_pressure_kpag": 1000 * PSI}, "penalty_pressure", 0.86453),
    ({"operating_pressure_kpag": 1250 * PSI}, "penalty_pressure", 0.89),
    ({"operating_pressure_kpag": 10_000 * PSI}, "penalty_pressure", 1),
    ({"operating_pressure_kpag": 10_001 * PSI}, "penalty_pressure", 1.5),
    (OWN_LIQUID, "penalty_quantity", 0),
    (OWN_LIQUID | {"flash_point_c": 60.0, "quantity_kg": None}, "penalty_quantity", 0),
    # One billion Btu, so the penalty is 10^c0.
    (OWN_LIQUID | {"operating_temperature_c": 70.0, "quantity_kg": 26376.4}, "penalty_quantity", 10**0.17179),
    (OWN_LIQUID | {"flash_point_c": None, "quantity_kg": 26376.4}, "penalty_quantity", 10**0.17179),
    (
        OWN_LIQUID | {"flash_point_c": 37.8, "quantity_kg": 26376.4, "service": "storage"},
        "penalty_quantity",
        10**-0.558394,
    ),
    (OWN_LIQUID | {"flash_point_c": None, "service": "storage"}, "penalty_quantity", None),
    ({"material": "Crude Oil"}, "material_factor", 16),
    ({"material": "diesel", "operating_temperature_c": 60.0}, "material_factor", 10),
    ({"material": "diesel", "operating_temperature_c": 61.0}, "material_factor", 16),
    ({"material": "ammonia", "operating_temperature_c": 100.0}, "material_factor", 4),
    ({"material": "ammonia", "operating_temperature_c": 700.0}, "material_factor", 14),
    ({"nfpa_flammability": 1}, "material_factor", 16),
    ({"material_factor": 4.0, "operating_temperature_c": 100.0}, "material_factor", 4),
    ({"f1": 1.0, "f2": 60.49 / 16}, "hazard_degree", "light"),
    ({"f1": 1.0, "f2": 60.5 / 16}, "hazard_degree", "moderate"),
    ({"f1": 1.0, "f2": 96.5 / 16}, "hazard_degree", "intermediate"),
    ({"f1": 1.0, "f2": 127.5 / 16}, "hazard_degree", "heavy"),
    ({"f1": 1.0, "f2": 158.5 / 40, "material_factor": 40.0}, "hazard_degree", "severe"),
    ({"f1": 2.0}, "penalty_handling", None),
    ({"f2": 2.0}, "penalty_toxicity", None),
    ({"credit_factor": 0.2, "credit_foam": 0.95}, "c3", None),
    ({"credit_foam": 0.5}, "c3", 0.92),
    ({"replacement_value_usd": 0.0}, "outage_days", 0),
    ({"original_cost_usd": 9e9, "product_value_usd": 5.0}, "exposed_value_usd", 2e6 + 5),
    ({"replacement_value_usd": None, "original_cost_usd": 100.0, "escalation": 2.0}, "exposed_value_usd", 164),
]
# Methanol's properties are all sourced, so each of these brings in one rule.
SOURCED = {"penalty_quantity": 1.0, "penalty_corrosion": 0.1}
INDEX_MEMORY = [
    (SOURCED, None),
    ({}, "penalty_quantity;penalty_corrosion"),
    ({"penalty_quantity": 1.0, "corrosion_rate_mm_yr": None}, None),
    ({"f2": 3.0}, None),
    ({"f1": 2.0, "f2": 4.0}, None),
    ({"f1": 2.0, "f2": 4.1}, "f3"),
    (SOURCED | {"operating_temperature_c": 62.0}, "material_factor"),
    (SOURCED | {"material": "ethanol"}, "penalty_toxicity"),
    (SOURCED | {"material": "ethanol", "nfpa_health": 2}, None),
    (SOURCED | {"material": "hexane", "penalty_toxicity": 0.2}, "material_factor"),
    (SOURCED | {"relief_pressure_kpag": 400.0}, "penalty_pressure"),
    (SOURCED | {"relief_pressure_kpag": 400.0, "operating_pressure_kpag": 0.0}, None),
    (SOURCED | {"operating_pressure_kpag": 7000.0}, "penalty_pressure"),
    (SOURCED | {"phase": "gas"}, "penalty_pressure"),
    (SOURCED | {"outage_case": "long"}, "outage_days"),
    (SOURCED | {"outage_case": "long", "outage_days": 3.0}, None),
    (SOURCED | {"monthly_production_usd": 1.0}, "business_interruption_usd"),
]
SMALLEST_HOLE_MEMORY = [
    ({}, None),
    ({"indoors": True}, "p_delayed;p_explosion"),
    ({"indoors": True, "p_delayed": [0.1]}, "p_explosion"),
    ({"phase": "gas"}, "p_delayed;p_explosion"),
    ({"phase": "liquefied_gas"}, "p_delayed"),
    ({"operating_temperature_c": 64.6}, "p_delayed"),
    ({"operating_temperature_c": -60.0}, "p_delayed"),
    ({"adjusted_mie_mj": 5.0}, "p_delayed"),
    ({"adjusted_mie_mj": 0.1, "released_mass_kg": [1e5]}, "p_delayed"),
    ({"operating_temperature_c": 420.0, "p_delayed": [0.1]}, "p_immediate"),
    ({"material": "toluene"}, "adjusted_mie_mj;p_explosion"),
    ({"material": "toluene", "mie_mj": 0.24, "flame_reactivity": "medium"}, None),
    ({"material": "diesel"}, "adjusted_mie_mj;released_mass_kg;p_immediate;p_delayed;p_explosion"),
]
WARNINGS = [
    ({}, []),
    ({"penalty_handling": 2.0}, [("outside_range", "penalty_handling")]),
    ({"penalty_handling": 0.1}, [("outside_range", "penalty_handling")]),
    ({"penalty_handling": 2.0, "f1": 3.0}, []),
    ({"credit_foam": 0.5}, [("outside_range", "credit_foam")]),
    ({"credit_foam": 0.99}, []),
    ({"quantity_kg": 10.0}, [("outside_range", "quantity_kg")]),
    ({"quantity_kg": 1e9}, [("outside_range", "quantity_kg")]),
    ({"quantity_kg": 1e9, "penalty_quantity": 3.0}, []),
    ({"quantity_kg": 1e9, "f2": 3.0}, []),
    ({"corrosion_rate_mm_yr": None}, [("assumed_value", "penalty_corrosion")]),
    ({"penalty_access": None, "penalty_dust": None}, [("assumed_value", "penalty_access")]),
    (dict.fromkeys(JUDGED) | {"f1": 1.0, "f2": 2.0}, []),
    ({"replacement_value_usd": None, "original_cost_usd": 1e6}, [("assumed_value", "escalation")]),
    ({"original_cost_usd": 1e6}, []),
    (OWN_LIQUID, [("unknown_material", "material")]),
]
LISTS = {"edge": INDEX_EDGES, "index": INDEX_MEMORY, "hole": SMALLEST_HOLE_MEMORY, "warning": WARNINGS}


@pytest.fixture(scope="module")
def studied():
    changes = {f"{kind}{n}": case[0] for kind, cases in LISTS.items() for n, case in enumerate(cases)}
    return variants(changes | {"given": ALL_GIVEN | {"material": "secret", "quantity_kg": None}})


@pytest.mark.parametrize("n", range(len(INDEX_EDGES)))
def test_the_edges_of_the_index(studied, n):
    _, column, expected = INDEX_EDGES[n]
    assert studied.index(f"edge{n}")[column] == pytest.approx(expected)


@pytest.mark.parametrize("n", range(len(INDEX_MEMORY)))
def test_the_index_lists_what_is_from_memory(studied, n):
    assert studied.index(f"index{n}")["from_memory"] == INDEX_MEMORY[n][1]


@pytest.mark.parametrize("n", range(len(SMALLEST_HOLE_MEMORY)))
def test_outcomes_list_what_is_from_memory(studied, n):
    listed = SMALLEST_HOLE_MEMORY[n][1]
    assert {row["from_memory"] for row in studied.outcomes(f"hole{n}", hole_class="1-3")} == {listed}
    both = {*(listed or "penalty_quantity").split(";"), *studied.index(f"hole{n}")["from_memory"].split(";")}
    assert both <= set(studied.risk(f"hole{n}")["from_memory"].split(";"))


@pytest.mark.parametrize("n", range(len(WARNINGS)))
def test_warnings(studied, n):
    assert studied.found(f"warning{n}") == WARNINGS[n][1]
    assert studied.risk(f"warning{n}")["status"] == "assessed"


def test_given_values_need_nothing_that_would_have_calculated_them(studied):
    risk = studied.risk("given")
    assert (risk["status"], risk["reason"], risk["from_memory"]) == ("assessed", None, None)
    assert studied.found("given") == [("unknown_material", "material")]
    assert [row["p_delayed"] for row in studied.outcomes("given", outcome="explosion")] == ALL_GIVEN["p_delayed"]
    assert studied.index("given")["fei"] == 96


def one_fire(name, per_yr, **changes):
    cells = {"p_immediate": [1.0], **changes}
    return unit(name, **cells), part(name, part_id="p", part_type="other", frequency_per_yr=per_yr)


def test_an_edge_belongs_to_the_lower_level_and_each_site_has_its_own_matrix():
    small = {"outage_days": 1.0, "replacement_value_usd": 10.0}
    units, parts = zip(
        one_fire("on", 0.1 * 0.3, **small),
        one_fire("over", 0.031, **small | {"outage_days": 1.01}),
        one_fire("never", 0.0, **small),
        one_fire("north", 0.02, **small | {"outage_days": 11.0, "site": "NORTH"}),
        strict=True,
    )
    studied = study(units, parts, fire={}, sites={"North": {"fire": {"matrix": "petrochemical"}}})
    shown = ("matrix", "severity_level", "likelihood_level", "matrix_class")
    assert [studied.risk("on")[name] for name in shown] == ["handbook", 2, 1, "acceptable"]
    assert [studied.risk("over")[name] for name in shown] == ["handbook", 3, 2, "alarp"]
    assert [studied.risk("north")[name] for name in shown] == ["petrochemical", 3, 1, "alarp"]
    assert studied.risk("on")["frequency_score"] == pytest.approx(10)
    never = studied.risk("never")
    assert (never["status"], never["fire_per_yr"], never["frequency_score"]) == ("assessed", 0, 0)
    assert studied.outcomes("never") == []
    assert studied.message(None, "assumed_value").count("lenient") == 2


def test_an_owners_anchors_bring_no_warning():
    assert study([unit("U")], fire=ANCHORS).rows("findings") == []


def test_only_a_liquid_forms_a_pool(studied):
    assert {row["outcome"] for row in studied.outcomes("hole0")} == {"jet_fire", "explosion", "pool_fire", "unignited"}
    assert "flash_fire" in {row["outcome"] for row in studied.outcomes("hole4")}
