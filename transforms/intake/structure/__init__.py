"""Step 2: find a sheet's header, name its columns, and tell its records from its notes."""
