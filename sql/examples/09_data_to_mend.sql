-- Which files should go back to whoever made them, and with what complaint?
SELECT
    source_file,
    code,
    source_column,
    count(*) AS findings,
    min(source_row) AS first_row,
    first(message ORDER BY source_row, message) AS first_message
FROM findings
WHERE severity = 'error'
GROUP BY source_file, code, source_column
ORDER BY findings DESC, source_file, code, source_column
