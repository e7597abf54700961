"""How the factors of the mechanisms add up.

Units: none.
Source: API RP 581 (2016) Part 2, by way of published papers and api581-engine. The 2008 total is from one paper.
Manual: docs/method/damage.md#the-total
"""

from collections.abc import Mapping

import polars as pl

from rbi_core.arithmetic import either, largest, smallest
from rbi_core.damage.compare import above
from rbi_core.damage.mechanism import Group
from rbi_core.damage.service import EXPOSED, IS_2008

PARTS = ("df_thinning", "df_external", "df_cracking", "df_htha", "df_brittle", "df_fatigue")

# The operating temperature decides the weather's damage, and might have been above the given maximum.
_needs_temperature = pl.all_horizontal(each.holds for each in EXPOSED) | pl.col("max_temperature_c").is_not_null()
HAS_TOTAL = pl.col("operating_temperature_c").is_not_null() | ~_needs_temperature


def value_if_absent(group: Group) -> float:
    """What a group counts as where none of its mechanisms applies. A missing lining must not cap the thinning."""
    return float("inf") if group == "lining" else 0.0


def parts(groups: Mapping[Group, pl.Expr]) -> list[pl.Expr]:
    """The PARTS, from the largest factor of each group that any component has."""

    def of(group: Group) -> pl.Expr:
        return groups.get(group, pl.lit(0.0))

    thinning = smallest(of("thinning"), of("lining")) if "lining" in groups else of("thinning")
    brittle = largest(_if_above_1(of("brittle")) + _if_above_1(of("temper")), _if_above_1(of("embrittlement")))
    values = (thinning, of("external"), of("cracking"), of("htha"), brittle, of("fatigue"))
    return [value.alias(name) for name, value in zip(PARTS, values, strict=True)]


def part_of(df: str) -> pl.Expr:
    """For rows of `component_key` and `group`: the factor, or for brittle and temper, the sum that they count as."""
    adds_up = pl.col("group").is_in(["brittle", "temper"])
    added = pl.when(adds_up).then(_if_above_1(pl.col(df))).sum().over("component_key")
    return pl.when(adds_up).then(added).otherwise(df)


def total_damage_factor(may_be_2008: bool = True) -> pl.Expr:
    """`df_total`, from the PARTS, `thinning_type` and `edition`."""
    value = _added(*map(pl.col, PARTS))
    if may_be_2008:
        value_2008 = _added(*(_if_above_1(pl.col(part)) for part in PARTS)).clip(lower_bound=1)
        value = pl.when(IS_2008).then(value_2008).otherwise(value)
    return value.alias("df_total")


def _added(thinning: pl.Expr, external: pl.Expr, *others: pl.Expr) -> pl.Expr:
    # Local thinning is unlikely to lie where the outside corrodes, so the two do not add.
    return sum(others, either(pl.col("thinning_type") == "local", largest(thinning, external), thinning + external))


def _if_above_1(df: pl.Expr) -> pl.Expr:
    return df * above(df, 1).cast(pl.Float64)
