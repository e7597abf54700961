"""The demo's terminal is a sound study, with or without pipes to link to."""

import polars as pl
import pytest

from pipelines.assets.execute import assess_folder
from pipelines.demo import terminal
from tests.support.fleet import AS_OF, drums, write_csv

PIPE = {"component_type": "PIPE-6", "inside_diameter_mm": None, "outside_diameter_mm": 168.3}


def assessed_terminal(folder, **pipe):
    register = drums([PIPE | {"site": "Riverside", "description": "LPG storage"} | pipe])
    write_csv(folder / "components.csv", register)
    terminal.write(folder, pl.DataFrame(register))
    return assess_folder(folder, AS_OF)


@pytest.mark.parametrize(("site", "links"), [("Riverside", ["C000"]), ("Harbour", [])])
def test_every_unit_is_assessed(tmp_path, site, links):
    tables = assessed_terminal(tmp_path, site=site)
    assert tables["fire_risk"]["status"].to_list() == ["assessed"] * 4
    assert tables["leak_frequencies"]["component_id"].drop_nulls().unique().to_list() == links
    assert tables["findings"].filter(severity="error").is_empty()


def test_faster_corrosion_raises_only_the_linked_units_fire_frequency(tmp_path):
    slow, fast = (
        assessed_terminal(tmp_path / str(rate), estimated_rate_mm_yr=rate)["fire_risk"] for rate in (0.1, 0.4)
    )
    assert fast.filter(pl.col("fire_per_yr") > slow["fire_per_yr"])["process_unit_id"].to_list() == ["LPG-SPHERE"]
