-- Which damage mechanism leads on each site, and how much risk stands behind it?
WITH largest AS (
    SELECT component_id, first(mechanism ORDER BY df DESC, mechanism) AS mechanism
    FROM damage_factors
    WHERE df IS NOT NULL
    GROUP BY component_id
)

SELECT site, mechanism, count(*) AS components, sum(risk_m2_per_yr) AS risk_m2_per_yr
FROM largest
JOIN component_risk USING (component_id)
GROUP BY site, mechanism
ORDER BY site, risk_m2_per_yr DESC, mechanism
