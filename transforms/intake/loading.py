"""Load what a run depends on besides its tables: the settings, and the owner's constants."""

from datetime import date
from pathlib import Path

from transforms.findings.refusal import Refusal, nearest
from transforms.fleet.default_values import default_blocks
from transforms.intake.records.own_words import code_faults
from transforms.settings import SETTINGS_FILE, load_settings
from transforms.settings.basis import Basis, DatedBasis
from transforms.settings.overrides import load_constants


def load_basis(folder: Path, as_of: date) -> DatedBasis:
    if not folder.is_dir():
        problem = "is a file" if folder.exists() else "does not exist"
        raise Refusal(f"{folder} {problem}. Give the folder that holds the register and the surveys.")
    basis = DatedBasis(load_settings(folder), load_constants(folder), as_of)
    _check_soil_types(basis)
    if faults := list(code_faults(basis)):
        raise Refusal(*faults)
    default_blocks(basis)
    return basis


def _check_soil_types(basis: Basis) -> None:
    soils = basis.constants.table("consequence/soils").to_series().to_list()
    for keys in (basis.settings, *basis.settings.sites.values()):
        if keys.soil_type is not None and keys.soil_type not in soils:
            raise Refusal(
                f"{SETTINGS_FILE}: soil_type = {keys.soil_type!r} is unknown. "
                f"The nearest is {nearest(keys.soil_type, soils, cutoff=0)}; the choices are {', '.join(soils)}."
            )
