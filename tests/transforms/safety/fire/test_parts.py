"""The parts count, its links to components, and its faults. Frequencies are worked out from the leak functions."""

import pytest

from tests.support.fire import part, study, unit

LINKS = [
    {"component_id": "Thin", "fms": 2.0, "df_total": 50.0, "largest_df": 40.0, "highest_rate_mm_yr": 0.3},
    {"component_id": "New", "fms": 0.5, "df_total": 0.2, "largest_df": 0.1, "highest_rate_mm_yr": 0.025},
    {"component_id": "Partial", "fms": 2.0, "largest_df": 7.0},
    {"component_id": "Slight", "fms": 2.0, "largest_df": 0.1},
]
TREES = [
    {"tree_id": "Hose", "event_id": "burst", "frequency_per_yr": 0.02, "time_fraction": 0.5},
    {"tree_id": "Chance", "event_id": "burst", "probability": 0.02},
    {"tree_id": "Broken", "event_id": "burst"},
]
OTHER = {"part_type": "other", "frequency_per_yr": 0.01}
SOUND = [
    ({"part_type": "instrument", "diameter_mm": 3.0}, {"1-3": 6.1e-4}),
    ({"part_type": "instrument", "diameter_mm": 3.1}, {"1-3": 6.1e-4 * (1 - 3**-0.8), "3-10": 6.1e-4 * 3**-0.8}),
    (
        {"part_type": "instrument", "diameter_mm": 0.5, "count": 4.0, "time_fraction": 0.5, "length_m": 9.0},
        {"1-3": 1.22e-3},
    ),
    ({"part_type": "pipe", "diameter_mm": 1.0, "length_m": 10.0}, {"1-3": 10 * (3.7e-5 * 1001 + 3e-6)}),
    (OTHER, {">150": 0.01}),
    (OTHER | {"hole_mm": 50.0, "count": 3.0}, {"10-50": 0.03}),
    (OTHER | {"hole_mm": 900.0}, {">150": 0.01}),
    (OTHER | {"time_fraction": 0.0}, {}),
    ({"part_type": "other", "tree_id": "HOSE", "hole_mm": 2.0}, {"1-3": 0.01}),
    (OTHER | {"component_id": "thin"}, {">150": 1.0}),
    (OTHER | {"component_id": "New"}, {">150": 0.001}),
]
FAULTY = [
    ({"part_type": "flange"}, "missing_value", "diameter_mm"),
    ({"part_type": "pipe", "diameter_mm": 50.0}, "missing_value", "length_m"),
    ({"part_type": "pipe", "diameter_mm": 0.0, "length_m": 1.0}, "bad_value", "diameter_mm"),
    ({"part_type": "pump"}, "bad_value", "part_type"),
    ({"part_type": "other"}, "missing_value", "frequency_per_yr"),
    (OTHER | {"tree_id": "Hose"}, "bad_value", "frequency_per_yr"),
    (OTHER | {"count": 0.0}, "bad_value", "count"),
    (OTHER | {"time_fraction": 1.1}, "bad_value", "time_fraction"),
    (OTHER | {"hole_mm": -1.0}, "bad_value", "hole_mm"),
    ({"part_type": "tank", "frequency_per_yr": 0.5}, "bad_value", "frequency_per_yr"),
    ({"part_type": "tank", "tree_id": "Hose"}, "bad_value", "tree_id"),
    *(
        ({"part_type": "other", "tree_id": name}, "unknown_reference", "tree_id")
        for name in ("Hoze", "Chance", "Broken")
    ),
]
UNLINKED = [("Partial", 14, "assumed_value"), ("Slight", 1, "assumed_value"), ("Thinn", 1, "unknown_component")]


@pytest.fixture(scope="module")
def studied():
    parts = [part(None, part_id="first", **OTHER), part("below")]
    parts += [part(f"sound{n}", part_id="p", **cells) for n, (cells, _) in enumerate(SOUND)]
    for n, (cells, *_) in enumerate(FAULTY):
        parts += [part(f"faulty{n}"), part(f"faulty{n}", part_id="odd-one", **cells)]
    parts += [part(name, part_id="p", component_id=name, **OTHER) for name, *_ in UNLINKED]
    parts += [part("aside", part_id="p", part_type="pipe", component_id="Thin")]
    parts += [part("twice", part_id="p", **OTHER), part("twice", part_id="P", part_type="tank")]
    parts += [part("above"), part(None, part_id="stray", **OTHER)]
    units = [unit(name) for name in dict.fromkeys(row["process_unit_id"] for row in parts) if name]
    return study(units, [*parts, part("twise")], TREES, links=LINKS)


@pytest.mark.parametrize("n", range(len(SOUND)))
def test_a_parts_frequencies(studied, n):
    rows = studied.rows("leak_frequencies", process_unit_id=f"sound{n}")
    assert {row["hole_class"]: row["frequency_per_yr"] for row in rows} == pytest.approx(SOUND[n][1])
    assert studied.risk(f"sound{n}")["leak_per_yr"] == pytest.approx(sum(SOUND[n][1].values()))
    assert (studied.risk(f"sound{n}")["status"], studied.found(f"sound{n}")) == ("assessed", [])


@pytest.mark.parametrize("n", range(len(FAULTY)))
def test_a_part_set_aside_leaves_its_unit_without_a_frequency(studied, n):
    name, risk = f"faulty{n}", studied.risk(f"faulty{n}")
    assert studied.found(name) == [FAULTY[n][1:]]
    assert (risk["status"], risk["leak_per_yr"], risk["fire_per_yr"]) == ("incomplete", None, None)
    assert "odd-one" in risk["reason"]
    assert studied.outcomes(name) == []
    assert {row["part_id"] for row in studied.rows("leak_frequencies", process_unit_id=name)} == {"tank"}
    assert studied.index(name)["status"] == "assessed"


@pytest.mark.parametrize(("name", "modifier", "code"), UNLINKED)
def test_a_link_with_no_total_never_lowers_the_frequency(studied, name, modifier, code):
    risk = studied.risk(name)
    assert risk["leak_per_yr"] == pytest.approx(0.01 * modifier)
    assert (risk["status"], name in risk["reason"], risk["matrix_class"] is None) == ("incomplete", True, False)
    assert studied.found(name) == [(code, "component_id")]


def test_a_linked_rate_sets_the_corrosion_penalty_even_if_its_part_is_set_aside(studied):
    assert (studied.index("aside")["corrosion_rate_mm_yr"], studied.index("aside")["penalty_corrosion"]) == (0.3, 0.5)
    assert studied.index("sound10")["corrosion_rate_mm_yr"] == 0.05


def test_components_are_spelt_as_in_the_register(studied):
    assert studied.rows("leak_frequencies", process_unit_id="sound9")[0]["component_id"] == "Thin"
    assert "The nearest is Thin." in studied.message("Thinn", "unknown_component")


def test_differing_rows_of_one_part_are_all_set_aside(studied):
    assert studied.found("twice") == [*[("duplicate_id", "part_id")] * 2, ("similar_id", "process_unit_id")]
    assert studied.risk("twice")["leak_per_yr"] is None


@pytest.mark.parametrize(("name", "stray"), [("above", "stray"), ("below", "first")])
def test_a_part_with_no_unit_casts_doubt_on_the_unit_beside_it(studied, name, stray):
    assert (studied.risk(name)["status"], stray in studied.risk(name)["reason"]) == ("incomplete", True)


def test_a_unit_that_only_a_part_names(studied):
    assert "The nearest is twice." in studied.message("twise", "unknown_reference")
    assert (studied.index("twise")["status"], studied.risk("twise")["status"]) == ("incomplete", "incomplete")
    assert studied.outcomes("twise") == []
    assert "parts in twise" in studied.message("twice", "similar_id")


def test_a_parts_count_alone():
    studied = study(parts=[part("U", part_id="p", component_id="P-1", **OTHER)])
    assert studied.risk("U")["leak_per_yr"] == 0.01
    assert studied.found("U") == [("unknown_component", "component_id")]
    assert "no register" in studied.message("U", "unknown_component")


def test_the_reason_says_what_is_wrong_with_the_part(studied):
    assert "length_m" in studied.risk("faulty1")["reason"]
    assert "tree Broken, which is refused" in studied.risk(f"faulty{len(FAULTY) - 1}")["reason"]
