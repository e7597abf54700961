"""The floor: DuckDB alone loads a folder's CSV files into a database file. `python bare_load.py FOLDER FILE`"""

import sys
from pathlib import Path

import duckdb

PATTERNS = {"components": "components*.csv", "thickness": "thickness/**/*.csv", "inspections": "inspections*.csv"}

if __name__ == "__main__":
    with duckdb.connect(sys.argv[2]) as connection:
        for table, pattern in PATTERNS.items():
            files = sorted(map(str, Path(sys.argv[1]).glob(pattern)))
            connection.execute(f"CREATE TABLE {table} AS FROM read_csv(?)", [files])
