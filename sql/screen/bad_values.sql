SELECT code, source_file, source_sheet, value, message
FROM findings
WHERE code = 'bad_value'
