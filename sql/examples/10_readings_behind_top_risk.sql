-- Which readings, from which files, stand behind the highest risk?
WITH riskiest AS (
    SELECT component_id, governing_cml_id AS cml_id
    FROM component_risk
    WHERE governing_cml_id IS NOT NULL
    ORDER BY risk_m2_per_yr DESC, component_id
    LIMIT 1
)

SELECT component_id, cml_id, date, point, thickness_mm, used, source_file, source_row
FROM readings
SEMI JOIN riskiest USING (component_id, cml_id)
ORDER BY date, point, source_file, source_row
