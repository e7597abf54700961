-- A file that was not read is only a warning, but may hold the thinnest readings.
SELECT
    count(*) AS findings,
    code,
    first(concat_ws(' row ', source_file, source_row) ORDER BY source_file, source_row) AS first_place
FROM findings
WHERE severity = 'error' OR code = 'unrecognised_file'
GROUP BY code
ORDER BY code <> 'unrecognised_file', count(*) DESC, code
LIMIT 3
