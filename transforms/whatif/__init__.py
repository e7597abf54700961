"""Assess chosen components twice: as the folder has them, and with some inputs changed."""

from transforms.whatif.changes import Changes, Inspection
from transforms.whatif.choice import Choice
from transforms.whatif.compare import Comparison, what_if

__all__ = ["Changes", "Choice", "Comparison", "Inspection", "what_if"]
