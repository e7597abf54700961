"""How the report and the work pack show a column, in SI or US units, by the ending of its name."""

from dataclasses import dataclass

from rbi_core.units import KG_PER_LB, KPA_PER_PSI, M_PER_FT, MM_PER_IN


@dataclass(frozen=True)
class DisplayUnit:
    """The SI value times `factor`, plus `offset`, is the US value."""

    ending: str
    si: str
    us: str
    factor: float
    offset: float = 0.0


# The first that fits applies. A price or density per m2 keeps its unit, so it comes before the area.
DISPLAY_UNITS = (
    DisplayUnit("_per_m2", "per m²", "per m²", 1.0),
    DisplayUnit("_m2_per_yr", "m²/yr", "ft²/yr", M_PER_FT**-2),
    DisplayUnit("_m2_yr", "m²/yr", "ft²/yr", M_PER_FT**-2),
    DisplayUnit("_m2", "m²", "ft²", M_PER_FT**-2),
    DisplayUnit("_mm_yr", "mm/yr", "mpy", 1000 / MM_PER_IN),
    DisplayUnit("_mm", "mm", "in", 1 / MM_PER_IN),
    DisplayUnit("_m", "m", "ft", 1 / M_PER_FT),
    DisplayUnit("_kpag", "kPag", "psig", 1 / KPA_PER_PSI),
    DisplayUnit("_mpa", "MPa", "ksi", 1 / KPA_PER_PSI),
    DisplayUnit("_kg", "kg", "lb", 1 / KG_PER_LB),
    DisplayUnit("_c", "°C", "°F", 1.8, 32.0),
)


def display_unit(column: str) -> DisplayUnit | None:
    return next((unit for unit in DISPLAY_UNITS if column.endswith(unit.ending)), None)
