WITH counted AS (
    SELECT
        source_file,
        string_agg(DISTINCT table_name, ', ' ORDER BY table_name) AS table_names,
        CAST(sum(rows_read) AS BIGINT) AS rows_read,
        CAST(sum(rows_accepted) AS BIGINT) AS rows_accepted,
        CAST(sum(rows_set_aside) AS BIGINT) AS rows_set_aside,
        CAST(sum(rows_without_reading) AS BIGINT) AS rows_without_reading
    FROM latest.input_sheets
    GROUP BY source_file
),

by_code AS (
    SELECT source_file, severity, code, count(*) AS findings
    FROM latest.findings
    WHERE source_file IS NOT NULL
    GROUP BY source_file, severity, code
),

found AS (
    SELECT
        source_file,
        CAST(sum(findings) FILTER (WHERE severity = 'error') AS BIGINT) AS errors,
        CAST(sum(findings) FILTER (WHERE severity = 'warning') AS BIGINT) AS warnings,
        first(code ORDER BY severity, findings DESC, code) AS main_problem
    FROM by_code
    GROUP BY source_file
)

SELECT
    source_file,
    table_names,
    coalesce(rows_read, 0) AS rows_read,
    coalesce(rows_accepted, 0) AS rows_accepted,
    coalesce(rows_set_aside, 0) AS rows_set_aside,
    coalesce(rows_without_reading, 0) AS rows_without_reading,
    CAST(100 * rows_set_aside / nullif(rows_read, 0) AS DOUBLE) AS set_aside_pct,
    coalesce(errors, 0) AS errors,
    coalesce(warnings, 0) AS warnings,
    main_problem
FROM counted
FULL JOIN found USING (source_file)
