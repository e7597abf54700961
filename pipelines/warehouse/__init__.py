"""The DuckDB file: its format, its history, and publishing to it."""

from pipelines.warehouse.latest import load_tables
from pipelines.warehouse.opening import open_warehouse
from pipelines.warehouse.run_history import last_run, stored_basis

__all__ = ["last_run", "load_tables", "open_warehouse", "stored_basis"]
