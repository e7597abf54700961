"""All that a result depends on, besides the input tables."""

from dataclasses import dataclass
from datetime import date

from rbi_core.constants import Constants
from transforms.settings.model import Settings


@dataclass(frozen=True)
class Basis:
    settings: Settings
    constants: Constants


@dataclass(frozen=True)
class DatedBasis(Basis):
    """Only risk, and what follows from it, is given the as-of date. All before it can be reused on another day."""

    as_of: date

    @property
    def undated(self) -> Basis:
        return Basis(self.settings, self.constants)
