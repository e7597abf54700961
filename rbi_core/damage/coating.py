"""The years for which an outside coating keeps water off the metal.

Units: years.
Source: API RP 581 (2016) Part 2, at second hand.
Manual: docs/method/damage.md#external-corrosion-bare-or-insulated
"""

import polars as pl

from rbi_core.arithmetic import smallest
from rbi_core.damage.mechanism import Quantity
from rbi_core.dates import years_between
from rbi_core.doubts import is_faulty

COATING_LIFE_YR = {"none": 0.0, "medium": 5.0, "high": 15.0}

_quality = pl.col("coating_quality")
_applied = pl.when(~is_faulty("coating_date")).then(pl.coalesce("coating_date", "in_service_date"))
_life_yr = _quality.replace_strict(COATING_LIFE_YR, default=None, return_dtype=pl.Float64)

# `coated_on` is null for a coating that earns nothing, and `coating_life_yr` for one whose cells are faulty.
COATING = (
    Quantity("coated_on", pl.when(_applied <= pl.col("as_of")).then(_applied)),
    Quantity(
        "coating_life_yr",
        pl.when((_quality == "none") | ~is_faulty("coating_date")).then(_life_yr),
        "Life of the coating",
        "yr",
        "quality {coating_quality}, applied {coated_on}",
        idle_at=0,
    ),
)


def coating_credit(start: str, span_yr: str) -> list[Quantity]:
    """Steps to `credit_yr`: the part of the `span_yr` years from the date `start` that lies in the coating's life."""
    begins_yr = pl.col("coating_begins_yr")
    protected_yr = smallest(pl.col(span_yr), pl.col("coating_ends_yr")) - begins_yr.clip(lower_bound=0)
    in_words = (
        f"max(0, min({{{span_yr}}}, {{coating_begins_yr}} + {{coating_life_yr}}) - max(0, {{coating_begins_yr}})); "
        f"coated {{coating_begins_yr}} yr after {{{start}}}"
    )
    return [
        Quantity("coating_begins_yr", years_between(pl.col(start), pl.col("coated_on")).fill_null(float("-inf"))),
        Quantity("coating_ends_yr", begins_yr + pl.col("coating_life_yr")),
        Quantity(
            "credit_yr",
            protected_yr.clip(lower_bound=0),
            "Years under a sound coating",
            "yr",
            lambda row: "no coating counts" if row["coated_on"] is None else in_words,
            idle_at=0,
        ),
    ]
