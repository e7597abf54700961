SELECT component_id, risk_m2_per_yr, risk_level, attention, due_date, action, overdue
FROM component_risk
LEFT JOIN inspection_plan USING (component_id)
WHERE risk_m2_per_yr IS NOT NULL
ORDER BY risk_m2_per_yr DESC, component_id
LIMIT 5
