SELECT
    count(*) AS findings,
    severity,
    code,
    first(concat_ws(' row ', source_file, source_row) ORDER BY source_file, source_row) AS first_place
FROM findings
GROUP BY severity, code
ORDER BY {cause_rank}, count(*) DESC, code
