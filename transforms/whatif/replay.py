"""Assess one component again from its stored rows, by the stages of a run, keeping every intermediate value."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import polars as pl

from rbi_core.damage import DamageModel
from rbi_core.damage.co2 import co2_workings
from rbi_core.damage.explanation import Evaluation, damage_workings
from rbi_core.damage.mechanism import FAMILIES
from rbi_core.doubts import ASSUMED
from rbi_core.planning.choices import grade_choices
from rbi_core.planning.steps import action_working, choices_working, due_working, risk_working, target_working
from rbi_core.planning.verify import with_known_cmls_to_verify
from rbi_core.thickness.explanation import GOVERNING_STEPS, cml_working, design_working, hot_steel_working
from rbi_core.workings import Working
from transforms.fleet.filling import Register
from transforms.fleet.implied import with_implied
from transforms.intake.tables import Validated
from transforms.registry.ids import match_key
from transforms.registry.inputs import INPUT_TABLES
from transforms.registry.inputs.components import COMPONENTS
from transforms.risk.shard import calculate
from transforms.settings.basis import DatedBasis
from transforms.whatif.in_memory import prepare_in_memory


@dataclass(frozen=True)
class Replay:
    """`outcome` has the columns of the plan, to be compared with those that were published.

    `assumed` names the register columns for which a default stood in, and `cml_ids` the CMLs that bear on the result.
    """

    workings: list[Working]
    assumed: set[str]
    cml_ids: set[str]
    outcome: dict[str, Any]


def replay(
    component_id: str,
    rows: Mapping[str, pl.DataFrame],
    fms: float,
    fms_source: str,
    basis: DatedBasis,
    cmls_to_verify: str | None,
) -> Replay:
    """`fms` and `cmls_to_verify` are given, because an audit's rows and set-aside readings are not stored."""
    empty = {name: table.schema.to_frame() for name, table in INPUT_TABLES.items()}
    accepted = empty | {name: _as_input(frame, empty[name]) for name, frame in rows.items()}
    # The stored register is complete already, and its defaults must not be matched against their own values.
    register = accepted["components"].drop(*COMPONENTS.carried).with_columns(match=match_key(pl.col("component_id")))
    # An earlier release did not imply cells, and today's method does.
    prepared = prepare_in_memory(Validated(accepted), basis, with_implied(Register(register), basis.constants))
    components = with_known_cmls_to_verify(prepared.shard.components_on(basis.as_of), cmls_to_verify)
    components = components.with_columns(fms=pl.lit(fms))
    component = components.filter(component_id=component_id)
    key = component["component_key"].item()
    cmls = prepared.cmls.filter(component_key=key).sort(pl.col("cml_id").str.len_chars(), "cml_id")

    damage, consequence, plan = calculate(components, prepared.shard.credited, basis.constants)
    planned = plan.rows.filter(component_key=key)
    outcome = planned.row(0, named=True)
    assessment = [due_working(planned), action_working(planned)]
    if component["in_register"].item():
        model = damage.subset(component["component_key"])
        assessment = _assessment_workings(planned, model, consequence.workings(key), fms_source, basis)

    cml_ids = _bearing_cmls(component, cmls, assessment).union((outcome["cmls_to_verify"] or "").split(", "))
    workings = [design_working(component), *co2_workings(component, basis.constants)]
    for cml in cmls.iter_slices(1):
        bears = cmls.height == 1 or cml["cml_id"].item() in cml_ids
        folded_as = "" if bears else "CMLs that decide nothing"
        readings = rows["thickness"].filter(pl.col("cml_id") == pl.lit(cml["cml_id"].item(), pl.String))
        workings += [*hot_steel_working(readings, folded_as), cml_working(cml, folded_as)]
    if cmls.height > 1:
        workings.append(Working("The component's wall", component, GOVERNING_STEPS))
    doubts = pl.concat([prepared.shard.doubts_about(components), damage.doubts, consequence.doubts])
    assumed = set(doubts.filter(component_key=key, code=ASSUMED)["column"])
    return Replay([*workings, *assessment], assumed, cml_ids, outcome)


def _assessment_workings(
    plan: pl.DataFrame, model: DamageModel, consequence: list[Working], fms_source: str, basis: DatedBasis
) -> list[Working]:
    row = plan.row(0, named=True)
    evaluations = {"now": Evaluation("now", basis.as_of), "plan": Evaluation("at the plan date", row["plan_date"])}
    if row["target_date"] not in (None, basis.as_of):
        folded_as = "" if row["due_reason"] == "risk_target" else "the factor on the target date"
        evaluations["target"] = Evaluation("on the target date", row["target_date"], folded_as=folded_as)
    if grades := {family: grade for family in FAMILIES if (grade := row[f"{family}_effectiveness"])}:
        evaluations["after"] = Evaluation("after the planned inspection", row["plan_date"], grades, row["planned_date"])
    factors = dict(zip(evaluations, damage_workings(model, list(evaluations.values())), strict=True))
    has_choice = row["lowest_df"] is not None
    return [
        *factors["now"],
        *factors["plan"],
        *consequence,
        risk_working(plan, fms_source, basis.constants),
        target_working(plan),
        *factors.get("target", []),
        due_working(plan),
        *([choices_working(plan, grade_choices(plan, model))] if has_choice else []),
        *factors.get("after", []),
        action_working(plan),
    ]


def _bearing_cmls(component: pl.DataFrame, cmls: pl.DataFrame, workings: list[Working]) -> set[str]:
    """Those that retire first, are due first, give a factor, or leave the component incomplete."""
    due_first = cmls.filter(pl.col("code_due_date") == pl.col("code_due_date").min())["cml_id"].to_list()
    lacking = cmls.filter(pl.col("rate_mm_yr").is_null() | pl.col("t_min_mm").is_null())["cml_id"].to_list()
    walls = [each.rows["wall_cml_id"].item() for each in workings if "wall_cml_id" in each.rows and not each.folded_as]
    ids = {component["governing_cml_id"].item(), *walls, *lacking}
    return {
        cml_id for cml_id in (ids if ids.intersection(due_first) else ids.union(due_first[:1])) if cml_id is not None
    }


def _as_input(stored: pl.DataFrame, empty: pl.DataFrame) -> pl.DataFrame:
    """A column that a later release added is blank. A reading on hot steel must not be reduced twice."""
    if "as_read_mm" in stored.columns:
        stored = stored.with_columns(thickness_mm="as_read_mm")
    known = stored.select(pl.col(name).cast(dtype) for name, dtype in empty.schema.items() if name in stored.columns)
    return pl.concat([empty, known], how="diagonal")
