"""The days after which a total falls. One column of the 2008 table does, and bisection alone would step over it."""

from collections.abc import Callable, Sequence

import polars as pl

from rbi_core.damage.compare import above
from rbi_core.damage.terms import Term

PEAK_SCHEMA = pl.Schema({"component_key": pl.UInt32, "date": pl.Date})
COMPONENTS_PER_SCAN = 250


def find_peak_dates(
    components: pl.DataFrame, terms: Sequence[Term], at: Callable[[pl.DataFrame], pl.DataFrame]
) -> pl.DataFrame:
    """The few components that pass a falling stretch are scanned day by day: other mechanisms can move its peak."""
    falling = [key for term in terms for key in _keys_that_fall(term)]
    spans = components.filter(pl.col("component_key").is_in(pl.Series(falling, dtype=pl.UInt32).implode()))
    total = pl.col("df_total")
    falls_next = (above(total, total.shift(-1)) & (pl.col("date") < pl.col("date").shift(-1))).fill_null(False)
    is_peak = falls_next & ~falls_next.shift(1, fill_value=False)
    peaks = []
    for span in spans.iter_slices(COMPONENTS_PER_SCAN):
        days = span.select("component_key", date=pl.date_ranges("as_of", "plan_date")).explode("date")
        peaks.append(days.hstack(at(days)).filter(is_peak).select(PEAK_SCHEMA.names()))
    return pl.concat([PEAK_SCHEMA.to_frame(), *peaks])


def _keys_that_fall(term: Term) -> list[int]:
    stretch = term.procedure.falling_stretch
    if stretch is None:
        return []
    at_plan = term.on(pl.col("plan_date"))[stretch.along]
    passing = term.on(pl.col("as_of")).filter(pl.col(stretch.along) < stretch.end, stretch.start < at_plan)
    return passing["component_key"].to_list()
