"""The dashboard: one HTML file that works offline."""

from pipelines.report.page import Written, write_report

__all__ = ["Written", "write_report"]
