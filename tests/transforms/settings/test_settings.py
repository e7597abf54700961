import pytest

from tests.support.fleet import AS_OF
from transforms.findings.refusal import Refusal
from transforms.intake.loading import load_basis


def settings_of(tmp_path, text, encoding="utf-8"):
    (tmp_path / "rbi.toml").write_text(text, encoding=encoding)
    return load_basis(tmp_path, AS_OF).settings


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("plan_year = 5", "nearest valid key is plan_years"),
        ("[sites.North]\nfsm = 1", "sites.North.fsm. The nearest valid key is fms"),
        ("[[files]]\nmatch = 'a'\nshet = 'b'", "nearest valid key is sheet"),
        ("[[files]]\nsheet = 'b'", "match is required"),
        ("[lopa]\nconfidense = 0.9", "nearest valid key is confidence"),
        ("fms = 1\nmanagement_score = 500", "not both"),
        ("[[files]]\nmatch = 'a'\nvalues = { component_id = '...' }", "values.component_id = '...': the dots only"),
        ("[sites.'A-1']\n[sites.'a\u20131']", "has two sections"),
        ("fms = 0", "greater than 0"),
        ("fms = nan", "finite"),
        ("fms = 'one'", "valid number"),
        ("plan_years = true", "valid number"),
        ("edition = '2025'", "'2016' or '2008'"),
        ("financial_category_bounds = [4, 3, 2, 1]", "above the one before"),
        ("soil_type = 'cley'", "The nearest is clay"),
        ("[sites.North]\n[sites.north]", "two sections"),
        ("fms = ", "not valid TOML"),
    ],
)
def test_a_bad_setting_is_refused_by_name(tmp_path, text, words):
    with pytest.raises(Refusal) as refusal:
        settings_of(tmp_path, text)
    assert str(refusal.value).startswith("rbi.toml")
    assert words in str(refusal.value)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_windows_encodings_are_read(tmp_path, encoding):
    assert settings_of(tmp_path, "[sites.'Köln']\nfms = 2", encoding).for_site("köln").fms == 2


def test_either_management_key_of_a_site_beats_either_at_the_top(tmp_path):
    site = settings_of(tmp_path, "fms = 2\nplan_years = 6\n[sites.North]\nmanagement_score = 620").for_site("North")
    assert (site.fms, site.management_score, site.plan_years) == (None, 620, 6)


def test_codes_match_in_any_letter_case(tmp_path):
    settings = settings_of(tmp_path, "date_order = 'DMY'\n[sites.A]\nsoil_type = 'Clay '\n[lopa]\nfuzzy_model = 'Off'")
    assert (settings.date_order, settings.sites["A"].soil_type, settings.lopa.fuzzy_model) == ("dmy", "clay", "off")
