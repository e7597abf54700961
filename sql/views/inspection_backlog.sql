WITH due AS (
    SELECT
        risk.site,
        CAST(date_trunc('quarter', planned.due_date) AS DATE) AS quarter_start,
        planned.overdue,
        planned.action,
        risk.risk_m2_per_yr
    FROM latest.inspection_plan AS planned
    JOIN latest.component_risk AS risk USING (component_id)
)

SELECT
    site,
    quarter_start,
    concat(year(quarter_start), '-Q', quarter(quarter_start)) AS quarter,
    count(*) AS components,
    count(*) FILTER (WHERE overdue) AS overdue,
    count(*) FILTER (WHERE action = 'repair_or_replace') AS repairs,
    count(*) FILTER (WHERE action IN ('inspect', 'inspect_and_reassess')) AS risk_based_inspections,
    sum(risk_m2_per_yr) AS risk_m2_per_yr
FROM due
GROUP BY site, quarter_start
ORDER BY quarter_start, site
