"""Units: how each is spelt, what it measures, and which one a column's name ends in."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache

from rbi_core.safety import HOURS_PER_YEAR
from rbi_core.units import ABSOLUTE_ZERO_C, ATMOSPHERE_KPA, KG_PER_LB, KPA_PER_PSI, M_PER_FT, MM_PER_FT, MM_PER_IN
from transforms.registry.model import Column

# One value in two units agrees only as far as it was rounded.
ROUNDING = 0.002


@dataclass(frozen=True)
class Unit:
    """A value in this unit, times `scale`, plus `offset`, is in the base unit of its quantity."""

    name: str
    quantity: str
    scale: float = 1.0
    offset: float = 0.0

    def to(self, other: "Unit") -> tuple[float, float]:
        """The factor, and then the addend, that bring a value to the other unit."""
        return self.scale / other.scale, (self.offset - other.offset) / other.scale


_PRESSURES_KPA = {"kPa": 1.0, "MPa": 1e3, "Pa": 1e-3, "bar": 100.0, "psi": KPA_PER_PSI, "ksi": 1e3 * KPA_PER_PSI}
_PRESSURES_KPA |= {"kg/cm2": 98.0665, "kgf/cm2": 98.0665, "mbar": 0.1, "N/mm2": 1e3}
_YEAR = ("yr", "y", "year", "a", "año", "ano", "tahun", "Jahr")
_INCHES_A_YEAR = ("in/yr", "in/y", "in/year", "inch/yr", "inch/year", "in per yr", "ipy")
_LENGTHS_MM = {
    ("mm", "millimetre", "millimetres", "millimeter", "millimeters", "milimetros"): 1.0,
    ("cm",): 10.0,
    ("m", "metre", "metres", "meter", "meters"): 1000.0,
    ("in", "inch", "inches", '"', "''", "inci", "pulg", "pulgadas", "pol", "polegadas", "Zoll"): MM_PER_IN,
    ("ft", "feet", "foot"): MM_PER_FT,
    ("mils", "mil", "thou"): 0.0254,
}
_SPELLINGS: dict[Unit, tuple[str, ...]] = {
    **{Unit(names[0], "length", mm): names for names, mm in _LENGTHS_MM.items()},
    **{Unit(name, "pressure", kpa): (name, f"{name}g", f"{name} gauge") for name, kpa in _PRESSURES_KPA.items()},
    **{
        Unit(f"{name}a", "pressure", kpa, -ATMOSPHERE_KPA): (f"{name}a", f"{name} abs")
        for name, kpa in _PRESSURES_KPA.items()
    },
    Unit("C", "temperature"): ("C", "°C", "oC", "degC", "Celsius"),
    Unit("F", "temperature", 5 / 9, -32 * 5 / 9): ("F", "°F", "oF", "degF", "Fahrenheit"),
    Unit("K", "temperature", 1.0, ABSOLUTE_ZERO_C): ("K", "°K", "degK", "Kelvin"),
    Unit("kg", "mass"): ("kg",),
    Unit("t", "mass", 1000.0): ("t", "tonne", "tonnes"),
    Unit("lb", "mass", KG_PER_LB): ("lb", "lbs"),
    Unit("m3", "volume"): ("m3", "cu m", "cubic metres", "cubic meters"),
    Unit("l", "volume", 1e-3): ("l", "litre", "litres", "liter", "liters"),
    Unit("ft3", "volume", M_PER_FT**3): ("ft3", "cu ft", "cubic feet"),
    Unit("bbl", "volume", 0.158987294928): ("bbl", "barrels"),
    Unit("mm/yr", "corrosion rate"): (*(f"mm{per}{year}" for per in ("/", " per ") for year in _YEAR), "mmpy"),
    Unit("in/yr", "corrosion rate", MM_PER_IN): _INCHES_A_YEAR,
    Unit("mpy", "corrosion rate", 0.0254): ("mpy", "mils/yr", "mil/yr", "mils/year"),
    Unit("s", "time", 1 / 3600): ("s", "sec", "seconds"),
    Unit("min", "time", 1 / 60): ("min", "minutes"),
    Unit("h", "time"): ("h", "hr", "hrs", "hour", "hours"),
    Unit("days", "time", 24.0): ("days", "day"),
    Unit("weeks", "time", 168.0): ("weeks", "week"),
    Unit("months", "time", HOURS_PER_YEAR / 12): ("months", "month"),
    Unit("yr", "time", HOURS_PER_YEAR): ("yr", "yrs", "year", "years"),
    Unit("per h", "frequency", HOURS_PER_YEAR): ("per h", "per hr", "per hour", "1/h", "1/hr", "1/hour"),
    Unit("per yr", "frequency"): ("per yr", "per year", "1/yr", "1/year", "1/y"),
    Unit("FIT", "frequency", 1e-9 * HOURS_PER_YEAR): ("FIT",),
    Unit("fraction", "share"): ("fraction",),
    Unit("%", "share", 0.01): ("%", "pct", "percent", "wt%"),
    Unit("ppm", "share", 1e-6): ("ppm", "ppmw"),
    Unit("Pa s", "viscosity"): ("Pa s",),
    Unit("cP", "viscosity", 1e-3): ("cP", "mPa s"),
    Unit("mJ", "energy"): ("mJ",),
    Unit("USD", "money"): ("USD", "$"),
}
# The endings of column names, the longer first where one ends in another.
_ENDINGS = (
    *("mm_yr", "per_yr", "per_h", "pa_s", "mm", "m", "kpag", "mpa", "pa", "c", "k", "kg"),
    *("s", "h", "days", "weeks", "yr", "pct", "ppm", "mj", "usd", "m3"),
)


def _key(spelling: str) -> str:
    text = spelling.replace("º", "°").replace("˚", "°").replace("”", '"').replace("″", '"')
    text = unicodedata.normalize("NFKD", text).casefold().strip()
    text = re.sub(r"^1?\s*/", "per", re.sub(r"deg(rees?)?", "°", text))
    return re.sub(r"""[^\w°%"'$]|_""", "", text)


_BY_KEY = {_key(spelling): unit for unit, spellings in _SPELLINGS.items() for spelling in spellings}


@lru_cache(maxsize=4096)
def find_unit(spelling: str) -> Unit | None:
    """The unit, whatever its letter case, spaces and brackets."""
    return _BY_KEY.get(_key(spelling))


MILLIMETRE, INCH, MIL, FRACTION, PERCENT = (_BY_KEY[name] for name in ("mm", "in", "mils", "fraction", "%"))


def units_of(quantity: str) -> list[str]:
    return [unit.name for unit in _SPELLINGS if unit.quantity == quantity]


@cache
def split_name(name: str) -> tuple[str, Unit | None]:
    """A column's name as its stem and the unit that it ends in: `thickness_mm` is `thickness` in mm."""
    for ending in _ENDINGS:
        stem = name.removesuffix(f"_{ending}")
        # A cost per m3 is no volume, and nor is a density.
        if stem != name and "_per_" not in f"{stem}_" and not name.endswith("_kg_m3"):
            return stem, find_unit(ending)
    return name, None


def unit_of(column: Column) -> Unit | None:
    """The unit in which a column is held, if it can be given in another."""
    if column.kind not in ("number", "numbers") or column.fixed_unit:
        return None
    unit = split_name(column.name)[1]
    if unit is None and column.at_most == 1:
        return FRACTION
    return unit


def fits(unit: Unit, column: Column) -> bool:
    """Whether a column can be given in this unit. A stress has no absolute form."""
    own = unit_of(column)
    if own is None or own.quantity != unit.quantity:
        return False
    return own.quantity != "pressure" or unit.offset == 0 or column.name.endswith("_kpag")
