"""The first whole step, a day or an hour, at which each of many things fails."""

from collections.abc import Callable

import polars as pl

# Turns a frame of `key` and `step` into one that also has `fails`.
Verdicts = Callable[[pl.DataFrame], pl.DataFrame]


def first_failing_step(
    keys: pl.Series, last: int, verdicts: Verdicts, peaks: pl.DataFrame | None = None, probe_count: int = 1
) -> pl.DataFrame:
    """For each `key`, the first `step` from 1 to `last` that fails; null if none does."""
    brackets = keys.to_frame("key").with_columns(passes_at=pl.lit(0, pl.Int64), fails_at=pl.lit(last + 1, pl.Int64))
    fails = pl.col("fails_at")
    return bisect(brackets, verdicts, peaks, probe_count).select("key", step=pl.when(fails <= last).then(fails))


def bisect(
    brackets: pl.DataFrame, verdicts: Verdicts, peaks: pl.DataFrame | None = None, probe_count: int = 1
) -> pl.DataFrame:
    """Narrow every `key`'s bracket together, until `passes_at` and `fails_at` are neighbouring steps.

    What fails is taken to go on failing, unless the frame `peaks` lists the step after which it may recover. One
    probe a round halves a bracket; more make for fewer rounds.
    """
    step, passes, fails = pl.col("step"), pl.col("passes_at"), pl.col("fails_at")
    numbers = pl.int_range(1, probe_count + 1, eager=True).to_frame("probe")
    while not (unsettled := brackets.filter(fails - passes > 1)).is_empty():
        spread = passes + ((fails - passes) * pl.col("probe") // (probe_count + 1)).clip(lower_bound=1)
        probes = unsettled.join(numbers, how="cross").select("key", step=spread)
        if peaks is not None:
            inside = peaks.join(unsettled, on="key").filter(step > passes, step < fails)
            probes = pl.concat([probes, inside.select("key", step.cast(pl.Int64))])
        found = (
            verdicts(probes.unique(maintain_order=True))
            .with_columns(first=pl.when("fails").then(step).min().over("key"))
            .group_by("key")
            .agg(passes_at=step.filter((step < pl.col("first")).fill_null(True)).max(), fails_at=pl.min("first"))
        )
        brackets = brackets.update(found, on="key")
    return brackets
