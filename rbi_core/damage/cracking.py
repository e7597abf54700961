"""What the cracking mechanisms share: all but the way to their susceptibility.

Units: years. The severity index and the factor have none.
Source: API RP 581 (2016) Part 2, by way of api581-engine alone. The cap of 5,000 is from its later addenda.
Manual: docs/method/damage.md#cracking
"""

from collections.abc import Sequence
from dataclasses import replace

import polars as pl

from rbi_core.constants import Constants
from rbi_core.damage import credit
from rbi_core.damage.coating import COATING, coating_credit
from rbi_core.damage.mechanism import Assumption, Procedure, Quantity
from rbi_core.damage.rules import factor, first_match
from rbi_core.damage.service import HOTTEST_C
from rbi_core.damage.susceptibility import given_or, is_derived
from rbi_core.dates import years_between
from rbi_core.tables import look_up
from rbi_core.workings import years_in_words

HIGHEST_DF = 5000.0
AGE_EXPONENT = 1.1
STEEL_SCHEME = pl.lit("steel_cracking")
ALLOY_SCHEME = pl.lit("alloy_cracking")

WATER_PH = Assumption("water_ph", 9.5)
HARDNESS = Assumption("hardness_hb", 240.0)
STEEL_SULFUR = Assumption("steel_sulfur_pct", 0.02, matters=~pl.col("seamless"))


def by_rules(constants: Constants, name: str, **inputs: pl.Expr) -> pl.Expr:
    """The susceptibility that a rule table gives."""
    return first_match(constants.table(f"damage/{name}"), "susceptibility", max_temperature_c=HOTTEST_C, **inputs)


def cracking_procedure(
    constants: Constants,
    name: str,
    derived: pl.Expr,
    basis: str,
    *,
    steps: Sequence[Quantity] = (),
    assumptions: Sequence[Assumption] = (),
    monitored: bool = False,
    coated: bool = False,
) -> Procedure:
    """`derived` is the susceptibility unless one is given, `basis` says what it rests on, and `steps` lead to it.

    Hydrogen monitoring earns credit if `monitored`, and an outside coating if `coated`.
    """
    indices = constants.table("damage/severity_index").filter(pl.col("mechanism") == name).drop("mechanism")
    monitoring = factor(constants, "hydrogen_monitoring") if monitored else pl.lit(1.0)
    fixed = [
        *steps,
        *given_or(name, derived, basis),
        Quantity(
            "severity_index",
            first_match(indices, "severity_index"),
            "Severity index",
            "",
            "severity_index.csv for {susceptibility}",
        ),
        credit.EQUIVALENT_INSPECTIONS,
        *credit.for_each_plan("base_df", lambda counts: _base(constants, counts)),
        Quantity("sound_on", pl.coalesce("last_c_or_better", "in_service_date")),
        Quantity("is_immune", pl.col("susceptibility") == "none"),
        Quantity(
            "monitoring_factor",
            monitoring,
            "Credit for hydrogen monitoring" if monitored else "",
            "",
            "factors.csv for {hydrogen_monitoring}" if monitored else "",
            idle_at=1,
        ),
        *(COATING if coated else ()),
    ]
    assumed = [replace(each, matters=each.matters & is_derived(name)) for each in assumptions]
    return Procedure(fixed, _ageing(coated), assumed)


def _base(constants: Constants, counts: credit.Counts) -> pl.Expr:
    return look_up(
        constants.table("damage/cracking_base_df"),
        "df",
        severity_index=pl.col("severity_index"),
        grade=credit.best_grade(counts),
        count=credit.equivalent_count(counts),
    )


def _ageing(coated: bool) -> list[Quantity]:
    # A planned inspection is taken to find no cracks.
    start = pl.when(credit.PLANNED > 0).then("planned_date").otherwise("sound_on")
    span_yr = years_between(pl.col("age_start"), pl.col("date")).clip(lower_bound=0)
    age_yr = pl.col("span_yr") - pl.col("credit_yr") if coated else pl.col("span_yr")
    aged = pl.col("base_df") * age_yr.clip(lower_bound=1) ** AGE_EXPONENT / pl.col("monitoring_factor")
    age_in_words = "{span_yr} - {credit_yr}" if coated else "{span_yr}"
    aged_in_words = f"min(5000, {{base_df}} x max({age_in_words}, 1)^1.1 / {{monitoring_factor}})"
    look_up_in_words = "cracking_base_df.csv at index {severity_index} and {equivalent_inspections}"
    return [
        Quantity("age_start", start),
        Quantity(
            "span_yr",
            span_yr,
            "Time since it was known to be sound",
            "yr",
            f"max(0, {years_in_words('age_start', 'date')})",
        ),
        *(coating_credit("age_start", "span_yr") if coated else ()),
        Quantity(
            "base_df",
            credit.as_planned("base_df"),
            "Base damage factor",
            equation=lambda row: look_up_in_words + credit.planned_in_words(row),
        ),
        Quantity(
            "df",
            pl.when("is_immune").then(0.0).otherwise(aged.clip(upper_bound=HIGHEST_DF)),
            "Damage factor",
            equation=lambda row: "the susceptibility is none" if row["is_immune"] else aged_in_words,
        ),
    ]
