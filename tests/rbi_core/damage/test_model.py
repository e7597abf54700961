"""The total, planned inspections, and the rest of what a damage model answers."""

from datetime import date, timedelta

import polars as pl
import pytest

from rbi_core.damage.total import PARTS, total_damage_factor
from tests.support.damage import inspection, model_of
from tests.support.fleet import AS_OF

LATER = date(2033, 12, 31)
BUSY = {"external_driver": "marine", "ssc_susceptibility": "high", "lining": "glass"}


@pytest.mark.parametrize(
    ("thinning_type", "edition", "parts", "total"),
    [
        ("general", "2016", (0.1, 0.2, 0, 0, 0, 0.04), 0.34),
        ("local", "2016", (3, 5, 10, 100, 2, 1), 118),
        ("local", "2016", (3, None, 0, 0, 0, 0), None),
        ("general", "2008", (1, 0.5, 1, 0, 0, 0.04), 1),
        ("general", "2008", (1, 2, 3, 0, 0, 1), 5),
        ("general", "2008", (None, 2, 3, 0, 0, 1), None),
    ],
)
def test_total(thinning_type, edition, parts, total):
    frame = pl.DataFrame([parts], dict.fromkeys(PARTS, pl.Float64), orient="row")
    frame = frame.with_columns(thinning_type=pl.lit(thinning_type), edition=pl.lit(edition))
    assert frame.select(total_damage_factor()).item() == pytest.approx(total)


@pytest.mark.parametrize("row", [BUSY, BUSY | {"site": "old"}, BUSY | {"component_type": "TANKBOTTOM"}])
def test_a_planned_inspection_earns_what_a_recorded_one_would(row):
    done = date(2025, 6, 1)
    past = [inspection(n, date(2015, 1, 1), "thinning", "B") for n in range(4)]
    made = [
        inspection(n, done, name, grade) for n, grade in enumerate("CBA", 1) for name in ("thinning", "external", "ssc")
    ]
    model = model_of([row | {"lining": "none"}] * 4, past + made, sites={"old": {"edition": "2008"}})
    grades = {f"{family}_grade": [None, *"CBA"] for family in ("thinning", "external", "cracking")}

    planned = model.at(pl.DataFrame({"component_key": 0, "date": LATER, "planned_date": done, **grades}))
    recorded = model.at(pl.DataFrame({"component_key": range(4), "date": LATER}))

    assert planned.to_numpy() == pytest.approx(recorded.to_numpy())
    assert planned["df_total"].n_unique() == 4


def test_a_planned_inspection_earns_nothing_before_its_day():
    model = model_of([BUSY])
    days = pl.DataFrame({"component_key": 0, "date": [LATER - timedelta(1), LATER]})
    planned = model.at(days.with_columns(cracking_grade=pl.lit("A"), planned_date=LATER))

    assert planned["df_cracking"].to_list() == [model.at(days)["df_cracking"][0], 5]
    assert planned["df_thinning"].equals(model.at(days)["df_thinning"])


def test_each_family_names_the_scheme_of_its_largest_mechanism():
    rows = [
        {},
        {"thinning_type": "local", "external_driver": "marine", "insulation": "other"},
        {"component_type": "TANKBOTTOM", "ssc_susceptibility": "low", "clscc_susceptibility": "low"},
        {"caustic_susceptibility": "high", "clscc_susceptibility": "high", "cui_clscc_susceptibility": "low"},
        {"component_type": "PIPE-2", "shaking": "severe", "htha_susceptibility": "medium"},
    ]
    assert model_of(rows).families.drop("component_key").rows() == [
        ("general", None, None, None),
        ("local", "cui", None, None),
        ("tank_bottom", None, "alloy_cracking", None),
        ("general", "outside_cracking", "steel_cracking", None),
        ("general", None, None, "fatigue"),
    ]


def test_the_peak_of_the_2008_column_3d_is_found():
    # Art reaches 0.2 after 2.4 mm, or 20 years.
    row = {"estimated_rate_mm_yr": 0.12}
    three_ds = [inspection(0, date(2015 + n, 1, 1), "thinning", "D") for n in range(3)]
    assert model_of([row, row], three_ds, edition="2008").peak_dates.rows() == [(0, date(2028, 1, 1))]
    assert model_of([row, row], three_ds).peak_dates.is_empty()


def test_a_component_outside_the_register_has_no_factor_and_no_screening():
    model = model_of([{}], readings=[{"component_id": "X", "date": AS_OF, "thickness_mm": 9.0}])

    assert set(model.summary.row(1)[1:]) == {None}
    assert model.tables["component_verdicts"]["component_key"].to_list() == [0]
    assert model.doubts.is_empty()


def test_an_empty_subset_answers_with_empty_frames():
    model = model_of([BUSY]).subset(pl.Series([], dtype=pl.UInt32))
    frames = (model.summary, model.families, model.peak_dates, model.doubts, model.tables["damage_factors"])
    assert [frame.height for frame in frames] == [0] * 5


def test_a_key_outside_the_model_is_refused():
    model = model_of([{}, {}, {}]).subset(pl.Series([1]))
    for key in (0, 2):
        with pytest.raises(KeyError):
            model.at(pl.DataFrame({"component_key": key, "date": LATER}))
