"""The work pack: a workbook for the inspectors, whose campaign sheet comes back as a survey."""

from pipelines.documents.workpack.book import write_work_pack

__all__ = ["write_work_pack"]
