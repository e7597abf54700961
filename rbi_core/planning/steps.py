"""The steps from damage factor to risk, due date and action, labelled for an audit trail."""

from collections.abc import Sequence

import polars as pl

from rbi_core.constants import Constants
from rbi_core.damage.mechanism import FAMILIES
from rbi_core.planning.choices import grade_of, total_effort
from rbi_core.planning.risk import COF_CATEGORIES
from rbi_core.planning.targets import DUE_DATES, RISK_TARGETS, misses_target
from rbi_core.workings import Row, Step, Working, figure

POF = "{gff_per_yr} x {fms}"
LIMIT_STEPS = (
    *(
        Step(
            f"{basis}_allowed_df", f"Factor that the {basis} target allows", "", f"{{{target}}} / ({POF} x {{{size}}})"
        )
        for basis, (target, size) in RISK_TARGETS.items()
    ),
    Step("damage_factor_target", "Damage factor target", "", "a setting"),
)
# Why each action is chosen, in the order in which `action.py` tries them.
ACTION_REASONS = {
    "repair_or_replace": "the wall reached t_min on {retirement_date}, and no inspection makes up for that",
    None: "the risk at the plan date is not known",
    "routine": "the factor at the plan date, {plan_df_total}, is within the {allowed_df} allowed",
    "inspect": "the least inspection that holds the {allowed_df} allowed takes the plan-date factor from "
    "{plan_df_total} to {df_after}",
    "reduce_consequence": "the best inspection leaves {lowest_df}: above the {allowed_df} allowed, yet not above 1, "
    "a generic component's factor",
    "mitigate": "{largest_fixed_mechanism}, which no inspection lowers, leaves {fixed_df}: "
    "above the {allowed_df} allowed",
    "inspect_and_reassess": "the best inspection takes the plan-date factor from {plan_df_total} to {lowest_df}, "
    "still above the {allowed_df} allowed",
}


def action_reason(row: Row) -> str:
    """For a row of the plan."""
    if row["action"] == "routine" and row["allowed_df"] is None:
        return "no target limits its damage factor"
    if row["action"] == "inspect" and row["df_after"] == row["plan_df_total"]:
        return "the factor passes the {allowed_df} allowed on {target_date}, but is {plan_df_total} by the plan date"
    return ACTION_REASONS[row["action"]]


def risk_working(plan: pl.DataFrame, fms_source: str, constants: Constants) -> Working:
    """For one row of the plan, as are the workings below."""
    row, bounds = plan.row(0, named=True), constants.table("risk_categories").sort("pof_category")
    pof_bounds, money_bounds = bounds["highest_pof_per_yr"].to_list(), row["financial_category_bounds"]
    size, size_bounds = (
        ("financial_consequence", money_bounds)
        if row["kind"] == "tank_bottom"
        else ("area_m2", bounds["highest_area_m2"].to_list())
    )
    letter = row["cof_category"]
    steps = [
        Step("gff_per_yr", "Generic failure frequency", "per yr", "failure_frequencies.csv, over all four holes"),
        Step("fms", "Management systems factor, FMS", "", fms_source),
        Step(
            "cof_category",
            "Consequence category",
            "",
            _band(size, letter and COF_CATEGORIES.index(letter) + 1, size_bounds),
        ),
    ]
    for when, words in (("", "now"), ("plan_", "at the plan date")):
        pof, category = f"{when}pof_per_yr", f"{when}pof_category"
        steps += [
            Step(pof, f"Probability {words}", "per yr", f"{POF} x {{{when}df_total}}"),
            Step(category, "Its category", "", _band(pof, row[category], pof_bounds)),
            Step(f"{when}risk_level", f"Risk level {words}", "", f"risk_matrix.csv at {{{category}}}{{cof_category}}"),
            Step(f"{when}risk_m2_per_yr", f"Area risk {words}", "m2/yr", f"{{{pof}}} x {{area_m2}}"),
            Step(
                f"{when}financial_risk_per_yr",
                f"Financial risk {words}",
                "per yr",
                f"{{{pof}}} x {{financial_consequence}}",
            ),
            Step(
                f"{when}safety_risk_per_yr",
                f"Safety risk {words}",
                "injuries/yr",
                f"{{{pof}}} x {{safety_consequence}}",
            ),
        ]
    return Working("Risk", plan, _known(steps, row))


def target_working(plan: pl.DataFrame) -> Working:
    row = plan.row(0, named=True)
    limits = _known(LIMIT_STEPS, row)
    least = f"min({', '.join(f'{{{step.column}}}' for step in limits)}); the {{allowed_by}} target"
    steps = [*limits, Step("allowed_df", "Highest factor allowed", "", least)]
    return Working("Targets", plan, _known(steps, row))


def due_working(plan: pl.DataFrame) -> Working:
    row = plan.row(0, named=True)
    dates = ", ".join(f"{why} {{{column}}}" for why, column in DUE_DATES.items() if row[column] is not None)
    if row["cmls_to_verify"]:
        dates = ", ".join(filter(None, (dates, "verify {as_of} (CML {cmls_to_verify})")))
    steps = [
        Step(
            "target_date",
            "Target date",
            "",
            "the first day from {as_of} to {plan_date} with a factor above {allowed_df}",
        ),
        Step("due_date", "Due date", "", f"the earliest of {dates}"),
        Step("due_reason", "Due because of"),
        Step("overdue", "Overdue", "", "if it is due by {as_of}"),
    ]
    return Working("Due date", plan, _known(steps, row))


def choices_working(plan: pl.DataFrame, choices: pl.DataFrame) -> Working:
    """The best of `grade_choices` at each effort, up to that of the best of all."""
    grades = (pl.format(f"{family} {{}}", grade_of(family)) for family in FAMILIES)
    best = (
        choices.with_columns(effort=total_effort(), allowed_df=pl.lit(plan["allowed_df"].item(), pl.Float64))
        .filter(pl.col("lowers_risk") | (pl.col("effort") == 0))
        .sort("effort", "df_total")
        .unique("effort", keep="first", maintain_order=True)
        .select(
            "effort",
            "df_total",
            misses_target().alias("misses"),
            pl.concat_str(grades, separator=", ", ignore_nulls=True).alias("grades"),
        )
    )
    steps = [
        Step(
            f"effort_{effort}",
            f"Best at effort {effort}",
            "",
            f"{grades or 'no inspection'}; {'above' if misses else 'within'} {{allowed_df}}",
        )
        for effort, _, misses, grades in best.rows()
    ]
    totals = (pl.lit(df, pl.Float64).alias(f"effort_{effort}") for effort, df, *_ in best.rows())
    title = "Plan-date factor after an inspection on {planned_date} (a C is an effort of 1, a B 2, an A 3)"
    return Working(title, plan.with_columns(totals), steps)


def action_working(plan: pl.DataFrame) -> Working:
    row = plan.row(0, named=True)
    steps = [Step("action", "Action", "", action_reason(row))]
    if grades := _known([Step(f"{family}_effectiveness", f"{family.capitalize()} grade") for family in FAMILIES], row):
        after = Step(
            "risk_after_m2_per_yr", "Area risk with these grades", "m2/yr", f"{POF} x {{df_after}} x {{area_m2}}"
        )
        steps += [*grades, *_known([after], row)]
    return Working("Action", plan, [*steps, Step("scope", "Scope")])


def _known(steps: Sequence[Step], row: Row) -> list[Step]:
    return [step for step in steps if row[step.column] is not None]


def _band(column: str, category: int | None, bounds: Sequence[float | None] | None) -> str:
    """The bounds between which the value lies. Categories count from 1, and the last has no upper bound."""
    if category is None or bounds is None:
        return ""
    lower, upper = [None, *bounds, None][category - 1 : category + 1]
    sides = (
        f"{side} {figure(bound)}"
        for side, bound in (("above", lower), ("up to", upper))
        if bound not in (None, float("inf"))
    )
    return f"{{{column}}} is {' and '.join(sides)}"
