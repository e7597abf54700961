"""The dashboard: one HTML file that works offline."""

from pipelines.documents.report.page import Written, write_report

__all__ = ["Written", "write_report"]
