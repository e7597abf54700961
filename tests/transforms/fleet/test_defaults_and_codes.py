"""What rbi.toml says once for many rows."""

import pytest

from transforms.findings.refusal import Refusal

ROWS = "component_id,fluid,Fluid Mass (kg)\nV-1,,1\nV-2,Water,1\n"


def test_a_block_does_not_see_another_blocks_values(assess):
    blocks = '[[defaults]]\nvalues = { fluid = "Water" }\n[[defaults]]\nwhere = { fluid = "water" }\n'
    tables = assess(blocks + "values = { pwht = true }", components=ROWS)
    assert tables["register"].select("fluid", "pwht").rows() == [("Water", False), ("Water", True)]


def test_a_default_beats_the_value_that_a_blank_takes_in_silence(assess):
    tables = assess('[[defaults]]\nwhere = { component_id = ["v–1"] }\nvalues = { detection = "a" }', components=ROWS)
    assert tables["register"]["detection"].to_list() == ["A", "C"]


@pytest.mark.parametrize("where", ['component_id = "W-*"', 'Dutty = "CW"'])
def test_a_block_that_matches_nothing_is_warned_of(assess, where):
    tables = assess(f"[[defaults]]\nwhere = {{ {where} }}\nvalues = {{ pwht = true }}", components=ROWS)
    assert "block 1" in tables["findings"].filter(code="unknown_reference")["message"].item()


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ('[[defaults]]\nvalues = { equipment_id = "V" }', "cannot have a default"),
        ('[[defaults]]\nvalues = { loop_id = "L" }', "cannot have a default"),
        ("[[defaults]]\nvalues = { component_mas_kg = 1 }", "The nearest is component_mass_kg"),
        ("[[defaults]]\nvalues = { component_mass = 1 }", "names no unit"),
        ("[[defaults]]\nvalues = { component_mass_psi = 1 }", "in a unit that fits"),
        ("[[defaults]]\nvalues = { component_mass_kg = -1 }", "must be above 0"),
        ("[[defaults]]\nvalues = { component_mass_kg = 1, component_mass_lb = 2 }", "a second time"),
        ('[[defaults]]\nvalues = { fluid = "Soup" }', "not a known fluid"),
        ('[[defaults]]\nvalues = { material = "..." }', "no value"),
        ('[[defaults]]\nvalues = { in_service_date = "03/04/2001" }', "reads both ways"),
        ("[[defaults]]\nwhere = { t_min_mm = 3 }\nvalues = { pwht = true }", "only ids, texts and codes"),
        ('[codes.fluid]\nSoup = "Broth"', "does not allow"),
        ('[codes.material]\nPlate = "..."', "does not allow"),
        ('[codes.fluids]\nSoup = "Water"', "The nearest is fluid"),
        ('[codes.t_min_mm]\nthin = "3"', "no coded or yes/no column"),
    ],
)
def test_a_mistaken_block_is_refused(assess, settings, said):
    with pytest.raises(Refusal, match=said):
        assess(settings, components=ROWS)


def test_a_catch_all_code_leaves_blanks_to_the_defaults_which_warn(assess):
    tables = assess('[codes.fluid]\n"*" = "H2"', components=ROWS)
    assert tables["register"]["fluid"].to_list() == ["C6-C8", "H2"]


def test_codes_serve_other_tables_and_a_status_column_of_own_words(assess):
    tables = assess(
        '[codes.status]\n"new spool" = "renewed"\nok = ""\n[codes.mechanism]\nWT = "thinning"\n'
        '[codes.effectiveness]\n2 = "B"',
        components=ROWS,
        thickness="component_id,date,thickness_mm,status\nV-1,2015-01-01,9,OK\nV-1,2020-01-01,12,New  spool\n",
        inspections="component_id,date,mechanism,effectiveness\nV-1,2020-01-01,wt,2\n",
    )
    assert tables["reading_values"]["status"].to_list() == [None, "renewed"]
    assert tables["inspection_history"].select("mechanism", "effectiveness").rows() == [("thinning", "B")]


def test_a_catch_all_code_does_not_take_a_broken_formula_for_a_word(assess):
    tables = assess('[codes.fluid]\n"*" = "Water"\n"n/a" = "H2"', components=ROWS + "V-3,#REF!,1\nV-4,N/A,1\n")
    assert tables["register"]["fluid"].to_list()[2:] == ["C6-C8", "H2"]
