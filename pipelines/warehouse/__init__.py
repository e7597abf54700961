"""The DuckDB file: its format, its history, and publishing to it."""

from pipelines.warehouse.history import last_run, stored_basis
from pipelines.warehouse.latest import load_tables
from pipelines.warehouse.reading import open_warehouse

__all__ = ["last_run", "load_tables", "open_warehouse", "stored_basis"]
