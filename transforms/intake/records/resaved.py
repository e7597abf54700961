"""Undo what a spreadsheet program did to cells."""

from transforms.intake.records.draft import Draft


def as_shown(draft: Draft) -> Draft:
    return draft
