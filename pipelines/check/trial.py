"""A run that publishes nothing, and goes as far as the folder lets it."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import polars as pl

from pipelines.check.codes import unknown_words
from transforms.errors import Refusal
from transforms.intake import Survey, survey_folder
from transforms.stages import Study
from transforms.study import load_study


@dataclass(frozen=True)
class Trial:
    folder: Path
    study: Study
    survey: Survey
    refusals: list[str]
    # The results of a run. There are none if it would be refused, or has no rows.
    tables: Mapping[str, pl.DataFrame]

    @property
    def findings(self) -> pl.DataFrame:
        return self.tables.get("findings", self.survey.intake.findings)

    @property
    def row_counts(self) -> pl.DataFrame:
        return self.tables.get("input_sheets", self.survey.intake.sources)

    @property
    def unknown_words(self) -> pl.DataFrame:
        return unknown_words(self.findings, self.row_counts)


def try_folder(folder: Path, as_of: date) -> Trial:
    """With a file refused, the later stages would only mislead, so they are left out."""
    study = load_study(folder, as_of)
    survey = survey_folder(folder, study)
    if survey.refusals or not survey.has_rows:
        return Trial(folder, study, survey, survey.refusals, {})

    from transforms.contracts import validate
    from transforms.flow import assess_validated

    try:
        return Trial(folder, study, survey, [], assess_validated(validate(survey.intake, study), study))
    except Refusal as refusal:
        return Trial(folder, study, survey, list(refusal.messages), {})
