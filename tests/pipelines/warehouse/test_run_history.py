"""What is kept of each run, and why a component moved."""

import hashlib
import json
from datetime import date

import polars as pl
import pytest

from pipelines.warehouse import open_warehouse, run_history, stored_basis
from pipelines.warehouse.hashing import hash_rows
from rbi_core.constants import BUILT_IN
from tests.support.plant import AS_OF, DRUMS, Plant, register_row
from transforms.intake.loading import load_basis


def causes(plant):
    return dict(plant.rows("SELECT component_id, causes FROM risk_changes"))


def test_a_run_records_its_files_settings_and_checks(first_run):
    content = (first_run.folder / "thickness" / "2015.csv").read_bytes()
    files = first_run.rows("FROM run_files")
    assert len(files) == 4
    assert (1, "thickness/2015.csv", len(content), hashlib.sha256(content).hexdigest()) in files
    [(as_of, settings, components, readings)] = first_run.rows("SELECT as_of, settings, components, readings FROM runs")
    assert (str(as_of), json.loads(settings)["plan_years"], components, readings) == (AS_OF, 10, 8, 32)
    assert first_run.rows("SELECT count(DISTINCT check_name), bool_and(passed) FROM run_checks") == [(6, True)]
    assert causes(first_run) == {}


def test_each_kind_of_change_is_named_on_the_components_it_moved(published):
    published.campaign(2025, ["D-2", "D-3"], extra_loss_mm=1)
    published.edit("inspections.csv", "B\n", "B\nD-3,2025-06-01,external,A\nD-1,2025-06-01,external,A\n")
    published.edit("components.csv", ",8000,G", ",80,G")
    published.edit("components.csv", register_row("D-5"), register_row("D-9"))
    for year in (2015, 2020):
        published.campaign(year, [name for name in DRUMS if name != "D-5"])
    assert published.run("--accept-shrink") == 0
    assert causes(published) == {
        "D-1": "new inspection",
        "D-2": "new readings",
        "D-3": "new readings, new inspection",
        "D-5": "removed",
        "D-7": "changed register",  # It shares D-8's inventory.
        "D-8": "changed register",
        "D-9": "added",
    }
    assert published.rows(
        "SELECT previous_risk_m2_per_yr, changes.risk_m2_per_yr FROM risk_changes changes WHERE component_id = 'D-2'"
    ) == [tuple(risk for (risk,) in published.rows(f"SELECT risk_m2_per_yr {history_of('D-2')}"))]


def history_of(component):
    return f"FROM risk_history WHERE component_id = '{component}' ORDER BY run_id"


def test_one_sites_settings_and_time_are_told_apart(published):
    published.write("rbi.toml", "[sites.South]\nfms = 2.0\n")
    # Neither a new name nor a second delivery is a new reading.
    moved = (published.folder / "thickness" / "2015.csv").rename(published.folder / "thickness" / "first.csv")
    published.write("thickness/again.csv", moved.read_text())
    assert published.run(as_of="2027-06-30") == 0
    assert causes(published) == dict.fromkeys(DRUMS[:4], "time alone") | dict.fromkeys(DRUMS[4:], "changed settings")


def test_a_new_release_adds_a_run(published, monkeypatch):
    monkeypatch.setattr(run_history, "PRODUCT_VERSION", "99.0")
    assert published.run() == 0
    assert (published.run_ids(), causes(published)) == ([1, 2], {})


def test_changed_code_adds_a_run_under_the_same_release(published, monkeypatch):
    assert (published.run(), published.run_ids()) == (0, [1])
    monkeypatch.setattr(run_history, "code_version", lambda: f"{run_history.PRODUCT_VERSION}+mended")
    assert (published.run(), published.run_ids()) == (0, [1, 2])


def test_a_warehouse_that_kept_no_code_version_is_never_a_repeat(published):
    published.as_analyst("DROP TABLE latest.published_by")
    assert (published.run(), published.run_ids()) == (0, [1, 2])


def test_campaign_by_campaign_equals_all_at_once(published, tmp_path):
    published.campaign(2023, DRUMS[:5])
    assert published.run(as_of="2024-01-01") == 0
    published.campaign(2025, extra_loss_mm=0.5)
    published.edit("components.csv", "C3-C4,liquid,1000,30,2000", "C5,liquid,1000,30,2000")
    assert published.run() == 0

    fresh = published.copy_to(tmp_path.with_name(f"{tmp_path.name}-fresh"))
    fresh.warehouse.unlink()
    assert fresh.run() == 0
    assert published.current_views() == fresh.current_views()
    assert published.rows("SELECT run_id, count(*) FROM risk_history GROUP BY 1 ORDER BY 1") == [(1, 8), (2, 8), (3, 8)]


def test_the_basis_comes_back_as_it_was_given(tmp_path):
    plant = Plant.create(tmp_path)
    plant.write("rbi.toml", "management_score = 600\nplan_years = 5\n[sites.North]\nfms = 2.0\n")
    rates = BUILT_IN.table("failure_frequencies").with_columns(pl.col(pl.Float64) / 3)
    plant.write("constants/failure_frequencies.csv", rates.write_csv())
    plant.write("constants/fire/consequence.toml", BUILT_IN.model_text("fire/consequence"))
    assert plant.run() == 0

    given = load_basis(plant.folder, date.fromisoformat(AS_OF))
    with open_warehouse(plant.warehouse) as connection:
        stored = stored_basis(connection)
    assert (stored.as_of, stored.settings) == (given.as_of, given.settings)
    assert stored.settings.for_site("North").plan_years == 5
    assert stored.constants.table("failure_frequencies").equals(rates)
    assert stored.constants.models == given.constants.models
    assert plant.rows("SELECT constants_overridden FROM runs") == [("failure_frequencies, fire/consequence",)]


@pytest.mark.parametrize("text_type", [pl.String, pl.Categorical])
def test_row_hashes_follow_their_definition(text_type):
    """Worked out again in plain Python, with no polars, numpy or DuckDB."""

    def mixed(bits):
        bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        bits = (bits ^ bits >> 27) * 0x94D049BB133111EB % 2**64
        return bits ^ bits >> 31

    def cell(name, bits):
        return mixed(bits ^ int.from_bytes(hashlib.md5(name.encode()).digest()[:8]))

    text = cell("status", int.from_bytes(hashlib.md5(b"renewed").digest()[8:], "little"))
    one_and_a_half, second_day = cell("mm", 0x3FF8000000000000), cell("date", 1)
    rows = pl.DataFrame(
        {"mm": 1.5, "date": date(1970, 1, 2), "status": pl.Series([None, "Renewed"], dtype=text_type), "unused": None}
    )
    assert hash_rows(rows).tolist() == [
        mixed((one_and_a_half + second_day) % 2**64),
        mixed((one_and_a_half + second_day + text) % 2**64),
    ]


def test_a_retyped_dash_neither_adds_nor_removes_a_component(published):
    published.edit("components.csv", "D-5", "D\u20135")
    assert published.run() == 0
    assert causes(published) == {}


def test_cracks_left_is_a_new_inspection_and_a_no_is_none(published):
    header = "component_id,date,mechanism,effectiveness"
    published.write("inspections-ssc.csv", f"{header}\nD-2,2020-06-01,ssc,B\nD-3,2020-06-01,ssc,B\n")
    assert published.run() == 0
    published.write("inspections-ssc.csv", f"{header},cracks_left\nD-2,2020-06-01,ssc,B,yes\nD-3,2020-06-01,ssc,B,no\n")
    assert published.run(as_of="2027-06-30") == 0
    assert causes(published) == dict.fromkeys(DRUMS, "time alone") | {"D-2": "new inspection"}


def test_a_method_or_coverage_is_a_new_inspection_only_if_it_moves_the_credited_grade(published):
    def record(**scopes):
        rows = [f"D-{name[1]},2020-06-01,thinning,B,{scope}\n" for name, scope in scopes.items()]
        published.write(
            "inspections-ut.csv", f"component_id,date,mechanism,effectiveness,method,coverage_pct\n{''.join(rows)}"
        )

    published.write("rbi.toml", "strict_credit = true\n")
    record(d2="ut_spot,75", d3="ut_spot,50", d4="ut_spot,75", d5="ut_spot,50")
    assert published.run() == 0
    record(d2="ut_spot,50", d3="ut_scan,50", d4="ut_spot,100", d5="ut_spot,60")
    assert published.run(as_of="2027-06-30") == 0
    assert causes(published) == dict.fromkeys(DRUMS, "time alone") | dict.fromkeys(["D-2", "D-3"], "new inspection")
