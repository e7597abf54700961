"""Files as plants keep them, to typed frames in SI."""

from transforms.folder import input_files
from transforms.intake.reading import read_folder

__all__ = ["input_files", "read_folder"]
