"""An rbi.toml in which every key is explained, and all but one are commented out."""

import json
from collections.abc import Iterator

from pydantic import BaseModel

from pipelines.documents.templates.headings import UnitSystem
from transforms.settings.fire import FireSettings
from transforms.settings.lopa import HazopSettings, LopaSettings
from transforms.settings.model import Settings

_INTRODUCTION = """\
# Settings for this folder. All are optional. To set one, remove its # and that of its [section].
# The values behind a # are the defaults; a key that shows ... has none.
"""
_EXAMPLES = """
# Any key above can be set for one site.
# [sites.North]
# fms = 0.8

# Facts that a file keeps outside its table, or nowhere. `rbi check` prints the block that a file needs.
# [[files]]
# match = "2025/V-101*.xlsx"
# table = "thickness"
# sheet = "UT grid"
# date_order = "mdy"
# thickness_unit = "in"
# values = { component_id = "V-101/Shell", date = 2025-11-04 }
# columns = { "t act" = "thickness" }

# Where a sheet's cells are. `rbi check --draft` prints such a block for every sheet.
# [[files]]
# match = "line list.xlsx"
# table = "components"
# header_row = 4                            # The one header row, or 0 for none
# first_row = 6                             # The first row of records
# last_row = 250                            # The last
# columns = { "@F" = "material" }           # @F is the sixth column, whatever its header
# join = { component_id = ["Area", "@C"] }  # One value from several cells, with - between them
# skip = { Status = ["removed", "spare*"] } # Rows not to read. * stands for any text
# other_columns = "ignore"                  # Only what columns and join name is read

# A grid of readings with a row for each CML. Use matrix_by_column if each CML has a column,
# and datasheet for a register that gives each component a sheet of labels and values.
# [[files]]
# match = "scans/T-7*.csv"
# table = "thickness"
# layout = "matrix"
# thickness_unit = "mm"
# values = { component_id = "T-7/Course 1", date = 2025-06-12 }

# Readings whose sheet also holds design data for the register.
# [[files]]
# match = "UT summary.xlsx"
# also_register = true

# The plant's own words for material, or for any column of codes or of yes and no.
# [codes.fluid]
# "Sour water" = "Water"
# "*diesel*" = "C9-C12"
"""
_DEFAULTS = """
# Values for blank cells of the register, each with a warning. The first block that matches a row wins.
# [[defaults]]
# where = {{ component_id = "P-*", unit = "Utilities" }}
# values = {{ material = "A106-B", {mass} }}
"""
# The default is false only so that existing folders keep their results.
_SET_FOR_A_NEW_FOLDER = {"strict_credit": "strict_credit = true"}
_MASSES = {"si": "component_mass_kg = 200", "us": "component_mass_lb = 450"}
_SECTIONS: dict[str, type[BaseModel]] = {"hazop": HazopSettings, "lopa": LopaSettings, "fire": FireSettings}


def settings_template(units: UnitSystem = "si") -> str:
    sections = (f"\n# [{name}]\n{''.join(_keys(model))}" for name, model in _SECTIONS.items())
    return "".join([_INTRODUCTION, "\n", *_keys(Settings), _EXAMPLES, _DEFAULTS.format(mass=_MASSES[units]), *sections])


def _keys(model: type[BaseModel]) -> Iterator[str]:
    for name, field in model.model_fields.items():
        if field.description and name not in (*_SECTIONS, "sites", "files", "codes", "defaults"):
            has_default = isinstance(field.default, str | int | float | list | tuple)
            line = f"# {name} = {json.dumps(field.default) if has_default else '...'}"
            yield f"{_SET_FOR_A_NEW_FOLDER.get(name, line):<42}  # {field.description.replace('`', '')}\n"
