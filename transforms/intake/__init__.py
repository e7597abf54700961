"""Files as plants keep them, to typed frames in SI: a guess brings a warning, and an ambiguity a refusal.

The steps are `formats`, `structure`, `values` and `records`. `file` takes one file through them, `reading` a folder.
"""

from transforms.folder import input_files
from transforms.intake.reading import Survey, read_folder, survey_folder

__all__ = ["Survey", "input_files", "read_folder", "survey_folder"]
