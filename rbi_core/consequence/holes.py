"""The four hole sizes, and means over them.

Units: failures a year. A weight has none.
Source: API RP 581 (2016) Level 1, by way of published papers and api581-engine.
Manual: docs/method/consequence.md#what-leaks
"""

from collections.abc import Callable

import numpy as np
import polars as pl

from rbi_core.constants import Constants
from rbi_core.tables import with_table_columns

HOLES = ("small", "medium", "large", "rupture")
HOLE = pl.Enum(HOLES)
RELEASE_TYPE = pl.Enum(["continuous", "instantaneous"])


def with_hole_weights(components: pl.DataFrame, constants: Constants) -> pl.DataFrame:
    """Adds each hole's share of the generic failure frequency, and `row`, by which holes find their component."""
    total = pl.sum_horizontal(f"{hole}_per_yr" for hole in HOLES)
    weights = (
        constants.table("failure_frequencies")
        .filter(total > 0)
        .select("component_type", *((pl.col(f"{hole}_per_yr") / total).alias(f"{hole}_weight") for hole in HOLES))
    )
    return with_table_columns(components, weights, "component_type").with_row_index("row")


def per_hole(
    components: pl.DataFrame, carried: list[str], columns: Callable[[str], dict[str, pl.Expr]]
) -> pl.DataFrame:
    """One row per component and hole whose frequency is above 0, with the carried columns and that hole's own."""
    parts = [
        components.lazy()
        .filter(pl.col(f"{hole}_weight") > 0)
        .select("row", "component_key", *carried, hole=pl.lit(hole, HOLE), weight=f"{hole}_weight", **columns(hole))
        for hole in HOLES
    ]
    return pl.concat(parts, rechunk=True).collect(engine="in-memory")


def hole_mean(holes: pl.DataFrame, column: str, components: int) -> pl.Series:
    """For each component's `row`, the frequency-weighted mean. Null if it has no holes, or one lacks the value."""
    rows = holes["row"].to_numpy()
    # bincount adds in row order, so the last bit does not depend on threads or on batching.
    sums = np.bincount(rows, weights=(holes["weight"] * holes[column]).to_numpy(), minlength=components)
    known = (np.bincount(rows, minlength=components) > 0) & np.isfinite(sums)
    return pl.Series(column, np.where(known, sums, np.nan), dtype=pl.Float64).fill_nan(None)
