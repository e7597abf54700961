"""Step 3: text to numbers, dates and codes. polars reads the plain cells, and Python each distinct other one."""
