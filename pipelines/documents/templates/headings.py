"""How a workbook heads an input column: its name in SI or US units, and the help in its comment."""

from dataclasses import dataclass, replace
from typing import Literal

from transforms.registry.inputs.consequence import LARGEST
from transforms.registry.model import Column
from transforms.registry.units import FRACTION, find_unit, split_name, unit_of, units_of

UnitSystem = Literal["si", "us"]
# The US ending of a header, by the name of the unit in which its column is held.
US_ENDINGS = {
    "mm": "in",
    "m": "ft",
    "m3": "ft3",
    "kPa": "psig",
    "MPa": "ksi",
    "C": "f",
    "kg": "lb",
    "mm/yr": "mpy",
    "Pa s": "cp",
}


@dataclass(frozen=True)
class Heading:
    """A value in the column's own unit, times `factor`, plus `offset`, is in the unit that `name` ends in."""

    column: Column
    name: str
    factor: float = 1.0
    offset: float = 0.0

    def shown(self, value: float) -> float:
        return value if self.name == self.column.name else float(f"{value * self.factor + self.offset:.5g}")

    def help(self, need: str = "", with_other_units: bool = True) -> str:
        """`need` says when the column must be filled, in place of what a blank means."""
        column = self.column
        lines = [f"{column.meaning}."]
        default = ("yes" if column.default else "no") if isinstance(column.default, bool) else column.default
        if isinstance(default, float):
            default = self.shown(default)
        if need:
            lines.append(need)
        elif column.when_blank or default is not None:
            lines.append(f"If blank: {column.when_blank or default}.")
        if bounds := self._bounds_in_words():
            lines.append(f"It must be {bounds}.")
        unit = unit_of(column)
        if with_other_units and unit and unit is not FRACTION and len(units := units_of(unit.quantity)) > 1:
            lines.append(f"For another unit, change the end of the header: {', '.join(units[:8])}.")
        return "\n".join(lines).replace("`", "")

    def _bounds_in_words(self) -> str:
        column = self.column
        above, at_least, at_most = (
            None if limit is None or limit == LARGEST else self.shown(limit)
            for limit in (column.above, column.at_least, column.at_most)
        )
        return replace(column, above=above, at_least=at_least, at_most=at_most).bounds_in_words


def heading_of(column: Column, units: UnitSystem = "si") -> Heading:
    own = unit_of(column)
    ending = US_ENDINGS.get(own.name, "") if own and units == "us" else ""
    other = find_unit(ending)
    if own is None or other is None:
        return Heading(column, column.name)
    return Heading(column, f"{split_name(column.name)[0]}_{ending}", *own.to(other))
