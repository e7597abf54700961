"""The engineering of rbi-warehouse. The names here are public, and its modules are private."""

from rbi_core.notebook import (
    Areas,
    CorrosionRates,
    consequence_areas,
    corrosion_rates,
    remaining_life_yr,
    required_thickness_mm,
    thinning_damage_factor,
)

__all__ = [
    "Areas",
    "CorrosionRates",
    "consequence_areas",
    "corrosion_rates",
    "remaining_life_yr",
    "required_thickness_mm",
    "thinning_damage_factor",
]
