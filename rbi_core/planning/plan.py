"""The whole of planning, in order: forecast, risk, target date, due date, action and scope."""

from collections.abc import Mapping
from dataclasses import dataclass

import polars as pl

from rbi_core.constants import Constants
from rbi_core.damage import DamageModel
from rbi_core.planning.action import CAN_BE_PLANNED, with_action
from rbi_core.planning.choices import HAS_GRADE, grade_choices, option_lists
from rbi_core.planning.forecast import forecast_curves, forecast_damage, planned_curves
from rbi_core.planning.risk import matrix_cells, with_risks
from rbi_core.planning.scope import grade_wording, with_scope
from rbi_core.planning.targets import target_dates, with_allowed_factor, with_due_date
from rbi_core.planning.verify import cmls_to_verify, with_verification_due

COMPONENT_COLUMNS = (
    *("component_key", "kind", "gff_per_yr", "fms", "thinning_type", "edition", "financial_category_bounds"),
    *("as_of", "plan_date", "retirement_date", "code_due_date", "open_cracks"),
    *("area_risk_target_m2_yr", "financial_risk_target_per_yr", "safety_risk_target_per_yr", "damage_factor_target"),
)
CONSEQUENCE_COLUMNS = ("component_key", "area_m2", "financial_consequence", "safety_consequence")
SUMMARY_COLUMNS = (
    *("component_key", "pof_per_yr", "risk_m2_per_yr", "financial_risk_per_yr", "safety_risk_per_yr"),
    *("pof_category", "cof_category", "risk_level", "financial_category", "financial_risk_level", "allowed_df"),
    *("plan_df_total", "plan_pof_per_yr", "plan_risk_m2_per_yr", "plan_financial_risk_per_yr"),
    *("plan_safety_risk_per_yr", "plan_pof_category", "plan_risk_level", "plan_financial_risk_level"),
    *("action", "overdue", "cmls_to_verify"),
)
PLAN_COLUMNS = (
    *("component_key", "target_date", "target_basis", "code_due_date", "retirement_date"),
    *("due_date", "due_reason", "overdue", "repair_by_plan_date", "action"),
    *("thinning_effectiveness", "external_effectiveness", "cracking_effectiveness"),
    *("planned_date", "planned_df_before", "planned_df_after"),
    *("df_after", "risk_after_m2_per_yr", "financial_risk_after_per_yr", "safety_risk_after_per_yr", "scope"),
)


@dataclass(frozen=True)
class Plan:
    """`rows` has every intermediate column, one row per component."""

    rows: pl.DataFrame
    tables: Mapping[str, pl.DataFrame]

    @property
    def summary(self) -> pl.DataFrame:
        return self.rows.select(SUMMARY_COLUMNS)


def risks_and_targets(
    components: pl.DataFrame, damage: DamageModel, consequence_summary: pl.DataFrame, constants: Constants
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Each component's risks and target date, and the forecast that they rest on."""
    rows = components.select(COMPONENT_COLUMNS)
    rows = _beside(rows, damage.summary.select("component_key", "df_total", "mechanisms_unknown"))
    rows = _beside(rows, consequence_summary.select(CONSEQUENCE_COLUMNS))

    forecast = forecast_damage(rows, damage)
    at_plan_date = forecast.filter("is_plan_date").select("component_key", pl.col("^df_.*$").name.prefix("plan_"))
    rows = with_allowed_factor(with_risks(_beside(rows, at_plan_date), constants))
    return _beside(rows, target_dates(rows, forecast, damage)), forecast


def assess_plan(
    components: pl.DataFrame, damage: DamageModel, consequence_summary: pl.DataFrame, constants: Constants
) -> Plan:
    rows, forecast = risks_and_targets(components, damage, consequence_summary, constants)
    rows = with_due_date(_beside(rows, damage.families))
    rows = with_verification_due(_beside(rows, cmls_to_verify(components)))

    # No inspection makes up for a wall that is already at t_min.
    choices = grade_choices(rows.filter(CAN_BE_PLANNED, ~pl.col("retired")), damage)
    rows = with_scope(with_action(rows, choices), constants)
    rows = _beside(rows, planned_curves(rows, forecast, damage))
    tables = {
        "inspection_plan": rows.filter(pl.col("due_date").is_not_null())
        .with_columns(planned_date=pl.when(HAS_GRADE).then("planned_date"))
        .select(PLAN_COLUMNS),
        "forecast_curves": rows.select("component_key", "as_of", "gff_per_yr", "planned_df_totals").join(
            forecast_curves(forecast), on="component_key", maintain_order="left"
        ),
        "option_lists": option_lists(choices, rows),
        "grade_wording": grade_wording(constants),
        "risk_matrix": matrix_cells(constants),
    }
    return Plan(rows, tables)


def _beside(rows: pl.DataFrame, more: pl.DataFrame) -> pl.DataFrame:
    return rows.join(more, on="component_key", how="left", maintain_order="left")
