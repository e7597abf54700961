"""What must hold for any study, tried on a seeded random one."""

import random
from datetime import date

import polars as pl
import pytest

from tests.support.lopa import Assessed, layer, scenario, subsystem

IMPOSSIBLE = {
    "lopa": {"scenario_id": None, "mttf_h": -1.0, "severity": "9", "ignition_probability": 3.0, "target_per_yr": 0.0},
    "protection_layers": {"scenario_id": "nowhere", "layer_type": "luck", "pfd": 0.0},
    "sif": {"sif_id": None, "lambda_d_per_h": 0.0, "diagnostic_coverage": 90.0, "proof_test_interval_h": None},
    "failures": {"tag": None, "date": None, "restored_date": date(1990, 1, 1)},
}


def random_study(rng):
    def source():
        by_history = {"frequency_per_yr": None, "cause_tag": f"T{rng.randrange(20)}"}
        return rng.choice([by_history, {"frequency_per_yr": rng.random()}])

    def history(tag):
        failures = [{"tag": tag, "date": date(rng.randint(2011, 2020), rng.randint(1, 12), 1)} for _ in range(3)]
        return [{"tag": tag, "event": "start", "date": date(2010, 1, 1)}, *failures]

    return {
        "lopa": [scenario(f"S{n}", sif_id=f"F{n // 3}", likelihood=rng.choice("ABCDE"), **source()) for n in range(90)],
        "protection_layers": [
            layer(str(k), scenario_id=f"S{n}", pfd=rng.uniform(0.1, 1)) for n in range(90) for k in range(3)
        ],
        "sif": [
            subsystem(f"F{n}", str(k), lambda_d_per_h=rng.uniform(1e-7, 1e-6)) for n in range(30) for k in range(3)
        ],
        "failures": [row for n in range(20) for row in history(f"T{n}")],
    }


def test_row_order_changes_no_bit_of_any_result():
    rng = random.Random(0)
    tables = random_study(rng)
    ordered = Assessed(**tables).tables
    shuffled = Assessed(**{name: rng.sample(rows, len(rows)) for name, rows in tables.items()}).tables
    assert ordered["lopa_results"]["sufficient"].n_unique() == 2
    for name, view in ordered.items():
        assert view.sort(pl.nth(0, 1)).equals(shuffled[name].sort(pl.nth(0, 1))), name


@pytest.mark.parametrize("table", IMPOSSIBLE)
def test_an_impossible_cell_gets_an_error_and_never_lowers_a_risk(table):
    rng = random.Random(1)
    tables = random_study(rng)
    sound = Assessed(**tables).tables["sif_verification"]
    # Not a record's first row: with no id, nothing could tell whose that is.
    rows_each = 4 if table == "failures" else 3
    places = rng.sample(range(1, len(tables[table]), rows_each), 10)
    for place in places:
        tables[table][place] |= dict([rng.choice(list(IMPOSSIBLE[table].items()))])
    spoilt = Assessed(**tables)

    errors = spoilt.findings.filter(severity="error", source_file=f"{table}.csv")
    assert set(errors["source_row"]) == {place + 2 for place in places}
    both = spoilt.tables["sif_verification"].join(sound, on="sif_id", suffix="_before")
    assert both.height == 30
    assert both.filter(pl.col("required_pfd") > pl.col("required_pfd_before")).is_empty()
    assert both.filter(pl.col("pfd_avg") < pl.col("pfd_avg_before")).is_empty()
    assert both.filter(verdict="pass", verdict_before="fail").is_empty()
