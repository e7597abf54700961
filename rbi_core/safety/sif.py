"""The average probability of failure on demand of a safety function.

A frame of subsystems has the columns of the `sif` input table, and `sif_key`.

Units: hours, and failures an hour. A PFD has none.
Source: IEC 61508-6, Annex B, at second hand. The interval of a partial proof test is from memory.
Manual: docs/method/lopa.md#sif-verification
"""

import polars as pl

from rbi_core.bisection import first_failing_step
from rbi_core.safety import VOTINGS
from rbi_core.safety.limits import SIL, is_sufficient, rounded, total

DEFAULT_BETA = 0.1
LONGEST_INTERVAL_H = 87_600
# The formulas are first-order in this product, and overstate the PFD more and more above it.
LARGEST_RATE_TIMES_INTERVAL = 0.1

HAS_RATES = pl.col("pfd").is_null()
# The rule for the effective interval under such a test is from memory.
HAS_PARTIAL_TEST = HAS_RATES & (pl.col("proof_test_coverage") < 1)

UNDETECTED, DETECTED = pl.col("undetected_per_h"), pl.col("detected_per_h")


def with_channel_data(subsystems: pl.DataFrame) -> pl.DataFrame:
    """Adds each channel's two dangerous rates, and fills the cells whose defaults follow from others."""
    dangerous, coverage = pl.col("lambda_d_per_h"), pl.col("diagnostic_coverage")
    beta = pl.col("beta").fill_null(DEFAULT_BETA)
    return subsystems.with_columns(
        undetected_per_h=pl.coalesce("lambda_du_per_h", dangerous * (1 - coverage)),
        detected_per_h=pl.coalesce("lambda_dd_per_h", dangerous * coverage, 0.0),
        beta=beta,
        beta_d=pl.coalesce("beta_d", beta / 2),
        mrt_h=pl.coalesce("mrt_h", "mttr_h"),
    )


def effective_interval_h(interval_h: pl.Expr) -> pl.Expr:
    """What a proof test misses stays until the end of the mission."""
    coverage = pl.col("proof_test_coverage")
    return coverage * interval_h + (1 - coverage) * pl.max_horizontal(interval_h, "mission_time_h")


def with_pfd_avg(subsystems: pl.DataFrame, interval_h: pl.Expr) -> pl.DataFrame:
    """Adds each subsystem's `pfd_avg`, for this proof-test interval in hours.

    Published, as quoted at second hand from Table B.3 of the standard: 1oo2, no diagnostics, tested yearly.

    >>> pair = pl.select(voting=pl.lit("1oo2"), pfd=None, undetected_per_h=5e-6, detected_per_h=0.0, beta=0.02)
    >>> pair = pair.with_columns(beta_d=0.01, mttr_h=8.0, mrt_h=8.0, proof_test_coverage=1.0, mission_time_h=87_600.0)
    >>> f"{with_pfd_avg(pair, pl.lit(8760.0))['pfd_avg'].item():.1e}"
    '1.1e-03'
    """
    dangerous = UNDETECTED + DETECTED
    beta, beta_d = pl.col("beta"), pl.col("beta_d")

    def undetected_down(share: int) -> pl.Expr:
        return UNDETECTED * (effective_interval_h(interval_h) / share + pl.col("mrt_h"))

    detected_down = DETECTED * pl.col("mttr_h")
    steps = subsystems.with_columns(
        *(((undetected_down(k) + detected_down) / dangerous).alias(f"down_time_{k}_h") for k in (2, 3, 4)),
        independent_per_h=(1 - beta) * UNDETECTED + (1 - beta_d) * DETECTED,
        common_cause_pfd=beta * undetected_down(2) + beta_d * detected_down,
    )
    channel_h, pair_h, triple_h = (pl.col(f"down_time_{k}_h") for k in (2, 3, 4))
    independent, common_cause = pl.col("independent_per_h"), pl.col("common_cause_pfd")
    by_voting = {
        "1oo1": dangerous * channel_h,
        "2oo2": 2 * dangerous * channel_h,
        "1oo2": 2 * independent**2 * channel_h * pair_h + common_cause,
        "2oo3": 6 * independent**2 * channel_h * pair_h + common_cause,
        "1oo3": 6 * independent**3 * channel_h * pair_h * triple_h + common_cause,
    }
    from_rates = pl.coalesce(pl.when(pl.col("voting") == voting).then(pfd) for voting, pfd in by_voting.items())
    return steps.with_columns(pfd_avg=pl.coalesce("pfd", from_rates).fill_nan(1.0).clip(upper_bound=1.0))


def function_pfd() -> pl.Expr:
    """Over the subsystems of one function."""
    return total(pl.col("pfd_avg")).clip(upper_bound=1.0)


def longest_interval_h(subsystems: pl.DataFrame, requirements: pl.DataFrame) -> pl.DataFrame:
    """For each `sif_key` with a `required_rrf`: the most whole hours between proof tests with which it passes."""
    designs = subsystems.join(requirements.select("sif_key", "required_rrf"), on="sif_key").rename({"sif_key": "key"})

    def verdicts(probes: pl.DataFrame) -> pl.DataFrame:
        tried = with_pfd_avg(probes.join(designs, on="key"), pl.col("step"))
        return tried.group_by("key", "step").agg(fails=~is_sufficient(pl.first("required_rrf"), function_pfd()))

    first_failing = first_failing_step(requirements["sif_key"], LONGEST_INTERVAL_H, verdicts)
    hours = (pl.col("step") - 1).fill_null(LONGEST_INTERVAL_H)
    return first_failing.select(sif_key="key", max_proof_test_interval_h=pl.when(hours > 0).then(hours))


def fault_tolerance() -> pl.Expr:
    """How many channels can fail before the subsystem does."""
    spare = {voting: fitted - needed for voting, (needed, fitted) in VOTINGS.items()}
    return pl.col("voting").replace_strict(spare, default=None, return_dtype=pl.Int32)


def least_fault_tolerance(required_sil: pl.Expr) -> pl.Expr:
    sil_3 = pl.lit("sil_3", SIL)
    return pl.when(required_sil > sil_3).then(2).when(required_sil == sil_3).then(1).otherwise(0)


def is_tested_too_rarely() -> pl.Expr:
    return rounded(UNDETECTED * effective_interval_h(pl.col("proof_test_interval_h"))) > LARGEST_RATE_TIMES_INTERVAL
