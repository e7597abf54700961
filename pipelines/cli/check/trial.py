"""A run that publishes nothing, and goes as far as the folder lets it."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import polars as pl

from pipelines.assets.execute import rehearsal
from pipelines.cli.check.codes import unknown_words
from transforms.findings.refusal import Refusal
from transforms.findings.results import FOUND
from transforms.findings.rows import all_findings
from transforms.intake.loading import load_basis
from transforms.intake.log import SheetLog
from transforms.intake.notes import notes_in, sheet_counts
from transforms.intake.tables import whole
from transforms.intake.whole_folder import NO_ROWS
from transforms.registry.inputs.components import COMPONENTS
from transforms.settings.basis import DatedBasis


@dataclass(frozen=True)
class Trial:
    folder: Path
    basis: DatedBasis
    logs: list[SheetLog]
    refusals: list[str]
    # The results of a run. There are none if it would be refused, or has no rows.
    tables: Mapping[str, pl.DataFrame]
    # Those of the results, or else as far as the files could be read.
    findings: pl.DataFrame
    row_counts: pl.DataFrame
    register: pl.DataFrame

    @property
    def unknown_words(self) -> pl.DataFrame:
        return unknown_words(self.findings, self.row_counts)


def try_folder(folder: Path, as_of: date) -> Trial:
    basis = load_basis(folder, as_of)
    with rehearsal(folder, as_of) as rehearsed:
        try:
            tables, refusals = rehearsed.results(), []
        except Refusal as refusal:
            if not rehearsed.asset("intake").tables:
                raise
            # Templates that are not yet filled in are no fault.
            tables, refusals = {}, [message for message in refusal.messages if NO_ROWS not in message]
        notes = notes_in(*rehearsed.frames("intake", "notes"))
        if tables:
            as_far_as_read = tables["findings"], tables["input_sheets"], tables["register"]
        else:
            register = whole(COMPONENTS, rehearsed.frames("raw_components", "raw_components"))
            as_far_as_read = all_findings(rehearsed.frames("intake", FOUND)), sheet_counts(notes), register
    return Trial(folder, basis, [log for each in notes for log in each.logs], refusals, tables, *as_far_as_read)
