"""API RP 581 Level 1 consequence: what leaks, the area that it harms, and what it costs."""

from rbi_core.consequence.assessment import Consequence, assess_consequence
from rbi_core.consequence.gaps import MISSING_COST

__all__ = ["MISSING_COST", "Consequence", "assess_consequence"]
