"""Components here have made-up POF curves, so that the first insufficient day is known exactly."""

from datetime import timedelta

import pytest

from tests.support.lopa import AS_OF, Assessed, certified, linked, links_to, scenario


def day_of(row):
    return row["insufficient_date"] and (row["insufficient_date"] - AS_OF).days


def test_the_first_day_is_exact_from_the_as_of_date_to_the_plan_date():
    days = [0, 1, 2, 228, 229, 230, 1000, 3651, 3652, 3653]
    pofs = {f"P{first}": lambda day, first=first: 2e-3 if day >= first else 1e-3 for first in days}
    study = Assessed(links=links_to(pofs), lopa=[linked(name, name.lower()) for name in pofs])
    assert [day_of(study.scenario(name)) for name in pofs] == [*days[:-1], None]
    assert study.scenario("P1")["component_id"] == "P1"


def test_a_group_sums_its_fixed_and_corroding_members():
    """(50 + 0.1 day + 0.2 day) x 0.004 passes 1 after day 666."""
    links = links_to({"A": lambda day: 0.01 + 1e-4 * day, "B": lambda day: 0.01 + 2e-4 * day})
    rows = [linked("A", "A"), linked("B", "B"), scenario("fixed", frequency_per_yr=0.03)]
    study = Assessed({"plan_years": 4}, links, lopa=[row | {"sif_id": "F1"} for row in rows], sif=[certified(0.004)])
    assert set(study.tables["lopa_results"]["insufficient_date"]) == {AS_OF + timedelta(667)}
    assert (study.sif()["verdict"], day_of(study.sif())) == ("pass", 667)
    plan = study.column("lopa_results", "plan_initiating_per_yr")
    assert plan == pytest.approx({"A": 0.1561, "B": 0.3022, "fixed": 0.03})
    assert study.scenario("fixed")["plan_required_pfd"] == pytest.approx(1 / 488.3)
    assert (study.scenario("A")["required_sil"], study.scenario("A")["plan_required_sil"]) == ("sil_1", "sil_2")


def test_a_short_peak_before_a_dip_is_not_missed():
    links = links_to({"P": lambda day: 2e-3 if 500 <= day <= 502 or day > 3000 else 1e-4}, peaks=[("P", 502)])
    assert day_of(Assessed(links=links, lopa=[linked("S1", "P")]).scenario()) == 500


def test_a_day_with_no_pof_is_not_taken_for_safe():
    links = links_to({"P": lambda day: 1e-4 if day < 100 else None})
    result = Assessed(links=links, lopa=[linked("S1", "P")]).scenario()
    assert (day_of(result), result["plan_required_sil"]) == (100, None)
