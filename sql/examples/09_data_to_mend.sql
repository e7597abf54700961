-- Which files should go back to whoever made them, and with what complaint?
SELECT
    source_file,
    code,
    source_column,
    count(*) AS findings,
    min(source_row) AS first_row,
    first(message ORDER BY source_row, message) AS first_message
FROM findings
WHERE severity = 'error' OR code = 'verify_wall'
GROUP BY source_file, code, source_column
ORDER BY code <> 'verify_wall', findings DESC, source_file, code, source_column
