-- What must be done in the next twelve months, most urgent first?
SELECT due_date, site, component_id, due_reason, action, risk_level, attention, risk_m2_per_yr, scope
FROM inspection_plan
JOIN component_risk USING (component_id)
WHERE due_date <= (SELECT arg_max(as_of, run_id) FROM runs) + INTERVAL 12 MONTH
ORDER BY
    attention IS DISTINCT FROM 'repair', attention IS DISTINCT FROM 'verify', overdue DESC,
    risk_m2_per_yr DESC, component_id
LIMIT 200
