-- A wall at or below t_min comes first, whatever its risk, and then a wall in doubt.
SELECT component_id, due_date, due_reason, attention, action
FROM inspection_plan
JOIN component_risk USING (component_id)
WHERE overdue
ORDER BY attention <> 'repair', attention <> 'verify', risk_m2_per_yr DESC, due_date, component_id
LIMIT 3
