"""How often a part leaks, by the size of the hole.

Units: mm, and leaks a year; for pipe, a metre and year.
Source: one second-hand table, whose rows are marked in leak_functions.csv.
Manual: docs/method/fire.md#leak-frequency
"""

import polars as pl

from rbi_core.constants import Constants
from rbi_core.safety.limits import rounded

PART_TYPE = pl.col("part_type")


def hole_classes(constants: Constants) -> pl.DataFrame:
    """Smallest first, numbered from 0 in `hole_number`."""
    return constants.table("fire/hole_classes").drop("evidence").sort("to_mm").with_row_index("hole_number")


def class_number(size_mm: pl.Expr, classes: pl.DataFrame) -> pl.Expr:
    """The first class whose upper end the size does not exceed. The last takes larger sizes, and unknown ones."""
    passed = [(rounded(size_mm) > to_mm).fill_null(True) for to_mm in classes["to_mm"][:-1]]
    return pl.sum_horizontal(pl.lit(0), *passed)


def wider_than_per_yr(hole_mm: pl.Expr) -> pl.Expr:
    """F(d) = C (1 + a D^n) d^m + rupture, for one part or one metre of pipe of diameter D.

    Published: 283 m of 200 mm pipe get 0.00789 holes of 1 to 3 mm a year.

    >>> pipe = Constants().table("fire/leak_functions").filter(part_type="pipe").with_columns(diameter_mm=200.0)
    >>> round(pipe.select(283 * (wider_than_per_yr(pl.lit(1)) - wider_than_per_yr(pl.lit(3)))).item(), 5)
    0.00789
    """
    size_term = 1 + pl.col("a") * pl.col("diameter_mm").pow("n")
    return pl.col("c_per_yr") * size_term * hole_mm.cast(pl.Float64).pow("m") + pl.col("rupture_per_yr")


def generic_frequencies(parts: pl.DataFrame, constants: Constants) -> pl.DataFrame:
    """A row for each sound part and hole class with a `generic_per_yr` above 0.

    An `other` part has its own frequency, or its tree's, in `frequency_per_yr`.
    """
    classes = hole_classes(constants)
    functions = constants.table("fire/leak_functions").select("part_type", "c_per_yr", "a", "n", "m", "rupture_per_yr")
    size_mm = pl.when(PART_TYPE == "other").then("hole_mm").otherwise("diameter_mm")
    hole, own_class = pl.col("hole_number"), pl.col("own_class")
    each_per_yr = (
        pl.when(PART_TYPE == "tank")
        .then("tank_per_yr")
        .when(PART_TYPE == "other")
        .then(pl.when(hole == own_class).then("frequency_per_yr"))
        .when(hole < own_class)
        .then(wider_than_per_yr(pl.col("from_mm")) - wider_than_per_yr(pl.col("to_mm")))
        # The part's own class keeps the ruptures.
        .when(hole == own_class)
        .then(wider_than_per_yr(pl.col("from_mm")))
    )
    extent = pl.col("count") * pl.col("time_fraction") * pl.when(PART_TYPE == "pipe").then("length_m").otherwise(1)
    return (
        parts.with_columns(own_class=class_number(size_mm, classes))
        .join(functions, on="part_type", how="left", maintain_order="left")
        .join(classes, how="cross", maintain_order="left_right")
        .with_columns(generic_per_yr=each_per_yr * extent)
        .filter(pl.col("generic_per_yr") > 0)
        .select(*parts.drop("frequency_per_yr").columns, "hole_number", "hole_class", "generic_per_yr")
    )


def modifier() -> pl.Expr:
    """FMS x total damage factor. With no total, what is known may raise the generic frequency but not lower it."""
    fms = pl.col("fms")
    return pl.coalesce(fms * pl.col("df_total"), pl.max_horizontal(1.0, fms * pl.col("largest_df")))
