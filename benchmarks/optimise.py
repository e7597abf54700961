"""Time `rbi optimise` on a synthetic fleet of 100,000 components: `python -m benchmarks.optimise [COMPONENTS]`.

The exit status is 1 if a budget takes over a minute, whole process.
"""

import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import polars as pl

LIMIT_S = 60
COMPONENTS_PER_EQUIPMENT = 4
# The budget for each component of the fleet, and the access cost of an equipment.
TRIALS = ((20, 0), (300, 0), (20, 2500), (300, 2500))
RBI = (sys.executable, "-c", "import sys; from pipelines.cli import main; sys.exit(main())")


def synthetic_register(size: int) -> pl.DataFrame:
    """All thin, three in four corrode outside, and one in five cracks: up to 63 options each."""
    rng = np.random.default_rng(0)
    wall_mm = rng.uniform(9, 25, size).round(1)
    varied = {
        "component_type": rng.choice(["DRUM", "HEXSS", "PIPE-4", "PIPE-8"], size),
        "in_service_date": np.datetime64("2005-01-01") + rng.integers(0, 6000, size),
        "nominal_thickness_mm": wall_mm,
        "t_min_mm": (wall_mm * rng.uniform(0.3, 0.6, size)).round(1),
        "inside_diameter_mm": rng.uniform(100, 2000, size).round(),
        "estimated_rate_mm_yr": rng.lognormal(-2.8, 0.6, size).round(3),
        "fluid": rng.choice(["C3-C4", "C6-C8", "C9-C12"], size),
        "operating_pressure_kpag": rng.uniform(200, 3000, size).round(),
        "operating_temperature_c": rng.uniform(20, 110, size).round(),
        "component_mass_kg": rng.lognormal(7, 1.2, size).round() + 1,
        "external_driver": rng.choice(["none", "arid", "temperate", "marine"], size),
        "caustic_susceptibility": rng.choice(["none", "low", "medium"], size, p=[0.8, 0.15, 0.05]),
    }
    number = pl.int_range(pl.len())
    return pl.DataFrame(varied).with_columns(
        component_id=pl.format("C-{}", number),
        equipment_id=pl.format("E-{}", number // COMPONENTS_PER_EQUIPMENT),
        stored_phase=pl.lit("liquid"),
        material_class=pl.lit("carbon_steel"),
        yield_strength_mpa=260,
        tensile_strength_mpa=485,
        allowable_stress_mpa=138,
    )


def main(size: int) -> int:
    slowest_s = 0.0
    with TemporaryDirectory() as scratch:
        folder, warehouse = Path(scratch, "input"), ("--warehouse", f"{scratch}/fleet.duckdb")
        folder.mkdir()
        synthetic_register(size).write_csv(folder / "components.csv")
        subprocess.run([*RBI, "run", folder, *warehouse, "--as-of", "2026-01-01"], check=True, capture_output=True)
        for each, access_cost in TRIALS:
            options = ["--budget", str(each * size), "--access-cost", str(access_cost)]
            start = time.perf_counter()
            done = subprocess.run(
                [*RBI, "optimise", *options, "--out", f"{scratch}/chosen.csv", *warehouse],
                check=True,
                capture_output=True,
                text=True,
            )
            seconds = time.perf_counter() - start
            slowest_s = max(slowest_s, seconds)
            print(f"{' '.join(options)}: {seconds:.1f} s", done.stdout.partition("\n\n")[0], "", sep="\n")
    return int(slowest_s > LIMIT_S)


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if len(sys.argv) > 1 else 100_000))
