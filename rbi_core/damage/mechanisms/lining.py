"""Failure of a lining. While it is sound, the wall behind it does not thin.

Units: years. A damage factor has none.
Source: API RP 581 (2016) Part 2, by way of api581-engine alone.
Manual: docs/method/damage.md#thinning
"""

import polars as pl

from rbi_core.constants import Constants
from rbi_core.damage import service
from rbi_core.damage.curves import Curves
from rbi_core.damage.mechanism import Assumption, Condition, Mechanism, Procedure, Quantity
from rbi_core.damage.rules import factor, product_in_words
from rbi_core.dates import years_between
from rbi_core.doubts import is_faulty
from rbi_core.workings import years_in_words

CONDITION = Assumption("lining_condition", "poor")


def conditions(_: Constants) -> list[Condition]:
    return [service.other_than_none("lining")]


def procedure(constants: Constants) -> Procedure:
    curves = Curves(constants.table("damage/lining_df"), "age_yr", "df", ["lining"])
    given = pl.when(pl.col("lining_date") <= pl.col("as_of")).then("lining_date")
    installed = pl.when(~is_faulty("lining_date")).then(pl.coalesce(given, "in_service_date"))
    # An organic lining ages whatever an inspection finds.
    is_reset = ~pl.col("lining").str.starts_with("organic_") & (pl.col("last_b_or_better") > installed)
    age_yr = years_between(pl.col("age_start"), pl.col("date")).clip(lower_bound=0)
    fixed = [
        Quantity("curve", curves.number(pl.col("lining"))),
        Quantity("age_start", pl.when(is_reset).then("last_b_or_better").otherwise(installed)),
        Quantity(
            "adjustment",
            factor(constants, "lining_condition") * factor(constants, "lining_monitored"),
            "Factor for condition and monitoring",
            equation=product_in_words(constants, "lining_condition", "lining_monitored"),
        ),
    ]
    dated = [
        Quantity("age_yr", age_yr, "Age of the lining", "yr", f"max(0, {years_in_words('age_start', 'date')})"),
        Quantity(
            "base_df",
            curves.at(pl.col("age_yr"), pl.col("curve")),
            "Base damage factor",
            equation="lining_df.csv for {lining} at {age_yr} yr",
        ),
        Quantity("df", pl.col("base_df") * pl.col("adjustment"), "Damage factor", equation="{base_df} x {adjustment}"),
    ]
    return Procedure(fixed, dated, [CONDITION], curves.falling_stretch("age_yr", pl.col("curve")))


MECHANISM = Mechanism("lining", "Lining", "lining", conditions, procedure, scheme=pl.lit("lining"))
