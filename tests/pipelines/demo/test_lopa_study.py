from datetime import date

from pipelines.assets.execute import assess_folder
from pipelines.demo import lopa_study
from pipelines.demo.fleet import write_fleet
from pipelines.demo.recipe import Recipe


def test_the_demo_study_is_sound_and_shows_corrosion_outgrowing_a_safety_function(tmp_path):
    as_of = date(2031, 7, 1)
    lopa_study.write(tmp_path, write_fleet(tmp_path, Recipe(as_of.year)))
    tables = assess_folder(tmp_path, as_of)

    assert set(tables["lopa_results"]["status"]) == set(tables["failure_rates"]["status"]) == {"assessed"}
    functions = tables["sif_verification"]
    assert dict(functions.select("sif_id", "verdict").rows()) == {
        "SIF-101": "fail",
        "SIF-102": "pass",
        "SIF-103": "pass",
    }
    assert functions.filter(sif_id="SIF-103")["insufficient_date"].item() > as_of
    assert sorted(tables["findings"].drop_nulls("record_id").select("code", "record_id").rows()) == [
        ("not_independent", "LOPA-1"),
        ("unranked", "H8"),
    ]
