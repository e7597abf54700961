"""The fluid that can reach a leak.

Units: kg.
Source: API RP 581 (2016) Level 1, by way of published papers and api581-engine. The rule for an unknown member of a
    group is ours.
Manual: docs/method/consequence.md#vessels-and-pipes
"""

import math

import polars as pl

from rbi_core.arithmetic import largest
from rbi_core.doubts import is_faulty
from rbi_core.kinds import IS_TANK


def group_masses(components: pl.DataFrame) -> pl.Series:
    """`group_mass_kg` of each member of a group; infinite, so no limit, if a member's mass or site is unknown."""
    mass = pl.col("component_mass_kg")
    members = (
        components.select("kind", "site", "inventory_group", mass)
        .with_row_index("row")
        .filter(pl.col("inventory_group").is_not_null(), ~IS_TANK.fill_null(False))
        .with_columns(mass.fill_null(math.inf))
    )
    # A running sum of the sorted masses gives the same last bit in any row order.
    total = mass.cum_sum().last().over("site", "inventory_group")
    has_stray_member = pl.col("site").is_null().any().over("inventory_group")
    masses = members.sort(mass).select("row", kg=pl.when(has_stray_member).then(math.inf).otherwise(total)).sort("row")
    unknown = pl.repeat(None, components.height, dtype=pl.Float64, eager=True)
    return unknown.scatter(masses["row"], masses["kg"]).alias("group_mass_kg")


def with_inventory(components: pl.DataFrame) -> pl.DataFrame:
    """Adds `inventory_kg`: the mass given, else the group's, else the component's; never less than the component's."""
    given, own = pl.col("inventory_mass_kg"), pl.col("component_mass_kg")
    unknown = given.is_null() & is_faulty("inventory_mass_kg", "inventory_group")
    if "group_mass_kg" not in components.columns:
        components = components.with_columns(group_masses(components))
    return components.with_columns(
        inventory_kg=pl.when(~unknown).then(largest(pl.coalesce(given, "group_mass_kg", own), own))
    )
