"""The page shows the warehouse's numbers. Expected values are queried from the warehouse, or read off the input."""

import re

import pytest
from playwright.sync_api import expect

from pipelines.documents.report import details, packing, page
from pipelines.warehouse import open_warehouse
from tests.support.awkward_plant import AWKWARD_IDS, AWKWARD_NOTE, publish
from tests.support.cases import CASES
from tests.support.doubtful_plant import write_doubtful_plant

FT2_PER_M2 = 10.7639


def query(warehouse, sql, *params):
    with open_warehouse(warehouse) as connection:
        return connection.execute(sql, params).fetchall()


def listed(tab):
    return tab.locator("#list td[data-column=component_id] a").all_text_contents()


def tile(tab, label):
    return tab.locator("main:not([hidden]) .tile").filter(has=tab.get_by_text(label, exact=True)).locator("strong")


def figure(tab, label):
    return float(tile(tab, label).inner_text().replace(",", ""))


def traces(tab, section):
    found = tab.locator(f"{section} .chart").first.evaluate("chart => chart.data.map(t => [t.name, t.x, t.y])")
    return {name: (x, y) for name, x, y in found}


def open_component(tab, name):
    tab.locator("#list").get_by_role("link", name=name, exact=True).click()
    expect(tab.locator("#component h2")).to_have_text(name)
    expect(tab.locator("body")).to_have_attribute("aria-busy", "false")


def test_every_matrix_cell_counts_its_components_and_a_click_lists_them(plant, open_report):
    tab = open_report(plant)
    for moment, category in (("now", "pof_category"), ("plan", "plan_pof_category")):
        cells = f"select {category} || cof_category as cell, list(component_id) from component_risk group by cell"
        placed = {cell: names for cell, names in query(plant, cells) if cell}
        assert len(placed) > 1
        assert tab.locator(f"[data-cell^={moment}]:not(:empty)").count() == len(placed)
        for cell, names in placed.items():
            button = tab.locator(f"[data-cell={moment}-{cell}]")
            assert button.inner_text() == str(len(names))
            button.click()
            assert sorted(listed(tab)) == sorted(names)
    button.click()
    assert len(listed(tab)) == 12


def test_a_wall_to_repair_or_verify_is_never_a_plain_green_low(tmp_path, open_report):
    tab = open_report(publish(write_doubtful_plant(tmp_path / "input"), tmp_path / "fleet.duckdb"))
    assert listed(tab) == ["THIN", "DOUBT", "LATE", "SOUND"]
    levels = tab.locator("#list td[data-column=risk_level]")
    assert levels.all_text_contents() == ["LowRepair", "LowVerify", "LowOverdue", "LowUnscreened"]
    actions = tab.locator("#list td[data-column=action]").all_text_contents()
    assert actions == ["Repair or replace", "Verify the wall", "Routine, overdue", "Routine"]
    colours = "all => all.map(each => getComputedStyle(each).backgroundColor)"
    thin, doubt, _, green = levels.locator(".badge").evaluate_all(colours)
    assert green not in (thin, doubt, *tab.locator("[data-cell^=now]:not(:empty)").evaluate_all(colours))
    expect(tab.locator("[data-cell=now-2A]")).to_have_attribute("data-attention", "1 repair")
    expect(tab.locator("#caveats")).to_contain_text("1 of them read at or below t-min")
    causes = tab.locator("#quality dt").all_text_contents()
    assert causes == ["Warning: verify wall", "Error: bad value", "Warning: assumed value"]
    assert traces(tab, "#calendar")["Verify"][1][0] == 1
    open_component(tab, "THIN")
    expect(tile(tab, "Attention")).to_have_text("Repair")


def test_inspections_show_their_credit_and_cracks_only_where_those_differ(tmp_path, open_report):
    folder = write_doubtful_plant(tmp_path / "input")
    (folder / "rbi.toml").write_text("strict_credit = true\n")
    (folder / "inspections.csv").write_text(
        "component_id,date,mechanism,effectiveness,method,coverage_pct,cracks_left\n"
        "THIN,2025-03-01,external,A,visual,40,\nTHIN,2024-03-01,ssc,B,,,yes\nTHIN,2015-03-01,thinning,B,,,\n"
        "SOUND,2025-03-01,thinning,B,,,no\n"
    )
    tab = open_report(publish(folder, tmp_path / "fleet.duckdb"))

    def cells(column):
        return tab.locator(f"#records td[data-column={column}]").all_text_contents()

    open_component(tab, "THIN")
    assert cells("effectiveness") == ["A", "B", "B"]
    assert cells("credited_grade") == ["C", "Nothing", "B"]
    assert cells("cracks_left") == ["No", "Yes", "No"]
    tab.go_back()
    open_component(tab, "SOUND")
    assert (cells("effectiveness"), cells("credited_grade"), cells("cracks_left")) == (["B"], [], [])


def test_a_component_shows_the_stored_risk_curves_and_readings(plant, open_report):
    tab = open_report(plant)
    open_component(tab, "FAST")
    [(risk, df, allowed_df, due, retirement, scope, day, risk_after)] = query(
        plant,
        "select risk_m2_per_yr, df_total, allowed_df, due_date, retirement_date, scope, planned_date, "
        "risk_after_m2_per_yr from component_risk join inspection_plan using (component_id) "
        "where component_id = 'FAST'",
    )
    assert figure(tab, "Area risk (m²/yr)") == pytest.approx(risk, rel=5e-3)
    assert figure(tab, "Damage factor") == pytest.approx(df, rel=5e-3)
    expect(tab.locator("#component")).to_contain_text(str(due))
    expect(tab.locator("#scope")).to_contain_text(scope)

    curves = traces(tab, "#curve")
    unaided = dict(zip(*curves["No new inspection"], strict=True))
    for on, stored in query(plant, "select date, risk_m2_per_yr from risk_forecast where component_id = 'FAST'"):
        assert unaided[str(on)] == pytest.approx(stored, rel=1e-4)
    days, risks = curves["With the planned inspection"]
    assert days[:2] == [str(day)] * 2
    assert risks[-1] == pytest.approx(risk_after, rel=1e-4)
    assert curves["Target"][1] == pytest.approx([risk * allowed_df / df] * 2, rel=1e-4)
    assert traces(tab, "#damage")["Now"] == ([pytest.approx(df, rel=1e-4)], ["Thinning"])

    wall = traces(tab, "#wall")
    assert wall["Thinnest reading"] == (["2016-06-01", "2024-06-01"], [10.5, 8.6])
    assert wall["Trend to retirement"] == (["2024-06-01", str(retirement)], [8.6, 6])
    tab.locator("#wall select").select_option("1.10")
    assert traces(tab, "#wall")["Thinnest reading"][1] == [11, 10.9]
    expect(tab.locator("#records")).to_contain_text("components.csv, row 2")

    tab.locator("#units").select_option("us")
    expect(tile(tab, "Area risk (ft²/yr)")).to_be_visible()
    assert figure(tab, "Area risk (ft²/yr)") == pytest.approx(risk * FT2_PER_M2, rel=5e-3)
    assert traces(tab, "#wall")["Thinnest reading"][1] == pytest.approx([10.5 / 25.4, 8.6 / 25.4])
    expect(tab.locator("#records .facts")).to_contain_text("operating_temperature122 °F")


def test_site_and_unit_narrow_the_totals_and_search_narrows_the_list(plant, open_report):
    tab = open_report(plant)
    tab.locator("#site").select_option(label="North")
    history = "select sum(risk_m2_per_yr) from risk_history where site = 'North' group by run_id order by run_id"
    totals = [total for (total,) in query(plant, history)]
    assert figure(tab, "Area risk (m²/yr)") == pytest.approx(totals[-1], rel=5e-3)
    assert traces(tab, "#trend")[None][1] == pytest.approx(totals, rel=1e-4)
    expect(tab.locator("#trend tbody")).to_contain_text("time alone")
    assert sum(sum(counts) for _, counts in traces(tab, "#calendar .pair > :last-child").values()) == 4
    tab.locator("#search").fill(" slo")
    assert listed(tab) == ["SLOW"]
    tab.locator("#search").fill("")
    tab.locator("#unit").select_option(label="(not given)")
    assert listed(tab) == ["UNREAD"]


def test_what_has_no_area_risk_stays_in_view(plant, open_report):
    tab = open_report(plant)
    caveats = tab.locator("#caveats")
    for text in ("2 components incomplete", "could not be screened", "2 input errors", "1 tank bottom"):
        expect(caveats).to_contain_text(text)
    tab.get_by_role("button", name="Not on the matrix: 2").click()
    assert sorted(listed(tab)) == ["NO-FLUID", "STRAY"]
    open_component(tab, "STRAY")
    expect(tab.locator("#records")).to_contain_text("not in the register")
    tab.locator("#back").click()
    caveats.get_by_role("button", name="1 tank bottom").click()
    expect(tab.locator("#ranking tbody")).to_contain_text("BOTTOM")
    open_component(tab, "BOTTOM")
    [(money,)] = query(plant, "select financial_risk_per_yr from component_risk where component_id = 'BOTTOM'")
    assert figure(tab, "Financial risk per year") == pytest.approx(money, rel=5e-3)
    assert traces(tab, "#curve")["No new inspection"][1][0] == pytest.approx(money, rel=1e-4)


def test_ids_and_notes_stay_text(plant, open_report):
    tab = open_report(plant)
    assert set(AWKWARD_IDS) <= set(tab.locator("#ranking .ytick").all_text_contents())
    for name in AWKWARD_IDS:
        open_component(tab, name)
        expect(tab.locator("#records td[data-column=note]")).to_have_text(AWKWARD_NOTE)
        tab.go_back()
    assert tab.locator("b, i, img, r").count() == 0


def test_a_fleet_too_large_for_the_file_keeps_its_totals_and_says_what_is_left_out(plant, open_report, monkeypatch):
    monkeypatch.setattr(page, "MOST_BYTES", 0)
    monkeypatch.setattr(packing, "PLAIN_BYTES", 0)
    monkeypatch.setattr(details, "BLOCK_COMPONENTS", 4)
    monkeypatch.setattr(details, "MOST_READINGS", 1)
    tab = open_report(plant, "--component", "slow ", "--units", "us")
    expect(tab.locator("#left-out")).to_contain_text("4 of the fleet's 12 components")
    [(total,)] = query(plant, "select sum(risk_m2_per_yr) from component_risk")
    assert figure(tab, "Area risk (ft²/yr)") == pytest.approx(total * FT2_PER_M2, rel=5e-3)
    open_component(tab, "SLOW")
    expect(tab.locator("#wall")).to_contain_text("holds 1 of its 2 readings")
    tab.go_back()
    open_component(tab, "O'Neil")
    expect(tab.locator("#component")).to_contain_text("were left out")


def test_it_fits_a_phone_and_paper(plant, open_report):
    tab = open_report(plant)
    tab.evaluate("dispatchEvent(new Event('beforeprint'))")
    widths = tab.locator(".chart").evaluate_all("charts => charts.map(chart => chart.querySelector('svg').clientWidth)")
    assert 0 < max(widths) <= 700
    tab.set_viewport_size({"width": 375, "height": 700})
    tab.reload()
    expect(tab.locator("body")).to_have_attribute("aria-busy", "false")
    assert tab.evaluate("document.documentElement.scrollWidth") == 375
    open_component(tab, "FAST")
    assert tab.evaluate("document.documentElement.scrollWidth") == 375


def test_thickness_alone_shows_lives_and_never_a_risk_of_zero(open_report, tmp_path):
    tab = open_report(publish(CASES / "core/thickness_only/input", tmp_path / "fleet.duckdb"))
    for label in ("High risk", "Area risk (m²/yr)"):
        expect(tile(tab, label)).to_have_text("–")
    expect(tab.locator("#matrices")).to_contain_text("no matrix")
    open_component(tab, listed(tab)[0])
    assert "Thinnest reading" in traces(tab, "#wall")
    assert not re.search("NaN|undefined|null", tab.locator("body").inner_text())


def test_safety_studies_alone_show_their_gaps(open_report, tmp_path):
    warehouse = publish(CASES / "lopa/shared_sif/input", tmp_path / "lopa.duckdb")
    tab = open_report(warehouse)
    [(gaps,)] = query(warehouse, "select count(*) from lopa_results where not sufficient")
    assert figure(tab, "Scenarios with a gap now") == gaps > 0
    assert tab.locator("#matrices, #fire").count() == 0

    warehouse = publish(CASES / "fire/methanol-terminal/input", tmp_path / "fire.duckdb")
    tab = open_report(warehouse)
    shown = [float(text) for text in tab.locator("#fire td[data-column=fire_per_yr]").all_inner_texts() if text != "–"]
    stored = [each for (each,) in query(warehouse, "select fire_per_yr from fire_risk where fire_per_yr is not null")]
    assert sorted(shown) == pytest.approx(sorted(stored), rel=5e-3) != []
    assert not re.search("NaN|undefined|null", tab.locator("body").inner_text())
