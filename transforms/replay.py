"""Assess one component again from its stored rows, by the stages of a run, keeping every intermediate value."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import polars as pl

from rbi_core.damage.co2 import co2_workings
from rbi_core.doubts import ASSUMED
from rbi_core.planning.verify import with_known_cmls_to_verify
from rbi_core.thickness.explanation import GOVERNING_STEPS, cml_working, design_working
from rbi_core.workings import Working
from transforms.assessment.batch import Batch, calculate
from transforms.findings import all_findings
from transforms.fleet.filling import Register
from transforms.history.build import history_of_register
from transforms.ids import match_key
from transforms.registry.inputs import INPUT_TABLES
from transforms.registry.inputs.components import COMPONENTS
from transforms.stages import HEADER_SCHEMA, SOURCE_SCHEMA, Study, Validated


@dataclass(frozen=True)
class Replay:
    """`outcome` has the columns of the plan, to be compared with those that were published.

    `assumed` names the register columns for which a default stood in.
    """

    workings: list[Working]
    assumed: set[str]
    outcome: dict[str, Any]


def replay(
    component_id: str, rows: Mapping[str, pl.DataFrame], fms: float, study: Study, cmls_to_verify: str | None = None
) -> Replay:
    """`fms` and `cmls_to_verify` are given, because an audit's rows and set-aside readings are not stored."""
    empty = {name: table.schema.to_frame() for name, table in INPUT_TABLES.items()}
    accepted = empty | {name: _as_input(frame, empty[name]) for name, frame in rows.items()}
    validated = Validated(accepted, empty, all_findings([]), SOURCE_SCHEMA.to_frame(), HEADER_SCHEMA.to_frame())
    # The stored register is complete already, and its defaults must not be matched against their own values.
    register = accepted["components"].drop(*COMPONENTS.carried).with_columns(match=match_key(pl.col("component_id")))
    history = history_of_register(Register(register), validated, study, keep_workings=True)
    components = with_known_cmls_to_verify(history.components, cmls_to_verify)
    history = replace(history, components=components.with_columns(fms=pl.lit(fms)))
    component = history.components.filter(component_id=component_id)
    key = component["component_key"].item()
    cmls = history.cmls.filter(component_key=key).sort(pl.col("cml_id").str.len_chars(), "cml_id")

    workings = [
        design_working(component),
        *co2_workings(component, study.constants),
        *map(cml_working, cmls.iter_slices(1)),
    ]
    if cmls.height > 1:
        workings.append(Working("The component's wall", component, GOVERNING_STEPS))
    damage, consequence, plan = calculate(Batch(history.components, history.inspections, study.constants))
    outcome = plan.rows.filter(component_key=key).row(0, named=True)
    if component["in_register"].item():
        model = damage.subset(component["component_key"])
        workings += [*model.workings(study.as_of), *consequence.workings(key)]
        if outcome["target_date"] not in (None, study.as_of):
            workings += model.workings(outcome["target_date"])
    doubts = pl.concat([history.doubts, damage.doubts, consequence.doubts])
    assumed = set(doubts.filter(component_key=key, code=ASSUMED)["column"])
    return Replay([*workings, *plan.workings(key)], assumed, outcome)


def _as_input(stored: pl.DataFrame, empty: pl.DataFrame) -> pl.DataFrame:
    """A column that a later release added is blank. A reading on hot steel must not be reduced twice."""
    if "as_read_mm" in stored.columns:
        stored = stored.with_columns(thickness_mm="as_read_mm")
    known = stored.select(pl.col(name).cast(dtype) for name, dtype in empty.schema.items() if name in stored.columns)
    return pl.concat([empty, known], how="diagonal")
