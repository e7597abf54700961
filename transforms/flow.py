"""The stages in order, for commands that assess without publishing."""

from datetime import date
from pathlib import Path

import polars as pl

from transforms.assessment import assess_fleet, link_components
from transforms.contracts import validate
from transforms.fire import assess_fire
from transforms.gather import gather
from transforms.history import build_history
from transforms.intake import read_folder
from transforms.lopa import assess_lopa
from transforms.stages import Study, Validated
from transforms.study import load_study


def assess_folder(folder: Path, as_of: date) -> dict[str, pl.DataFrame]:
    study = load_study(folder, as_of)
    return assess_validated(validate(read_folder(folder, study), study), study)


def assess_validated(validated: Validated, study: Study) -> dict[str, pl.DataFrame]:
    history = build_history(validated, study)
    assessment = assess_fleet(history, study)
    links = link_components(history, assessment, study)
    studies = [assess_lopa(validated, links, study), assess_fire(validated, links, study)]
    return gather(validated, [history.results, assessment, *studies])
