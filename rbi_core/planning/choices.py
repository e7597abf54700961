"""Every choice of grades for the three families of inspection, and the damage factor that each would leave.

Units: none. Effort counts 1, 2 and 3 for grades C, B and A.
Source: our own rules.
Manual: docs/method/plan.md#what-to-do
"""

from itertools import product

import polars as pl

from rbi_core.damage import DamageModel
from rbi_core.damage.mechanism import FAMILIES
from rbi_core.damage.total import total_damage_factor
from rbi_core.planning.risk import relatively_above

# A grade's place is its effort.
GRADES = (None, "C", "B", "A")
FIXED_FACTORS = ("df_htha", "df_brittle", "df_fatigue")
NO_GRADE = "-"
HAS_GRADE = pl.any_horizontal(pl.col(f"{family}_effectiveness").is_not_null() for family in FAMILIES)

ALL_CHOICES = pl.DataFrame(
    list(product(range(len(GRADES)), repeat=len(FAMILIES))),
    schema={f"{family}_effort": pl.UInt8 for family in FAMILIES},
    orient="row",
)


def grade_of(family: str) -> pl.Expr:
    return pl.lit(pl.Series(GRADES, dtype=pl.String)).gather(pl.col(f"{family}_effort"))


def total_effort() -> pl.Expr:
    return pl.sum_horizontal(f"{family}_effort" for family in FAMILIES)


def grade_choices(components: pl.DataFrame, damage: DamageModel) -> pl.DataFrame:
    """One row per component and choice: the three efforts, and `df_total` at the plan date.

    A family's factor depends on its own grade alone, so three evaluations serve all 64 choices. `lowers_risk` marks
    the choices that lower the total, and would not lower it as far without any one of their grades.
    """
    factors = _family_factors(components, damage)
    applies = components.select(pl.col(f"{family}_scheme").is_not_null().alias(family) for family in FAMILIES)
    possible = applies.unique().join(ALL_CHOICES, how="cross", maintain_order="left_right")
    possible = possible.filter(pl.col(family) | (pl.col(f"{family}_effort") == 0) for family in FAMILIES)
    choices = applies.with_row_index("row").join(possible, on=FAMILIES, maintain_order="left_right").drop(FAMILIES)

    row = choices["row"]
    uninspected = components.select(
        "component_key",
        pl.col("thinning_type", "edition").cast(pl.Categorical),
        *(pl.col(f"plan_{factor}").alias(factor) for factor in FIXED_FACTORS),
        *(pl.col(f"plan_df_{family}").alias(f"df_{family}") for family in FAMILIES),
        "plan_df_total",
    )[row]
    inspected = uninspected.with_columns(
        factors[f"df_{family}"].gather(choices[f"{family}_effort"].cast(pl.UInt32) * components.height + row)
        for family in FAMILIES
    )
    total = total_damage_factor(may_be_2008=(components["edition"] == "2008").any())
    variants = {"df_total": inspected} | {
        f"without_{family}": inspected.with_columns(uninspected[f"df_{family}"]) for family in FAMILIES
    }
    totals = choices.with_columns(
        *uninspected.select("component_key", "plan_df_total"),
        *(variant.select(total.alias(name)).to_series() for name, variant in variants.items()),
    )
    df_total = pl.col("df_total")
    each_grade_counts = pl.all_horizontal(
        (pl.col(f"{family}_effort") == 0) | relatively_above(pl.col(f"without_{family}"), df_total)
        for family in FAMILIES
    )
    return totals.select(
        "component_key",
        *ALL_CHOICES.columns,
        "df_total",
        lowers_risk=relatively_above(pl.col("plan_df_total"), df_total) & each_grade_counts,
    )


def _family_factors(components: pl.DataFrame, damage: DamageModel) -> pl.DataFrame:
    """Each family's plan-date factor: all the components with no inspection, then all with a C, a B and an A."""
    columns = [f"df_{family}" for family in FAMILIES]
    days = components.select("component_key", "planned_date", date="plan_date")
    graded = pl.concat(
        days.with_columns(pl.lit(grade).alias(f"{family}_grade") for family in FAMILIES) for grade in GRADES[1:]
    )
    uninspected = components.select(pl.col(f"plan_{column}").alias(column) for column in columns)
    return pl.concat([uninspected, damage.at(graded).select(columns)]).rechunk()


def option_lists(choices: pl.DataFrame, components: pl.DataFrame) -> pl.DataFrame:
    """One row per component, listing the choices that lower its risk. "A-C" is thinning at A and cracking at C."""
    codes = ALL_CHOICES.select(pl.concat_str(grade_of(family).fill_null(NO_GRADE) for family in FAMILIES)).to_series()
    place = pl.sum_horizontal(
        pl.col(f"{family}_effort") * len(GRADES) ** power for power, family in enumerate(reversed(FAMILIES))
    )
    lists = (
        choices.filter("lowers_risk")
        .select("component_key", grades=pl.lit(codes).gather(place), df_totals="df_total")
        .group_by("component_key", maintain_order=True)
        .agg("grades", "df_totals")
    )
    return (
        components.filter(pl.col("plan_risk_m2_per_yr") > 0)
        .select("component_key", "planned_date", *(f"{family}_scheme" for family in FAMILIES))
        .join(lists, on="component_key", maintain_order="left")
    )
