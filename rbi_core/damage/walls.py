"""A wall-loss factor is the largest over a component's CMLs. These are the CMLs that it must be worked out for."""

from collections.abc import Sequence

import polars as pl

from rbi_core.thickness.cmls import OTHER_WALLS, WALL_COLUMNS

# Each round drops the walls that one wall outdoes. Later rounds drop too few to be worth their time.
ROUNDS = 3


def with_candidate_walls(rows: pl.DataFrame, severity: Sequence[pl.Expr], may_drop: pl.Expr) -> pl.DataFrame:
    """Each component's row, then a copy of it for every other wall that could give a larger factor.

    `severity` are measures of a wall such that one which is at least as high in all of them has at least the factor of
    the other, on every date and after any inspection. That must hold wherever the other wall meets `may_drop`.
    """
    counts = rows[OTHER_WALLS].list.len().fill_null(0)
    components = rows.drop(OTHER_WALLS).with_columns(is_governing=True)
    if counts.sum() == 0:
        return components
    own = [name for name in WALL_COLUMNS if name in rows.columns]
    others = rows.select(OTHER_WALLS).with_row_index("row").filter(counts > 0).explode(OTHER_WALLS).unnest(OTHER_WALLS)
    walls = pl.concat(
        [
            components.select(*own, "is_governing").with_row_index("row"),
            others.select("row", *own, is_governing=False),
        ]
    ).sort("row", maintain_order=True)
    shared = components.drop(*own, "is_governing")
    if severity:
        read = {name for measure in (*severity, may_drop) for name in measure.meta.root_names()}
        known = walls.hstack(shared.select(name for name in shared.columns if name in read)[walls["row"]])
        walls = walls[_not_outdone(known, severity, may_drop)]
    return shared[walls["row"]].hstack(walls.drop("row"))


def _not_outdone(walls: pl.DataFrame, severity: Sequence[pl.Expr], may_drop: pl.Expr) -> pl.Series:
    """The places of the walls to keep. The governing one always is, and of two equal ones the first."""
    names = [f"measure_{number}" for number in range(len(severity))]
    measured = walls.select(
        "row",
        *(measure.alias(name) for name, measure in zip(names, severity, strict=True)),
        may_drop=may_drop & ~pl.col("is_governing"),
    ).with_row_index("place")
    is_comparable = pl.all_horizontal(pl.col(names).is_not_null())
    kept, waiting = [measured.filter(~is_comparable)["place"]], measured.filter(is_comparable)
    for turn in range(ROUNDS):
        leader = pl.col("place").get(pl.col(names[turn % len(names)]).arg_max())
        leaders = waiting.group_by(pl.col("row").set_sorted(), maintain_order=True).agg(leader)
        rivals = measured.select("place", *names)[leaders["place"]][waiting["row"].rle_id()]
        is_outdone = pl.all_horizontal(pl.col(name) <= rivals[name] for name in names) & pl.col("may_drop")
        kept.append(leaders["place"])
        waiting = waiting.filter(~is_outdone.fill_null(False), pl.col("place") != rivals["place"])
    return pl.concat([*kept, waiting["place"]]).sort()
