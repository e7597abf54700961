-- A wall at or below t_min comes first, whatever its risk.
SELECT component_id, due_date, due_reason, action
FROM inspection_plan
JOIN component_risk USING (component_id)
WHERE overdue
ORDER BY action IS DISTINCT FROM 'repair_or_replace', risk_m2_per_yr DESC, due_date, component_id
LIMIT 3
