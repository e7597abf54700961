"""The credit for past inspections, and for a planned one.

Units: none.
Source: API RP 581 (2016) Part 2, at second hand.
Manual: docs/method/damage.md#cracking
"""

from collections.abc import Callable, Mapping

import polars as pl

from rbi_core.damage.mechanism import Quantity
from rbi_core.workings import Row

# Best first. Grade E earns nothing.
GRADES = ("A", "B", "C", "D")
# A query's `planned` column is a position in this list.
PLANNED_GRADES = (None, "C", "B", "A")
PLANNED = pl.col("planned")
MOST_INSPECTIONS = 6

Counts = Mapping[str, pl.Expr]
COUNTS: Counts = {grade: pl.col(f"count_{grade}") for grade in GRADES}
COUNTS_IN_WORDS = ", ".join(f"{{count_{grade}}} {grade}" for grade in GRADES)
INSPECTIONS = Quantity(
    "inspections", pl.sum_horizontal(COUNTS.values()), "Inspections that earn credit", "", COUNTS_IN_WORDS
)


def summarise_inspections(inspections: pl.DataFrame, mechanism: str) -> pl.LazyFrame:
    """For each component: `count_A` to `count_D`, `last_b_or_better` and `last_c_or_better`."""
    counts = [(pl.col("effectiveness") == grade).cast(pl.Int32).alias(f"count_{grade}") for grade in GRADES]
    b_or_better = COUNTS["A"] + COUNTS["B"]
    return (
        inspections.lazy()
        .filter(pl.col("mechanism") == mechanism)
        .select("component_key", "date", *counts)
        .with_columns(
            last_b_or_better=pl.when(b_or_better > 0).then("date"),
            last_c_or_better=pl.when(b_or_better + COUNTS["C"] > 0).then("date"),
        )
        .group_by("component_key")
        .agg(*(count.sum() for count in COUNTS.values()), pl.col("last_b_or_better", "last_c_or_better").max())
    )


def best_grade(counts: Counts) -> pl.Expr:
    return pl.coalesce(*(pl.when(counts[grade] > 0).then(pl.lit(grade)) for grade in GRADES), pl.lit("E"))


def equivalent_count(counts: Counts) -> pl.Expr:
    """The number of inspections at the best grade, where each whole pair of a lower one counts as one of the next.

    Calculated independently: two Bs and two Cs are three Bs.

    >>> pl.select(equivalent_count({"A": pl.lit(0), "B": pl.lit(2), "C": pl.lit(2), "D": pl.lit(0)})).item()
    3
    """
    as_c = counts["C"] + counts["D"] // 2
    as_b = counts["B"] + as_c // 2
    as_a = counts["A"] + as_b // 2
    held = (pl.when(counts[grade] > 0).then(count) for grade, count in zip("ABC", (as_a, as_b, as_c), strict=True))
    return pl.coalesce(*held, counts["D"]).clip(upper_bound=MOST_INSPECTIONS)


EQUIVALENT_INSPECTIONS = Quantity(
    "equivalent_inspections",
    pl.concat_str(equivalent_count(COUNTS), best_grade(COUNTS)),
    "Equivalent inspections",
    equation=COUNTS_IN_WORDS,
)


def for_each_plan(column: str, from_counts: Callable[[Counts], pl.Expr]) -> list[Quantity]:
    """Fixed quantities for the history as it is, and with one more inspection of each grade that can be planned."""
    return [
        Quantity(f"{column}_{number}", from_counts({grade: COUNTS[grade] + int(grade == added) for grade in GRADES}))
        for number, added in enumerate(PLANNED_GRADES)
    ]


def planned_in_words(row: Row) -> str:
    grade = PLANNED_GRADES[row["planned"]]
    return f" plus the planned {grade}" if grade else ""


def as_planned(column: str) -> pl.Expr:
    """The one of `for_each_plan` that a query asks for."""
    value = pl.col(f"{column}_0")
    for number in range(1, len(PLANNED_GRADES)):
        value = pl.when(PLANNED.eq(number)).then(f"{column}_{number}").otherwise(value)
    return value
