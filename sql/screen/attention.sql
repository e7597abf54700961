SELECT pof_category, cof_category, risk_level, attention, count(*) AS components
FROM component_risk
GROUP BY ALL
