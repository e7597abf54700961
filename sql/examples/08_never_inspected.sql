-- Which of the riskiest components have never had an inspection that earns credit?
WITH credited AS (
    SELECT component_id FROM inspection_history WHERE in_period AND effectiveness <> 'E'
)

SELECT site, component_id, risk_level, attention, risk_m2_per_yr, df_total
FROM component_risk
ANTI JOIN credited USING (component_id)
WHERE risk_m2_per_yr IS NOT NULL
ORDER BY risk_m2_per_yr DESC, component_id
LIMIT 50
