"""The damage factors of API RP 581. `mechanisms/` has one module for each mechanism, and their list."""

from rbi_core.damage.assess import assess_damage
from rbi_core.damage.model import DamageModel

__all__ = ["DamageModel", "assess_damage"]
