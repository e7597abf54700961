WITH counted AS (
    SELECT
        pof_category,
        cof_category,
        count(*) AS components,
        sum(risk_m2_per_yr) AS risk_m2_per_yr,
        count(*) FILTER (WHERE attention = 'repair') AS to_repair,
        count(*) FILTER (WHERE attention = 'verify') AS to_verify,
        count(attention) AS needing_attention
    FROM latest.component_risk
    GROUP BY pof_category, cof_category
)

SELECT
    pof_category,
    cof_category,
    risk_level,
    coalesce(components, 0) AS components,
    risk_m2_per_yr,
    coalesce(to_repair, 0) AS to_repair,
    coalesce(to_verify, 0) AS to_verify,
    coalesce(needing_attention, 0) AS needing_attention
FROM latest.risk_matrix
LEFT JOIN counted USING (pof_category, cof_category)
ORDER BY pof_category DESC, cof_category
