"""Time 100,000 synthetic scenarios through the four stages of fuzzy LOPA: `python -m benchmarks.fuzzy`.

scikit-fuzzy takes a sample of the same scenarios one at a time, and its time is scaled up. The exit status is 1 if
the engine is over its limit, or the two disagree.
"""

import sys
import time

import numpy as np
import polars as pl

from benchmarks.fuzzy_reference import ReferenceModel
from rbi_core.constants import BUILT_IN
from rbi_core.safety.fuzzy_lopa import CATEGORIES, fuzzy_lopa

SCENARIOS = 100_000
SAMPLE = 500
LIMIT_S = 10
TOLERANCE = 1e-3


def synthetic_scenarios() -> pl.DataFrame:
    rng = np.random.default_rng(0)
    columns = {name: rng.uniform(0, 5, SCENARIOS) for name in CATEGORIES}
    columns |= {"mitigated_per_yr": 10 ** rng.uniform(-5, -2.5, SCENARIOS), "likelihood": rng.uniform(1, 5, SCENARIOS)}
    return pl.DataFrame(columns).with_columns(severity=pl.max_horizontal(CATEGORIES))


def reference_risks(scenarios: pl.DataFrame, as_published: bool) -> pl.Series:
    stages = ("severity", "sil", "economic_published" if as_published else "economic", "decision")
    severity, sil, economic, decision = (ReferenceModel(BUILT_IN.model_text(f"safety/flopa_{s}")) for s in stages)
    return pl.Series(
        decision(
            sil(severity(row["mitigated_per_yr"], row["severity"]), row["likelihood"]),
            economic(*(row[name] for name in CATEGORIES)),
        )
        for row in scenarios.iter_rows(named=True)
    )


def measure(scenarios: pl.DataFrame, as_published: bool) -> bool:
    wall_start, cpu_start = time.perf_counter(), time.process_time()
    risks = fuzzy_lopa(scenarios, BUILT_IN, as_published)["fuzzy_risk"]
    wall_s, cpu_s = time.perf_counter() - wall_start, time.process_time() - cpu_start

    cpu_start = time.process_time()
    expected = reference_risks(scenarios.head(SAMPLE), as_published)
    reference_s = (time.process_time() - cpu_start) * SCENARIOS / SAMPLE
    difference = float(np.abs(risks.head(SAMPLE).to_numpy() - expected.to_numpy()).max())
    print(
        f"{'published' if as_published else 'default'} models: {SCENARIOS:,} scenarios in {wall_s:.2f} s "
        f"({cpu_s:.2f} s CPU). scikit-fuzzy, scaled from {SAMPLE}: {reference_s:.0f} s CPU, "
        f"{reference_s / cpu_s:.0f} times as long. Largest difference in fuzzy_risk: {difference:.1e}."
    )
    return wall_s < LIMIT_S and difference < TOLERANCE


if __name__ == "__main__":
    frame = synthetic_scenarios()
    outcomes = [measure(frame, as_published) for as_published in (False, True)]
    sys.exit(0 if all(outcomes) else 1)
