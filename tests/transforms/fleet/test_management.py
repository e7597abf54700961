"""Each site's management systems factor."""

import pytest

from tests.support.fleet import drums, history_from, validated_tables
from transforms.fleet.management import site_fms


def fms_of(scores, registered=("North",), **settings):
    rows = [{"site": site, "section": section, "score": float(score)} for site, section, score in scores]
    validated, basis = validated_tables({"management_audit": rows}, **settings)
    return site_fms(validated.accepted["management_audit"], list(registered), basis)


def full_audit(site):
    """It scores 520."""
    return [(site, str(number), 40) for number in range(1, 14)]


@pytest.mark.parametrize(("score", "fms"), [(0, 10), (500, 1), (1000, 0.1)])
def test_from_a_total(score, fms):
    assert fms_of([], management_score=score)[0] == {"North": pytest.approx(fms)}


def test_a_sites_setting_beats_its_audit_which_beats_the_top_level():
    audits = [*full_audit(" north"), ("East", "1", 10)]
    fms, findings = fms_of(audits, ["North", "East", "West"], fms=1.5, sites={"east": {"management_score": 1000}})

    assert fms == pytest.approx({"North": 10**-0.04, "East": 0.1, "West": 1.5})
    assert findings.is_empty()


def test_the_lowest_score_counts_however_its_section_is_spelt():
    repeats = [("North", "Management of change", 10), ("North", "Pre-startup review", 0), ("North", "01.0", 70)]
    fms, findings = fms_of(full_audit("North") + repeats)

    assert fms == pytest.approx({"North": 10 ** (1 - 450 / 500)})
    assert findings.is_empty()


def test_bad_rows_are_set_aside_and_a_missing_section_scores_nothing():
    fms, findings = fms_of([*full_audit("North")[:-1], ("North", "audits", 41), ("North", "14", 5)])

    assert fms == pytest.approx({"North": 10 ** (1 - 480 / 500)})
    assert findings.select("code", "source_row", "source_column", "value").rows() == [
        ("bad_value", 15, "section", "14"),
        ("bad_value", 14, "score", "41"),
        ("assumed_value", None, "section", "audits"),
    ]


def test_an_audit_of_no_known_site_is_reported():
    fms, findings = fms_of(full_audit("Nroth"))

    assert fms == {"North": 1}
    assert "nearest site in the register is North" in findings["message"].item()


def test_an_audit_whose_every_score_is_faulty_earns_no_credit():
    audit = [{"site": "North", "section": "1", "score": -5.0}]
    validated, basis = validated_tables({"management_audit": audit, "components": drums([{"site": "North"}])}, fms=0.5)

    assert history_from(validated, basis).components["fms"].to_list() == [pytest.approx(10)]


def test_an_audit_finds_its_site_across_dashes():
    fms, findings = fms_of(full_audit("Site-1"), registered=["Site\u20131"])
    assert (fms, findings.height) == ({"Site\u20131": pytest.approx(10 ** (1 - 0.002 * 520))}, 0)
