"""Load what a run depends on besides its tables: the settings, and the owner's constants."""

from datetime import date
from pathlib import Path

from transforms.errors import Refusal, nearest
from transforms.fleet.default_values import default_blocks
from transforms.intake.records.own_words import code_faults
from transforms.overrides import load_constants
from transforms.settings import SETTINGS_FILE, load_settings
from transforms.stages import Study


def load_study(folder: Path, as_of: date) -> Study:
    if not folder.is_dir():
        problem = "is a file" if folder.exists() else "does not exist"
        raise Refusal(f"{folder} {problem}. Give the folder that holds the register and the surveys.")
    study = Study(as_of, load_settings(folder), load_constants(folder))
    _check_soil_types(study)
    if faults := list(code_faults(study)):
        raise Refusal(*faults)
    default_blocks(study)
    return study


def _check_soil_types(study: Study) -> None:
    soils = study.constants.table("consequence/soils").to_series().to_list()
    for keys in (study.settings, *study.settings.sites.values()):
        if keys.soil_type is not None and keys.soil_type not in soils:
            raise Refusal(
                f"{SETTINGS_FILE}: soil_type = {keys.soil_type!r} is unknown. "
                f"The nearest is {nearest(keys.soil_type, soils, cutoff=0)}; the choices are {', '.join(soils)}."
            )
