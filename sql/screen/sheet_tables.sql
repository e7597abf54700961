SELECT source_file, source_sheet, table_name
FROM input_sheets
