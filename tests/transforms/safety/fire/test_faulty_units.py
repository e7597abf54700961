"""A faulty or missing cell makes null what needs it, is named, and changes nothing else."""

import pytest

from tests.support.fire import part, study, unit, variants
from transforms.registry.inputs.fire import PROCESS_UNITS

BASES = {
    "tank": {"service": "storage", "liquid_head_m": 12.0, "relief_pressure_kpag": 500.0, "monthly_production_usd": 1e5},
    "hot": {"material": "diesel", "operating_temperature_c": 240.0, "indoors": True, "outage_case": "long"},
    "gas": {"material": "hydrogen", "replacement_value_usd": None, "original_cost_usd": 1e6, "escalation": 3.0},
}
CELLS = [
    column.name for column in PROCESS_UNITS.columns if column.name not in ("process_unit_id", "site", "description")
]
NOT_RESULTS = {"process_unit_id", "material", "status", "reason", "from_memory"}


@pytest.fixture(scope="module")
def one_fault_each():
    faults = {f"{base} {cell}": BASES[base] | {cell: None, "faulty": [cell]} for base in BASES for cell in CELLS}
    return variants(BASES | faults)


@pytest.mark.parametrize("view", ["fire_explosion_index", "fire_risk"])
def test_a_faulty_cell_leaves_each_result_as_it_was_or_null(one_fault_each, view):
    rows = {row["process_unit_id"]: row for row in one_fault_each.rows(view)}
    for base in BASES:
        assert rows[base]["status"] == "assessed"
        for cell in CELLS:
            row = rows[f"{base} {cell}"]
            changed = {name for name in row.keys() - NOT_RESULTS if row[name] not in (None, rows[base][name])}
            assert not changed, (base, cell)
            is_whole = None not in [row.get(name, 0) for name in ("actual_mppd_usd", "outage_days", "matrix_class")]
            assert row["status"] == ("assessed" if is_whole else "incomplete"), (base, cell)
            assert row["reason"] is None if is_whole else cell in row["reason"], (base, cell)


def test_a_faulty_cell_takes_no_default_and_no_calculated_value(one_fault_each):
    unused = {
        *("original_cost_usd", "escalation", "x_m", "y_m", "monthly_production_usd"),
        *("molar_mass_kg_kmol", "heat_capacity_ratio"),
    }
    assessed = {cell for cell in CELLS if one_fault_each.risk(f"tank {cell}")["status"] == "assessed"}
    assert assessed == unused


def test_a_fault_in_one_half_of_the_study_leaves_the_other(one_fault_each):
    assert one_fault_each.index("tank indoors")["status"] == "assessed"
    assert one_fault_each.outcomes("tank indoors") == []
    assert one_fault_each.risk("tank indoors")["leak_per_yr"] > 0
    assert one_fault_each.risk("tank f1")["fire_per_yr"] == one_fault_each.risk("tank")["fire_per_yr"]
    assert {row["matrix_class"] for row in one_fault_each.outcomes("tank f1")} == {None}


FAULTS = [
    ({"relief_pressure_kpag": 299.0}, "bad_value", "relief_pressure_kpag"),
    ({"material_factor": 17.0}, "bad_value", "material_factor"),
    ({"p_delayed": [0.1, 0.2]}, "bad_value", "p_delayed"),
    ({"p_immediate": [0.1, 0.2, 0.3, 0.4, 1.5]}, "bad_value", "p_immediate"),
    ({"released_mass_kg": [0.0]}, "bad_value", "released_mass_kg"),
    ({"f1": 0.9}, "bad_value", "f1"),
    ({"credit_foam": 0.0}, "bad_value", "credit_foam"),
    ({"penalty_dust": -0.1}, "bad_value", "penalty_dust"),
    ({"ignition_source_strength": 0.0}, "bad_value", "ignition_source_strength"),
    ({"service": "storage"}, "missing_value", "liquid_head_m"),
    ({"quantity_kg": None}, "missing_value", "quantity_kg"),
    ({"material": None}, "missing_value", "material"),
    ({"operating_temperature_c": None}, "missing_value", "operating_temperature_c"),
    ({"material": "propane", "phase": "liquid", "operating_temperature_c": -50.0}, "missing_value", "flash_point_c"),
]


@pytest.fixture(scope="module")
def faulty():
    others = {"typo": {"material": "metanol"}, "gas": {"material": "methane", "service": "storage"}}
    return variants({str(n): fault[0] for n, fault in enumerate(FAULTS)} | others)


@pytest.mark.parametrize("n", range(len(FAULTS)))
def test_one_finding_and_the_reason_name_the_cell(faulty, n):
    _, code, column = FAULTS[n]
    assert faulty.found(str(n)) == [(code, column)]
    assert column in faulty.risk(str(n))["reason"]
    assert faulty.risk(str(n))["matrix_class"] is None


def test_a_mistyped_material_is_met_with_the_nearest(faulty):
    assert "The nearest is methanol" in faulty.message("typo", "unknown_material")
    assert "metanol is not listed" in faulty.index("typo")["reason"]


def test_stored_gas_needs_no_head(faulty):
    assert faulty.risk("gas")["status"] == "assessed"


def test_identical_rows_count_once_and_differing_ones_not_at_all():
    listed = {"p_delayed": [0.1, 0.2, 0.3, 0.4, 0.5]}
    units = [unit("Same", **listed), unit(" same", **listed), unit("Twice"), unit("TWICE", quantity_kg=5.0)]
    studied = study(units, [part("SAME"), part("same"), part("twice")])
    assert studied.risk("Same")["leak_per_yr"] == pytest.approx(4.684e-3)
    assert len(studied.rows("leak_frequencies", process_unit_id="Same")) == 5
    assert len(studied.rows("findings", code="duplicate_id")) == 2
    assert (studied.index("Twice")["status"], studied.index("Twice")["fei"]) == ("incomplete", None)
    assert "process_unit_id" in studied.risk("Twice")["reason"]
    assert studied.outcomes("Twice") == []


def test_units_that_are_all_unusable():
    studied = study([unit("U"), unit("U", f1=2.0), unit(None)], parts=[])
    assert [row["status"] for row in studied.rows("fire_risk")] == ["incomplete"]


def test_a_unit_with_no_parts_keeps_its_index():
    studied = study([unit("U")], parts=[])
    assert studied.index("U")["status"] == "assessed"
    assert "leak_sources" in studied.risk("U")["reason"]
    assert (studied.risk("U")["leak_per_yr"], studied.risk("U")["severity_level"]) == (None, 3)
