"""The peer's calculations, called by name."""

from collections.abc import Callable, Collection
from importlib import import_module
from typing import Any

from benchmarks.peer.departures import Departure

# A component: its register cells in SI, its governing wall, its settings and its inspections. Dates are day numbers.
Row = dict[str, Any]
# A damage factor by day.
Curve = Callable[[int], float]

DAYS_PER_YEAR = 365.25
ZERO_C_K = 273.15
# The peer wants a written justification for many of its inputs.
BASIS = "synthetic comparison"

api581 = import_module("api581")
Refused: type[Exception] = api581.DomainError


class Peer:
    """`adopted` are the departures to make on the peer's side. `met` gathers those that had a say."""

    def __init__(self, adopted: Collection[Departure], audited: bool = False) -> None:
        self.adopted = adopted
        self.audited = audited
        self.met: set[Departure] = set()

    def __call__(self, name: str, /, **inputs: Any) -> Row:
        """Its documented route also hashes each input and checks each output. Calling the function is faster."""
        calculation = api581.REGISTRY[name]
        outputs: Row = (
            api581.evaluate(name, inputs)["outputs"]
            if self.audited
            else calculation.function(calculation.model(**inputs))
        )
        return outputs

    def departs(self, departure: Departure) -> bool:
        self.met.add(departure)
        return departure in self.adopted

    def held(self, value: float, low: float, high: float, departure: Departure = Departure.CURVE_ENDS) -> float:
        """The value, or the end of the range if it lies beyond and that departure is adopted."""
        return min(max(value, low), high) if not low <= value <= high and self.departs(departure) else value

    def require(self, departure: Departure) -> None:
        """For what the peer has no figure for at all."""
        if not self.departs(departure):
            raise Refused("not_tabulated", departure.value)


def years(start_day: int, end_day: int) -> float:
    return max(0, end_day - start_day) / DAYS_PER_YEAR


def kelvin(row: Row, column: str = "operating_temperature_c") -> float:
    """Temperatures that are blank are the operating temperature."""
    celsius: float = row["operating_temperature_c"] if row[column] is None else row[column]
    return celsius + ZERO_C_K


def grades(row: Row, mechanism: str) -> list[str]:
    return [grade.lower() for name, _, grade in row["inspections"] if name == mechanism]


def is_steel(row: Row) -> bool:
    return row["material_class"] in ("carbon_steel", "c_half_mo", "low_alloy")


def is_bottom(row: Row) -> bool:
    return bool(row["component_type"] == "TANKBOTTOM")


def is_course(row: Row) -> bool:
    return bool(row["component_type"].startswith("COURSE"))


def is_pipe(row: Row) -> bool:
    return bool(row["component_type"].startswith("PIPE"))
