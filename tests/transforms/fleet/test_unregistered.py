from datetime import date

from tests.support.fleet import assessed, assessed_by_a_run, history_of


def test_identical_rows_count_once():
    tables = assessed([{"component_id": "V-1"}, {"component_id": "v-1"}])
    assert tables["component_risk"].select("component_id", "status").rows() == [("V-1", "assessed")]
    assert tables["findings"]["source_column"].to_list() == ["inventory_mass_kg"]


def test_cells_that_differ_are_not_used_and_the_rest_are(tmp_path):
    tables = assessed_by_a_run(tmp_path, [{"component_id": "V-1", "deadleg": True}, {"component_id": "V-1"}])
    risk = tables["component_risk"].row(0, named=True)
    assert (risk["status"], risk["df_total"], risk["rows_set_aside"]) == ("incomplete", None, 1)
    assert "deadleg" in risk["reason"]
    assert risk["area_m2"] > 0
    assert tables["findings"].filter(severity="error").select("code", "source_row").rows() == [
        ("duplicate_component", 3)
    ]


def test_a_row_with_no_id_is_set_aside(tmp_path):
    tables = assessed_by_a_run(tmp_path, [{"component_id": None}, {}])
    assert tables["component_risk"].height == 1
    assert tables["input_sheets"].select("rows_read", "rows_accepted", "rows_set_aside").rows() == [(2, 1, 1)]


def test_a_site_spelt_two_ways_is_one_site_with_its_settings():
    components = history_of([{"site": "North"}, {"site": "NORTH"}, {}], sites={"north": {"fms": 2.0}}).components
    assert components.select("site", "fms").rows() == [("NORTH", 2.0), ("NORTH", 2.0), ("default", 1.0)]


def test_settings_for_a_site_that_no_row_is_on_are_warned_of(tmp_path):
    (tmp_path / "rbi.toml").write_text("[sites.Nroth]\nfms = 2.0\n[sites.south]\nfms = 2.0\n")
    findings = assessed_by_a_run(tmp_path, [{"site": "North"}, {"site": "South"}])["findings"]
    assert findings.filter(source_file="rbi.toml").select("code", "value").rows() == [("unknown_reference", "Nroth")]


def test_an_unknown_id_is_incomplete_and_the_nearest_is_suggested():
    readings = [{"component_id": "DRUM-1O1", "date": date(2024, 1, 1), "thickness_mm": 9.0}]
    tables = assessed([{"component_id": "DRUM-101"}, {"component_id": "PUMP-7"}], readings)
    assert "The nearest id is DRUM-101." in tables["findings"].filter(code="unknown_component")["message"].item()
    assert tables["component_risk"].filter(status="incomplete")["reason"].item().startswith("not in the register")
