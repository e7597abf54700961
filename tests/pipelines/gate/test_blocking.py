"""A failed check stops the run, and leaves the warehouse as it was."""

import polars as pl

from tests.support.plant import DRUMS, register_row
from transforms.intake import contracts
from transforms.risk import shard


def test_a_missing_campaign_is_named_until_the_loss_is_accepted(published, capsys):
    (published.folder / "thickness" / "2015.csv").unlink()
    assert published.run() == 1
    said = capsys.readouterr().err
    assert all(part in said for part in ("16 of 32 readings", "thickness/2015.csv", "--accept-shrink"))
    assert published.run_ids() == [1]

    assert published.run("--accept-shrink") == 0
    assert published.rows("SELECT run_id, check_name FROM run_checks WHERE NOT passed") == [(2, "no_unexplained_loss")]


def test_a_new_campaign_does_not_hide_the_loss_of_an_old_one(published, capsys):
    (published.folder / "thickness" / "2015.csv").unlink()
    published.campaign(2025)
    assert published.run() == 1
    assert "16 of 32 readings" in capsys.readouterr().err


def test_files_cut_short_are_named(published, capsys):
    published.edit("components.csv", register_row("D-8"), "")
    published.campaign(2015, DRUMS[:-1])
    published.campaign(2020, DRUMS[:-1])
    assert published.run() == 1
    said = capsys.readouterr().err
    assert "1 of 8 components" in said
    assert "fewer rows: components.csv, thickness/2015.csv, thickness/2020.csv" in said


def test_a_rise_in_risk_never_blocks(published):
    published.campaign(2020, extra_loss_mm=9)
    assert published.run() == 0
    assert published.rows("SELECT max(risk_m2_per_yr / previous_risk_m2_per_yr) > 100 FROM risk_changes") == [(True,)]


def test_a_row_that_vanishes_blocks_the_run(plant, capsys, monkeypatch):
    validate = contracts.validate

    def losing_a_row(rows, table, constants):
        rows, findings = validate(rows, table, constants)
        return rows[1:] if table.name == "thickness" else rows, findings

    monkeypatch.setattr(contracts, "validate", losing_a_row)
    assert plant.run() == 1
    printed = capsys.readouterr()
    assert "thickness/2015.csv: 16 rows were read, but 15" in printed.err
    assert "CMLs" not in printed.out
    assert not plant.warehouse.exists()


def test_a_wrong_result_blocks_the_run_even_with_accept_shrink(published, capsys, monkeypatch):
    with_status = shard.with_status
    halved = pl.col("risk_m2_per_yr") / 2
    monkeypatch.setattr(shard, "with_status", lambda *given: with_status(*given).with_columns(halved))
    assert published.run("--accept-shrink", as_of="2027-01-01") == 1
    assert "Risk is POF times area: broken by 8 of 8: D-1" in capsys.readouterr().err
    assert published.run_ids() == [1]
