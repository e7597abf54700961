"""What the safety studies take from the inspection results."""

from collections.abc import Callable
from dataclasses import dataclass

import polars as pl

LINK_SCHEMA = pl.Schema(
    {
        "component_id": pl.String,
        "fms": pl.Float64,
        "df_total": pl.Float64,
        "largest_df": pl.Float64,
        "pof_per_yr": pl.Float64,
        "highest_rate_mm_yr": pl.Float64,
    }
)


@dataclass(frozen=True)
class ComponentLinks:
    """`components` has a row of LINK_SCHEMA for every component in the fleet, at the as-of date.

    `largest_df` is the largest factor of any one mechanism, and `highest_rate_mm_yr` the highest governing rate of
    the component and its CMLs. `pof_at` takes a frame with `component_id`, spelt as here, and `date`. It returns the
    POF of each row on that day, with no planned inspection; null where there is none.
    """

    components: pl.DataFrame
    pof_at: Callable[[pl.DataFrame], pl.Series]
