"""The columns that say where an input row came from."""

SHEET = ["source_file", "source_sheet"]
SOURCE = [*SHEET, "source_row"]
