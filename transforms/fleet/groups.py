"""Inventory groups that may hold less than they should."""

import polars as pl

from rbi_core.doubts import SUSPECT, Doubt, is_blank, is_faulty
from transforms.fleet.filling import register_doubts
from transforms.registry.ids import match_key

GROUP = pl.col("inventory_group")
GROUP_COLUMNS = ("match", "site", "inventory_group", "inventory_mass_kg", "faulty")


def groups_of_one(members: pl.DataFrame) -> pl.DataFrame:
    """A mistyped name makes a group of its own. `members` has `match`, and `site` and the group in one spelling."""
    is_alone = GROUP.is_not_null() & pl.col("site").is_not_null() & (pl.len().over("site", GROUP) == 1)
    message = pl.format(
        "No other component of site {} is in group {}, so nothing else feeds a leak. Check the spelling of both.",
        "site",
        GROUP,
    )
    return register_doubts(members, [Doubt(SUSPECT, "inventory_group", is_alone, message)])


def short_groups(members: pl.DataFrame, rows_read: pl.DataFrame) -> pl.DataFrame:
    """A row with no id, or whose duplicate names another group, adds no mass to the group that it names.

    `members` has the GROUP_COLUMNS of each component, and `rows_read` the id, site and group of each row as it came.
    """
    in_conflict = members.filter(is_faulty("inventory_group"))["match"]
    is_left_out = pl.col("component_id").is_null()
    if not in_conflict.is_empty():
        is_left_out |= match_key(pl.col("component_id")).is_in(in_conflict.implode())
    place = pl.struct(match_key(pl.col("site").fill_null("default")), match_key(GROUP))
    places = rows_read.filter(is_left_out, GROUP.is_not_null()).select(place)
    is_short = pl.lit(False) if places.is_empty() else place.is_in(places.to_series().implode())
    message = pl.format(
        "A row that names group {} is in error and adds no mass, so the inventory may be too low. Mend that row.", GROUP
    )
    return register_doubts(
        members, [Doubt(SUSPECT, "inventory_group", is_short & is_blank("inventory_mass_kg"), message)]
    )
