SELECT
    site,
    unit,
    CAST(sum(components) AS BIGINT) AS components,
    CAST(sum(incomplete) AS BIGINT) AS incomplete,
    CAST(sum(without_risk) AS BIGINT) AS without_risk,
    CAST(sum(high_risk) AS BIGINT) AS high_risk,
    CAST(sum(overdue) AS BIGINT) AS overdue,
    sum(risk_m2_per_yr) AS risk_m2_per_yr,
    sum(plan_risk_m2_per_yr) AS plan_risk_m2_per_yr,
    sum(financial_risk_per_yr) AS financial_risk_per_yr,
    min(next_due_date) AS next_due_date,
    CAST(sum(to_repair) AS BIGINT) AS to_repair,
    CAST(sum(to_verify) AS BIGINT) AS to_verify,
    CAST(sum(needing_attention) AS BIGINT) AS needing_attention
FROM equipment_risk
GROUP BY site, unit
