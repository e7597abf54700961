SELECT count(*) AS components, min(component_id) AS first_id, reason
FROM component_risk
WHERE status = 'incomplete'
GROUP BY reason
ORDER BY components DESC, first_id
LIMIT 3
