"""What external corrosion and corrosion under insulation share: all but the rate.

Units: mm, mm a year, and years. A damage factor has none.
Source: API RP 581 (2016) Part 2, at second hand. The 2008 age is from one paper.
Manual: docs/method/damage.md#external-corrosion-bare-or-insulated, docs/method/damage.md#the-2008-edition
"""

from collections.abc import Sequence

import polars as pl

from rbi_core.arithmetic import either, smallest
from rbi_core.constants import Constants
from rbi_core.damage import wall_loss
from rbi_core.damage.coating import COATING, coating_credit
from rbi_core.damage.mechanism import Assumption, Procedure, Quantity
from rbi_core.dates import years_between
from rbi_core.workings import Row, years_in_words

RATE_MM_YR = pl.col("outside_rate_mm_yr")
WETTING = Quantity(
    "wetting_factor",
    either(pl.col("water_pooling") | pl.col("soil_interface"), 2.0, 1.0),
    "Factor for standing water or soil",
    equation="2 for pooling ({water_pooling}) or a soil interface ({soil_interface})",
    idle_at=1,
)
DAMAGE_FACTOR = Quantity("df", pl.col("base_df"), "Damage factor", equation="{base_df}; it has no floor")


def outside_procedure(
    rate: Sequence[Quantity], assumptions: Sequence[Assumption] = (), since: str = "thickness_date"
) -> Procedure:
    """`rate` holds the steps to `outside_rate_mm_yr`, and to the date `since` which the wall is taken to corrode."""
    base = wall_loss.reliability_base()
    loss_mm = RATE_MM_YR * (pl.col("age_yr") - pl.col("credit_yr"))
    dated = [
        wall_loss.age(since),
        *coating_credit(since, "age_yr"),
        Quantity("loss_mm", loss_mm, "Wall lost", "mm", "{outside_rate_mm_yr} x ({age_yr} - {credit_yr})"),
    ]
    # Every CML corrodes at one rate from outside, so one that was read earlier has lost at least as much.
    walls = wall_loss.every_cml(-wall_loss.THICKNESS_MM, -pl.col("thickness_date").cast(pl.Int32))
    return Procedure([*rate, *COATING, *base.fixed], [*dated, *base.dated, DAMAGE_FACTOR], assumptions, walls=walls)


def outside_procedure_2008(
    constants: Constants,
    rate: Sequence[Quantity],
    assumptions: Sequence[Assumption] = (),
    since: str = "thickness_date",
) -> Procedure:
    base = wall_loss.base_2008(constants)
    since_coating_yr = years_between(pl.col("coated_on"), pl.col("date")).fill_null(float("inf"))
    bare_yr = smallest(pl.col("age_yr"), since_coating_yr - pl.col("coating_life_yr")).clip(lower_bound=0)
    dated = [
        wall_loss.age(since),
        Quantity("bare_yr", bare_yr, "Years of corrosion", "yr", _bare_in_words),
        Quantity("loss_mm", RATE_MM_YR * pl.col("bare_yr"), "Wall lost", "mm", "{outside_rate_mm_yr} x {bare_yr}"),
    ]
    return Procedure(
        [*rate, *COATING, *base.fixed],
        [*dated, *base.dated, DAMAGE_FACTOR],
        assumptions,
        base.falling_stretch,
        base.walls,
    )


def _bare_in_words(row: Row) -> str:
    if row["coated_on"] is None:
        return "{age_yr}; no coating counts"
    uncoated_yr = years_in_words("coated_on", "date") + " - {coating_life_yr}"
    return f"max(0, min({{age_yr}}, {uncoated_yr})); from the reading, or the coating's end if later"
