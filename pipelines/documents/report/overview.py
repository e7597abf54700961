"""What the fleet page shows. Counts and totals cover every row; only the longest lists are cut."""

import polars as pl
from duckdb import DuckDBPyConnection

from pipelines.cli.thin_rows import THIN_ROWS_SQL
from transforms.findings.causes import CAUSE_RANK_SQL

LISTED_ROWS = 3_000
TREND_RUNS = 60

UNITS = "(select component_id, unit from component_risk)"
FLEET = """
    select
        component_id, equipment_id, site, unit, component_type, status, reason, rows_set_aside, mechanisms_unknown,
        pof_category, plan_pof_category, cof_category, risk_level, plan_risk_level, attention, df_total,
        risk_m2_per_yr, plan_risk_m2_per_yr, financial_risk_per_yr, plan_financial_risk_per_yr,
        due_date, due_reason, overdue, repair_by_plan_date, action
    from component_risk left join inspection_plan using (component_id)
    order by component_id
"""

# Whatever the page filters by site and unit is counted by site and unit.
QUERIES = {
    "run": """
        select
            run_id, as_of, product_version,
            cast(as_of + interval 1 year as date) as year_end,
            (select min(plan_date) from component_risk) as first_plan_date,
            (select max(plan_date) from component_risk) as last_plan_date,
            (select count(*) from runs) as run_count
        from runs order by run_id desc limit 1
    """,
    "matrix": "from risk_matrix order by pof_category desc, cof_category",
    # The history keeps no unit, so a component counts under the one that it has now.
    "trend": f"""
        select
            run_id, as_of, site, unit, count(*) as components, count(risk_m2_per_yr) as with_risk,
            sum(risk_m2_per_yr) as risk_m2_per_yr,
            count(*) filter (due_date <= as_of) as overdue
        from risk_history left join {UNITS} using (component_id)
        where run_id in (select run_id from runs order by run_id desc limit {TREND_RUNS})
        group by all order by all
    """,
    "change_counts": f"""
        select site, unit, count(*) as total from risk_changes left join {UNITS} using (component_id)
        group by all order by all
    """,
    "changes": f"""
        select
            component_id, site, unit, previous_risk_m2_per_yr, risk_m2_per_yr, previous_due_date, due_date, causes
        from risk_changes left join {UNITS} using (component_id)
        order by abs(coalesce(risk_m2_per_yr, 0) - coalesce(previous_risk_m2_per_yr, 0)) desc, component_id
        limit {LISTED_ROWS}
    """,
    "unknown_counts": """
        select site, unit, mechanism, count(*) as total, min(screening.reason) as example
        from mechanism_screening as screening join component_risk using (component_id)
        where result = 'unknown' group by all order by all
    """,
    "finding_counts": f"""
        select site, unit, severity, code, {CAUSE_RANK_SQL} as cause_rank, count(*) as total
        from findings left join component_risk using (component_id) group by all order by all
    """,
    "thin_counts": f"""
        select site, unit, count(*) as total
        from {THIN_ROWS_SQL} left join component_risk using (component_id) group by all order by all
    """,
    # Each kind takes its turn, so that one common warning cannot crowd out the others.
    "findings": f"""
        select * exclude (turn) from (
            select findings.*, site, unit, row_number() over (
                partition by severity, code order by source_file, source_sheet, source_row, component_id, message
            ) as turn
            from findings left join component_risk using (component_id)
            order by turn, severity, code limit {LISTED_ROWS}
        ) order by severity, code, turn
    """,
    "input_sheets": "from input_sheets order by rows_set_aside desc, source_file, source_sheet",
    "scenarios": """
        select
            scenario_id, description, sif_id, component_id, status, reason, required_rrf, required_sil,
            plan_required_sil, sufficient, insufficient_date, from_memory, (
                select min(message) from findings
                where code = 'doubtful_frequency' and lower(record_id) = lower(scenario_id)
            ) as doubt
        from lopa_results
        order by sufficient nulls first, insufficient_date, required_rrf desc, scenario_id
    """,
    "safety_functions": """
        select *, (
            select 'The frequency of scenario ' || min(scenario_id) || ' may be too low.'
            from lopa_results as scenario join findings on lower(record_id) = lower(scenario_id)
            where code = 'doubtful_frequency' and scenario.sif_id = sif_verification.sif_id
        ) as doubt
        from sif_verification order by verdict in ('pass', 'no_requirement'), sif_id
    """,
    "hazop": """
        select hazop_id, node, deviation, consequence, status, reason, risk_level, needs_lopa, scenario_count
        from hazop_risk order by hazop_id
    """,
    "fire": """
        select
            process_unit_id, risk.site, description, risk.status, risk.reason, matrix_class, fei, hazard_degree,
            exposure_radius_m, fire_per_yr, actual_mppd_usd, outage_days,
            nullif(concat_ws(';', fei.from_memory, risk.from_memory), '') as from_memory, (
                select min(message) || if(count(*) > 1, ' More such parts: ' || (count(*) - 1) || '.', '') from findings
                where code = 'doubtful_part' and lower(record_id) = lower(risk.process_unit_id)
            ) as doubt
        from fire_risk as risk left join fire_explosion_index as fei using (process_unit_id)
        order by list_position(['unacceptable', 'alarp', 'acceptable'], matrix_class) nulls first,
            fire_per_yr desc, process_unit_id
    """,
    "fault_trees": """
        select tree_id, event_id, description, probability, frequency_per_yr
        from fault_tree_results where is_top order by tree_id, event_id
    """,
}


def overview_tables(connection: DuckDBPyConnection) -> dict[str, pl.DataFrame]:
    return {name: connection.sql(query).pl() for name, query in {"fleet": FLEET, **QUERIES}.items()}
