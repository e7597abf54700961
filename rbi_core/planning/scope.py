"""The plan as instructions for an inspector."""

import polars as pl

from rbi_core.constants import Constants
from rbi_core.damage.mechanism import FAMILIES
from rbi_core.planning.choices import HAS_GRADE


def grade_wording(constants: Constants) -> pl.DataFrame:
    """The sentence of each scheme's first method at each grade."""
    table = constants.table("damage/effectiveness")
    return table.unique(["scheme", "grade"], keep="first", maintain_order=True).select("scheme", "grade", "wording")


def with_scope(plans: pl.DataFrame, constants: Constants) -> pl.DataFrame:
    wording = {f"{scheme} {grade}": text for scheme, grade, text in grade_wording(constants).iter_rows()}
    sentences = [
        _repair(),
        _verification(),
        pl.format("Repair the cracks that were left ({}), or assess their fitness for service.", "open_cracks"),
        *(_inspection(family, wording) for family in FAMILIES),
        _advice(),
        _code_reading(),
    ]
    return plans.with_columns(scope=pl.concat_str(*sentences, _unscreened(), separator=" ", ignore_nulls=True))


def _repair() -> pl.Expr:
    return (
        pl.when("retired")
        .then(pl.format("Repair or replace now: the retirement date was {}.", "retirement_date"))
        .when("repair_by_plan_date")
        .then(pl.format("Repair or replace by {}, when the wall reaches t_min.", "retirement_date"))
    )


def _verification() -> pl.Expr:
    return pl.format(
        "Verify the wall at CML {} now: a reading puts it in doubt, so the risk may be higher than is shown.",
        "cmls_to_verify",
    )


def _inspection(family: str, wording: dict[str, str]) -> pl.Expr:
    grade = pl.col(f"{family}_effectiveness")
    sentence = pl.format("{} {}", f"{family}_scheme", grade).replace_strict(
        wording, default="Inspect to that grade", return_dtype=pl.String
    )
    return pl.format(f"{family.capitalize()}, grade {{}}: {{}}.", grade, sentence)


def _advice() -> pl.Expr:
    action = pl.col("action")
    plain = {
        "routine": "The risk stays within its targets until the plan date.",
        "reduce_consequence": "No inspection meets the target, as the damage factor is already low: reduce the "
        "consequence, by detection, isolation, mitigation or a smaller inventory.",
        "inspect_and_reassess": "Then reassess with what is found: no inspection holds the target until the plan date.",
    }
    return (
        pl.when(action == "mitigate")
        .then(
            pl.format(
                "No inspection lowers the {} damage factor: it needs a change of material, design or operation.",
                "largest_fixed_mechanism",
            )
        )
        .when((action == "routine") & pl.col("cmls_to_verify").is_not_null())
        .then(pl.lit("Then reassess with what is found."))
        .when((action == "inspect") & ~HAS_GRADE)
        .then(pl.lit("Reassess on the target date: the damage factor passes its target, then dips back within it."))
        .when(action.is_null() & pl.col("target_date").is_not_null())
        .then(pl.lit("The damage factor passes its target. Give the missing inputs, so that grades can be chosen."))
        .when(action.is_null())
        .then(pl.lit("The risk is not known. Give the missing inputs."))
        .otherwise(action.replace_strict(plain, default=None, return_dtype=pl.String))
    )


def _unscreened() -> pl.Expr:
    unknown = pl.col("mechanisms_unknown")
    return (
        pl.when(unknown == 1)
        .then(pl.lit("1 damage mechanism is not screened, and so is not in this plan."))
        .when(unknown > 1)
        .then(pl.format("{} damage mechanisms are not screened, and so are not in this plan.", unknown))
    )


def _code_reading() -> pl.Expr:
    code_due_date = pl.col("code_due_date")
    return (
        pl.when(pl.col("retired"))
        .then(None)
        .when(code_due_date <= pl.col("as_of"))
        .then(pl.format("Take the thickness readings that the code required by {}.", code_due_date))
        .otherwise(pl.format("Take the thickness readings that the code requires by {}.", code_due_date))
    )
