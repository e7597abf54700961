"""Expected values are worked out independently. The standard's own tables are in the case iec_61508_tables."""

import math
import random

import polars as pl
import pytest

from rbi_core.safety import VOTINGS, sif
from rbi_core.safety.lopa import yearly_probability
from transforms.registry.inputs.lopa import SIF

CHANNEL = {
    "lambda_d_per_h": 1e-5,
    "diagnostic_coverage": 0.6,
    "proof_test_coverage": 1.0,
    "mttr_h": 10.0,
    "mrt_h": 30.0,
}


def subsystems(rows):
    frame = pl.DataFrame([CHANNEL | row for row in rows], schema=SIF.schema)
    return sif.with_channel_data(frame.with_columns(sif_key="sif_id"))


def test_every_step_and_voting():
    result = sif.with_pfd_avg(subsystems({"voting": voting} for voting in VOTINGS), pl.lit(12_000.0))
    steps = {
        "undetected_per_h": 4e-6,
        "detected_per_h": 6e-6,
        "down_time_2_h": 2418,
        "down_time_3_h": 1618,
        "down_time_4_h": 1218,
        "independent_per_h": 9.3e-6,
        "common_cause_pfd": 0.002415,
    }
    assert result.select(*steps).row(0, named=True) == pytest.approx(steps)
    both_down = 9.3e-6**2 * 2418 * 1618
    assert dict(result.select("voting", "pfd_avg").rows()) == pytest.approx(
        {
            "1oo1": 0.02418,
            "2oo2": 0.04836,
            "1oo2": 2 * both_down + 0.002415,
            "2oo3": 6 * both_down + 0.002415,
            "1oo3": 6 * both_down * 9.3e-6 * 1218 + 0.002415,
        }
    )


@pytest.mark.parametrize(("mission_h", "expected_h"), [(11_000.0, 3000), (500.0, 1000)])
def test_a_partial_test_is_never_better_than_a_full_one(mission_h, expected_h):
    design = subsystems([{"proof_test_coverage": 0.8, "mission_time_h": mission_h}])
    assert design.select(sif.effective_interval_h(pl.lit(1000.0))).item() == pytest.approx(expected_h)


def test_the_longest_interval_passes_and_one_hour_more_fails():
    rng = random.Random(3)
    design = subsystems(
        {"sif_id": str(n), "voting": rng.choice(list(VOTINGS)), "lambda_d_per_h": 10 ** rng.uniform(-5.5, -5)}
        for n in range(40)
        for _ in range(2)
    )
    needs = pl.DataFrame({"sif_key": list(map(str, range(40))), "required_rrf": 300.0})
    design = design.join(sif.longest_interval_h(design, needs), on="sif_key")

    def pfds(extra_h):
        tried = sif.with_pfd_avg(design, pl.col("max_proof_test_interval_h") + extra_h)
        return tried.group_by("sif_key").agg(pl.sum("pfd_avg"))["pfd_avg"]

    assert design["max_proof_test_interval_h"].null_count() == 0
    assert pfds(0).max() <= 1 / 300 < pfds(1).min()


@pytest.mark.parametrize("rate", [1e-18, 1e-6, 1.29, 800.0])
def test_yearly_probability_keeps_its_figures(rate):
    assert pl.select(yearly_probability(pl.lit(rate))).item() == pytest.approx(-math.expm1(-rate), rel=1e-12, abs=0)
