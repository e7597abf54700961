"""Mechanical fatigue of vibrating pipe.

Units: weeks of shaking. A damage factor has none.
Source: API RP 581 (2016) Part 2, by way of published papers and api581-engine.
Manual: docs/method/damage.md#mechanisms-that-neither-age-nor-inspection-changes
"""

import math

import polars as pl

from rbi_core.arithmetic import largest
from rbi_core.constants import Constants
from rbi_core.damage.mechanism import Assumption, Condition, Mechanism, Procedure, Quantity
from rbi_core.damage.rules import factor, product_in_words
from rbi_core.doubts import or_default

# Any one sign makes it apply; a blank one then stands for this.
SIGNS: dict[str, float | str] = {"fatigue_failures": 0, "shaking": "none", "cyclic_source": "none"}
ADJUSTMENTS = ("fatigue_fix", "fittings", "poor_supports", "joint_type", "small_branch")
ASSUMPTIONS = (
    Assumption("shaking_weeks", 0, matters=pl.col("shaking") != "none"),
    Assumption("fittings", 11),
    Assumption("joint_type", "threaded"),
    Assumption("small_branch", True),
)


def conditions(_: Constants) -> list[Condition]:
    vibrates = pl.any_horizontal(pl.col(sign) != absent for sign, absent in SIGNS.items())
    return [
        Condition(pl.col("kind") == "pipe", ("component_type",), "component_type is not a pipe"),
        Condition(vibrates, tuple(SIGNS), "fatigue_failures is 0, and shaking and cyclic_source are none"),
    ]


def procedure(constants: Constants) -> Procedure:
    failures, shaking, source = (factor(constants, sign, or_default(sign, absent)) for sign, absent in SIGNS.items())
    adjustment = math.prod((factor(constants, column) for column in ADJUSTMENTS), start=pl.lit(1.0))
    base = largest(pl.col("failures_df"), pl.col("shaking_df"), pl.col("source_df"))
    shaking_in_words = product_in_words(constants, "shaking", "shaking_weeks")
    fixed = [
        Quantity(
            "failures_df",
            failures,
            "For past failures",
            equation="factors.csv for failures: {fatigue_failures}",
            idle_at=0,
        ),
        Quantity(
            "shaking_df",
            shaking * factor(constants, "shaking_weeks"),
            "For shaking",
            equation=lambda row: shaking_in_words({**row, "shaking": row["shaking"] or SIGNS["shaking"]}),
        ),
        Quantity("source_df", source, "For a cyclic source", equation="factors.csv for {cyclic_source}", idle_at=0),
        Quantity(
            "adjustment",
            adjustment,
            "Factor for the pipework",
            equation=product_in_words(constants, *ADJUSTMENTS),
        ),
        Quantity(
            "df",
            base * pl.col("adjustment"),
            "Damage factor",
            equation="max({failures_df}, {shaking_df}, {source_df}) x {adjustment}",
        ),
    ]
    return Procedure(fixed, assumptions=ASSUMPTIONS)


MECHANISM = Mechanism("fatigue", "Piping fatigue", "fatigue", conditions, procedure)
