"""Step 4: a sheet's parsed columns, as rows of an input table."""
