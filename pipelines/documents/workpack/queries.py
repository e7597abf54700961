"""The rows of each sheet. `$last_day` is the end of the next campaign."""

from pipelines.cli.thin_rows import THIN_ROWS_SQL
from transforms.findings.causes import CAUSE_RANK_SQL

RUN = "select run_id, as_of, published_at, product_version from runs order by run_id desc limit 1"

# A year on; or, if nothing is due by then, a year on from the first thing that is.
CAMPAIGN_END = """
    with dates as (
        select cast($as_of + interval 1 year as date) as year_end, least(
            (select min(due_date) from inspection_plan),
            (select min(least(code_due_date, retirement_date)) from cml_status)
        ) as first_due
    )
    select case when first_due > year_end then cast(first_due + interval 1 year as date) else year_end end from dates
"""

# Walls to repair or verify lead. One with no due date is not known to be able to wait, so it follows the overdue.
DUE_LIST = """
    select
        component_id, concat_ws(' / ', site, unit) as place, due_date, due_reason,
        case when overdue and action = 'routine' then if(attention = 'verify', 'verify the wall', 'routine, overdue')
            else action end as action,
        case when overdue then 'OVERDUE' when due_date is null then 'NO DATE'
            when due_date <= $last_day then 'Campaign' else 'Later' end as timing,
        risk_level, attention, risk_m2_per_yr, financial_risk_per_yr, scope,
        nullif(concat_ws(
            '; ',
            case when status = 'incomplete' then 'Incomplete: ' || reason end,
            case when mechanisms_unknown > 0 then 'unknown mechanisms: ' || mechanisms_unknown end,
            case when rows_set_aside > 0 then 'rows set aside: ' || rows_set_aside end
        ), '') as doubts
    from component_risk left join inspection_plan using (component_id)
    order by
        attention is distinct from 'repair', attention is distinct from 'verify',
        overdue is not true, due_date nulls first, risk_m2_per_yr desc nulls first, component_id
"""

CML_STATUS = """
    select
        component_id, concat_ws(' / ', site, unit) as place, cml_id, last_date, last_thickness_mm, cml.t_min_mm,
        long_term_rate_mm_yr, short_term_rate_mm_yr, cml.rate_mm_yr, rate_basis, cml.remaining_life_yr,
        retirement_date, code_due_date
    from cml_status as cml join component_risk using (component_id)
    order by least(code_due_date, retirement_date) nulls first, component_id, try_cast(cml_id as double), cml_id
"""

CAUSES = f"""
    select severity, code, count(*) as findings from findings
    group by severity, code order by {CAUSE_RANK_SQL}, count(*) desc, code
"""

FINDINGS = f"""
    select
        severity, code, coalesce(component_id, record_id) as subject, source_file, source_sheet, source_row,
        source_column, value, message
    from findings
    order by
        {CAUSE_RANK_SQL},
        count(*) over (partition by severity, code) desc, code, source_file, source_sheet, source_row, subject, message
"""

# In walking order. A component that is due but has no CML yet gets one line, with the CML left blank.
# One with a wall to verify is read again at every CML.
CAMPAIGN = """
    with to_verify as (select component_id from findings where code = 'verify_wall'),
    candidates as (
        select
            site, unit, component_id, cml_id, last_date, last_thickness_mm,
            coalesce(cml.t_min_mm, risk.t_min_mm) as t_min_mm,
            least(
                cml.code_due_date, cml.retirement_date,
                case when cml_id is null or component_id in (from to_verify) then plan.due_date
                    when thinning_effectiveness is not null then planned_date end
            ) as due_date,
            cml.code_due_date is null and (cml_id is not null or plan.due_date is null) as is_undated
        from component_risk as risk
        left join cml_status as cml using (component_id)
        left join inspection_plan as plan using (component_id)
    )
    select
        component_id, cml_id, concat_ws(' / ', site, unit) as place, last_date, last_thickness_mm, t_min_mm,
        case when due_date <= $last_day then due_date end as due_date
    from candidates where due_date <= $last_day or is_undated
    order by site, unit, component_id, try_cast(cml_id as double), cml_id
"""

COUNTS = f"""
    select
        count(*) as "Components",
        count(*) filter (overdue) as "Overdue",
        count(*) filter (not overdue and due_date <= $last_day) as "Also due by the end of the campaign",
        count(*) filter (due_date is null) as "With no due date",
        count(*) filter (action = 'repair_or_replace') as "To repair or replace",
        count(*) filter (attention = 'verify') as "With a wall to verify",
        count(*) filter (status = 'incomplete') as "Incomplete",
        count(*) filter (mechanisms_unknown > 0) as "With unknown damage mechanisms, which does not mean safe",
        (select count(*) from findings where severity = 'error') as "Input rows or cells set aside",
        (select count(*) from {THIN_ROWS_SQL}) as "Of those, readings at or below t-min"
    from component_risk left join inspection_plan using (component_id)
"""
