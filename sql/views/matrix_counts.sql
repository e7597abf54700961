WITH counted AS (
    SELECT pof_category, cof_category, count(*) AS components, sum(risk_m2_per_yr) AS risk_m2_per_yr
    FROM latest.component_risk
    GROUP BY pof_category, cof_category
)

SELECT
    pof_category,
    cof_category,
    risk_level,
    coalesce(components, 0) AS components,
    risk_m2_per_yr
FROM latest.risk_matrix
LEFT JOIN counted USING (pof_category, cof_category)
ORDER BY pof_category DESC, cof_category
