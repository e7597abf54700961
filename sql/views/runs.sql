WITH overrides AS (
    SELECT run_id, string_agg(name, ', ' ORDER BY name) AS constants_overridden
    FROM rbi_history.constants
    GROUP BY run_id
)

SELECT
    run_id,
    as_of,
    published_at,
    product_version,
    settings,
    input_fingerprint,
    constants_overridden,
    components,
    readings,
    accept_shrink
FROM rbi_history.runs
LEFT JOIN overrides USING (run_id)
ORDER BY run_id
