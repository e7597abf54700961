"""Run the stages before and after the changes, and set the results side by side."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import polars as pl

from rbi_core.dates import TOLERANCE
from transforms.fleet.defaults import with_defaults
from transforms.fleet.filling import Register
from transforms.fleet.sheets import join_sheets
from transforms.intake.tables import Validated
from transforms.registry.outputs.components import COMPONENT_RISK
from transforms.registry.outputs.planning import INSPECTION_PLAN
from transforms.settings.basis import DatedBasis
from transforms.whatif.changes import Changes, changed_basis, changed_inspections, changed_register
from transforms.whatif.choice import (
    MATCH,
    Choice,
    chosen_ids,
    is_among,
    only_components,
    with_group_mates,
    with_look_alikes,
)
from transforms.whatif.in_memory import assess_in_memory

MEASURES = (
    *("status", "reason", "t_min_mm", "rate_mm_yr", "remaining_life_yr", "df_total", "pof_per_yr", "area_m2"),
    *("financial_consequence", "risk_m2_per_yr", "financial_risk_per_yr", "safety_risk_per_yr", "risk_level"),
    *("plan_risk_m2_per_yr", "target_date", "code_due_date", "retirement_date", "due_date", "due_reason", "overdue"),
    *("action", "scope", "attention"),
)


@dataclass(frozen=True)
class Comparison:
    """`rows` has `component_id`, `chosen`, `changed`, and `<measure>_before` and `_after` for each measure.

    A component that was not chosen is there only if it changed: it shares an inventory with one that was.
    `values` has the changed register cells, in SI. `findings` are those that the changes would bring.
    """

    rows: pl.DataFrame
    values: Mapping[str, object]
    findings: pl.DataFrame


def what_if(inputs: Validated, basis: DatedBasis, choice: Choice, changes: Changes) -> Comparison:
    inputs = _with_joined_register(inputs, basis)
    register = inputs.tables["components"]
    # A site, unit or group may itself be a default.
    ids = chosen_ids(_with_defaults(register, basis), choice)
    new_register, values = changed_register(register, ids, changes.cells, basis)
    new_records, surveys = changed_inspections(inputs.tables["inspections"], ids, changes.inspections, basis)
    new_inputs = replace(inputs, tables={**inputs.tables, "components": new_register, "inspections": new_records})
    registers = [_with_defaults(rows, basis) for rows in (register, new_register)]
    sites = registers[1]["site"].fill_null("default").unique().to_list()
    new_basis = changed_basis(basis, changes.settings, sites)

    assessed = with_look_alikes(with_group_mates(ids, registers), inputs)
    before, old_findings = _assess(only_components(inputs, assessed), basis)
    new_inputs = only_components(new_inputs, assessed)
    after, new_findings = _assess(new_inputs, new_basis, surveys)
    is_chosen = is_among(MATCH, ids)
    if changes.settings and len(assessed) > len(ids):
        # The settings change for the chosen components alone.
        after = pl.concat([after.filter(is_chosen), _assess(new_inputs, basis)[0].filter(~is_chosen)])

    both = before.join(after, on="component_id", suffix="_after").rename({name: f"{name}_before" for name in MEASURES})
    rows = both.select(
        "component_id",
        is_chosen.alias("chosen"),
        pl.any_horizontal(differs(name, before.schema[name]) for name in MEASURES).alias("changed"),
        *(f"{name}_{when}" for name in MEASURES for when in ("before", "after")),
    )
    moved = (pl.col("risk_m2_per_yr_after") - pl.col("risk_m2_per_yr_before")).abs()
    rows = rows.filter(pl.col("chosen") | pl.col("changed")).sort(
        ~pl.col("chosen"), ~pl.col("changed"), -moved, "component_id", nulls_last=True
    )
    same = ["code", "component_id", "source_column"]
    findings = new_findings.filter(is_chosen).join(old_findings, on=same, how="anti", nulls_equal=True)
    return Comparison(rows, values, findings.sort(same))


def _with_joined_register(inputs: Validated, basis: DatedBasis) -> Validated:
    """A row for each component, so that a change is made once. Defaults and derived cells still follow from it."""
    rows = join_sheets(inputs.tables["components"], inputs.tables["thickness"])[0].rows.drop("match")
    rows = rows.with_columns(is_tag_only=False)
    return replace(inputs, tables={**inputs.tables, "components": rows})


def _with_defaults(rows: pl.DataFrame, basis: DatedBasis) -> pl.DataFrame:
    return with_defaults(Register(rows.with_columns(match=MATCH)), basis)[0].rows


def differs(measure: str, dtype: pl.DataType) -> pl.Expr:
    before, after = pl.col(f"{measure}_before"), pl.col(f"{measure}_after")
    if not dtype.is_float():
        return before.ne_missing(after)
    return (~before.is_close(after, rel_tol=TOLERANCE)).fill_null(before.ne_missing(after))


def _assess(
    inputs: Validated, basis: DatedBasis, surveys: pl.DataFrame | None = None
) -> tuple[pl.DataFrame, pl.DataFrame]:
    results = assess_in_memory(inputs, basis, surveys)
    risk, plan = (
        results.tables[output.name].select(
            field.name for field in output.fields if field.name in ("component_id", *MEASURES)
        )
        for output in (COMPONENT_RISK, INSPECTION_PLAN)
    )
    measures = risk.join(plan, on="component_id", how="left").select("component_id", *MEASURES)
    return measures.with_columns(pl.col(pl.Categorical, pl.Enum).cast(pl.String)), results.findings
