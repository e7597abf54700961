"""What `rbi_history.components` keeps of each component, worked out shard by shard."""

from collections.abc import Sequence

import polars as pl

from pipelines.store.parts import Part, Tables, joined_up
from pipelines.store.shipping import Task
from pipelines.store.tasks import Tasks
from pipelines.warehouse import fingerprints
from rbi_core.constants import Constants
from transforms.settings import Settings
from transforms.settings.basis import DatedBasis

RISK_KEPT = (
    "site",
    "status",
    "df_total",
    "pof_per_yr",
    "area_m2",
    "risk_m2_per_yr",
    "risk_level",
    "financial_risk_per_yr",
)
PLAN_KEPT = ("due_date", "due_reason", "action")


def component_history(tables: Tables, tasks: Tasks, basis: DatedBasis) -> list[Part]:
    """One part for each shard, in the order of `component_risk`."""

    def narrow(name: str, *columns: str) -> list[Part]:
        return [part.select(*columns) for part in tables[name]]

    def each_shard(task: Task, *inputs: Sequence[Part]) -> list[Part]:
        return joined_up(tasks.map(task, list(zip(*inputs, strict=True))))["fingerprints"]

    readings = each_shard(
        fingerprints.fingerprint_readings,
        narrow("cml_names", "cml_key", "component_id", "cml_id"),
        narrow("reading_values", "cml_key", "used", *fingerprints.READING_VALUES),
    )
    inspections = each_shard(
        fingerprints.fingerprint_inspections,
        narrow("inspection_history", "component_id", "in_period", *fingerprints.INSPECTION_VALUES),
    )
    register = each_shard(
        fingerprints.fingerprint_register,
        narrow("register", "component_id", *fingerprints.REGISTER_VALUES),
        tasks.run(fingerprints.weigh_groups, narrow("register", *fingerprints.GROUP_COLUMNS))["group_masses"],
    )
    risks = narrow("component_risk", "component_id", "fms", *RISK_KEPT)
    plans = narrow("inspection_plan", "component_id", *PLAN_KEPT)
    shards = zip(risks, plans, readings, inspections, register, strict=True)
    calls = [(*shard, basis.settings, basis.constants) for shard in shards]
    return joined_up(tasks.map(history_of_shard, calls))["components"]


def history_of_shard(
    risk: pl.DataFrame,
    plan: pl.DataFrame,
    readings: pl.DataFrame,
    inspections: pl.DataFrame,
    register: pl.DataFrame,
    settings: Settings,
    constants: Constants,
) -> dict[str, pl.DataFrame]:
    """A component with no input of a kind has a fingerprint of 0."""
    component_id = pl.col("component_id").cast(pl.String)
    rows = (
        risk.select(component_id, *RISK_KEPT)
        .with_columns(settings_fingerprint=fingerprints.settings_fingerprints(risk, settings, constants))
        .join(plan.with_columns(component_id), "component_id", "left", maintain_order="left")
    )
    for kind, found in {"readings": readings, "inspections": inspections, "register": register}.items():
        rows = rows.join(found, "component_id", "left", maintain_order="left")
        rows = rows.with_columns(pl.col("fingerprint").fill_null(0)).rename({"fingerprint": f"{kind}_fingerprint"})
    return {"components": rows}
