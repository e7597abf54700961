"""A member whose group or site is mistyped takes its mass from the others, whose own rows are right."""

import polars as pl

from rbi_core.doubts import SUSPECT, Doubt, is_blank
from transforms.fleet.filling import register_doubts
from transforms.fleet.unregistered import LOOK_ALIKE_CHARACTERS

PLACE = ("site", "inventory_group")
# Names are often told apart by a number, or by a letter or two. Only a longer word is taken to be misspelt.
SHORTEST_WORD = 4
NAME = pl.col("name")


def similar_groups(members: pl.DataFrame) -> pl.DataFrame:
    """`members` has `match`, `inventory_mass_kg`, `faulty`, and `site` and the group in one spelling."""
    groups = members.drop_nulls(PLACE).group_by(PLACE).len("size")
    groups = groups.with_columns(name=pl.concat_str(PLACE, separator=" in ").str.to_lowercase())
    shared, alone = groups.filter(pl.col("size") > 1), groups.filter(size=1)
    pairs = [_pairs(shared.with_columns(look=_unpunctuated(NAME)), groups.with_columns(look=_unpunctuated(NAME)))]
    if not alone.is_empty():
        group = _unpunctuated(pl.col("inventory_group").str.to_lowercase())
        pairs += [
            _pairs(_looks(_numbered_like(shared, alone)), _looks(_numbered_like(alone, shared))),
            _pairs(shared.with_columns(look=group), alone.filter(site="default").with_columns(look=group)),
        ]
    strays = pl.concat(pairs).sort(pl.all()).unique(PLACE, keep="first")
    message = pl.format(
        "Group {} of site {} looks like a slip for this component's group, to which it adds no mass. "
        "The inventory may be too low: check the spelling of both.",
        "inventory_group_stray",
        "site_stray",
    )
    is_short = pl.col("site_stray").is_not_null() & is_blank("inventory_mass_kg")
    members = members.join(strays, on=PLACE, maintain_order="left")
    return register_doubts(members, [Doubt(SUSPECT, "inventory_group", is_short, message)])


def _pairs(groups: pl.DataFrame, strays: pl.DataFrame) -> pl.DataFrame:
    pairs = groups.join(strays, on="look", suffix="_stray").filter(pl.col("name_stray") != NAME)
    return pairs.select(*PLACE, "site_stray", "inventory_group_stray")


def _unpunctuated(name: pl.Expr) -> pl.Expr:
    """A mark between digits stays, since 1-11 is not 11-1."""
    return name.str.replace_all(r"(\d)[^\p{L}\p{N}]+(\d)", "${1}\0${2}").str.replace_all(r"[^\p{L}\p{N}\x00]", "")


def _numbered_like(groups: pl.DataFrame, others: pl.DataFrame) -> pl.DataFrame:
    """Most groups of a fleet differ in a digit that no letter looks like, and need no closer look."""
    digits = NAME.str.replace_all("[^2-9]", "")
    return groups.filter(digits.is_in(others.select(digits).to_series().implode()))


def _looks(groups: pl.DataFrame) -> pl.DataFrame:
    """Each name whole, and less each letter of its words in turn. Names that are one slip apart share a `look`."""
    at = pl.col("at")
    cut = groups.with_columns(at=pl.int_ranges(NAME.str.len_chars())).explode("at")
    before, after = (NAME.str.head(at).str.extract(r"(\p{L}*)$"), NAME.str.slice(at).str.extract(r"^(\p{L}+)"))
    cut = cut.filter(before.str.len_chars() + after.str.len_chars() >= SHORTEST_WORD)
    looks = pl.concat(
        [groups.with_columns(look=NAME), cut.with_columns(look=NAME.str.head(at) + NAME.str.slice(at + 1)).drop("at")]
    )
    return looks.with_columns(_unpunctuated(pl.col("look")).str.replace_many(LOOK_ALIKE_CHARACTERS))
