SELECT
    site,
    unit,
    equipment_id,
    count(*) AS components,
    count(*) FILTER (WHERE status = 'incomplete') AS incomplete,
    count(*) FILTER (WHERE risk_m2_per_yr IS NULL) AS without_risk,
    count(*) FILTER (WHERE risk_level = 'high') AS high_risk,
    count(*) FILTER (WHERE overdue) AS overdue,
    sum(risk_m2_per_yr) AS risk_m2_per_yr,
    sum(plan_risk_m2_per_yr) AS plan_risk_m2_per_yr,
    sum(financial_risk_per_yr) AS financial_risk_per_yr,
    min(due_date) AS next_due_date,
    min(risk.remaining_life_yr) AS least_remaining_life_yr,
    ['low', 'medium', 'medium_high', 'high'][
        max(CASE risk_level WHEN 'low' THEN 1 WHEN 'medium' THEN 2 WHEN 'medium_high' THEN 3 WHEN 'high' THEN 4 END)
    ] AS highest_risk_level,
    first(component_id ORDER BY risk_m2_per_yr DESC, component_id)
        FILTER (WHERE risk_m2_per_yr IS NOT NULL) AS riskiest_component_id,
    count(*) FILTER (WHERE attention = 'repair') AS to_repair,
    count(*) FILTER (WHERE attention = 'verify') AS to_verify,
    count(attention) AS needing_attention,
    ['repair', 'verify', 'incomplete', 'overdue', 'unscreened'][
        min(list_position(['repair', 'verify', 'incomplete', 'overdue', 'unscreened'], attention))
    ] AS gravest_attention
FROM latest.component_risk AS risk
LEFT JOIN (SELECT component_id, due_date, overdue FROM latest.inspection_plan) AS due USING (component_id)
GROUP BY site, unit, equipment_id
