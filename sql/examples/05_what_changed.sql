-- Whose risk rose most since the run before, and why?
SELECT
    component_id,
    causes,
    previous_risk_m2_per_yr,
    risk_m2_per_yr,
    risk_m2_per_yr - previous_risk_m2_per_yr AS rise_m2_per_yr,
    previous_due_date,
    due_date
FROM risk_changes
WHERE risk_m2_per_yr > previous_risk_m2_per_yr
ORDER BY rise_m2_per_yr DESC, component_id
LIMIT 50
