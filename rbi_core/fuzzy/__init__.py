"""One Mamdani and Sugeno engine, for every fuzzy model."""

from rbi_core.fuzzy.inference import infer
from rbi_core.fuzzy.model import Model
from rbi_core.fuzzy.parse import ModelError, parse_model

__all__ = ["Model", "ModelError", "infer", "parse_model"]
