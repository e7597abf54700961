"""What the safety studies take from the inspection results."""

from collections.abc import Callable
from dataclasses import dataclass, field

import polars as pl

LINK_SCHEMA = pl.Schema(
    {
        "component_id": pl.String,
        "fms": pl.Float64,
        "df_total": pl.Float64,
        "largest_df": pl.Float64,
        "pof_per_yr": pl.Float64,
        "highest_rate_mm_yr": pl.Float64,
        "attention": pl.String,
    }
)


@dataclass(frozen=True)
class ComponentLinks:
    """`components` has a row of LINK_SCHEMA for every component in the fleet, at the as-of date.

    `largest_df` is the largest factor of any one mechanism, and `highest_rate_mm_yr` the highest governing rate of
    the component and its CMLs. `pof_at` takes a frame with `component_id`, spelt as here, and `date`. It returns the
    POF of each row on that day, with no planned inspection; null where there is none. `peak_dates` has the days on
    which a POF may peak and then fall, so that a search for its first crossing can look there.
    """

    components: pl.DataFrame
    pof_at: Callable[[pl.DataFrame], pl.Series]
    peak_dates: pl.DataFrame = field(default_factory=pl.Schema({"component_id": pl.String, "date": pl.Date}).to_frame)
