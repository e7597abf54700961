"""Find the unit of each column of numbers, and convert it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import polars as pl

from transforms.intake.log import columns_line
from transforms.intake.records.draft import Draft
from transforms.intake.records.surroundings import Surroundings
from transforms.intake.structure.facts import labelled_units
from transforms.intake.structure.fields import Field
from transforms.intake.text import quoted, shown
from transforms.intake.values.cells import REMARK_SCHEMA, Parsed, as_names
from transforms.registry.model import Column
from transforms.registry.units import (
    FRACTION,
    INCH,
    MIL,
    MILLIMETRE,
    PERCENT,
    Unit,
    find_unit,
    split_name,
    unit_of,
    units_of,
)

NEAR_NOMINAL = (0.5, 1.5)
FEWEST_NEAR_NOMINAL = 3
SHARE_NEAR_NOMINAL = 0.8
_UNIT_LINE = 'thickness_unit = "mm"  # or "in", or "mils"'


def is_thickness(column: Column) -> bool:
    return column.name.endswith(("thickness_mm", "t_min_mm", "corrosion_allowance_mm"))


@dataclass
class Converter:
    """`typed` has the sheet's columns by position, as typed. `origins` tells, afterwards, how each was converted."""

    draft: Draft
    typed: Mapping[int, Parsed]
    ids: pl.Series | None
    sites: pl.Series | None
    around: Surroundings

    def __post_init__(self) -> None:
        self.origins: dict[int, str] = {}
        self._row_units = self._read_unit_column()
        self._sheet_unit: list[tuple[Unit, str] | None] = []

    def converted(self, field: Field) -> Parsed:
        parsed = self.typed[field.position]
        own = unit_of(field.column) if field.column else None
        if field.column is None or own is None:
            return parsed
        is_wall = field.is_reading or is_thickness(field.column)
        by_row = self._row_units if field.is_reading or (is_wall and field.unit is None) else None
        lacking = parsed.bare if by_row is None else parsed.bare.filter(by_row["text"].is_null())
        is_needed = lacking.null_count() < lacking.len() and not (is_wall and (lacking == 0).all())
        unit, origin = field.unit, field.unit_origin
        if field.column.only_derives and unit is None and is_needed:
            return self._without_bare_numbers(field, own)
        if field.odd_unit and is_needed:
            self._refuse(field, own, f"{quoted(field.odd_unit)} is not a unit of {own.quantity}")
        elif unit is None and is_needed:
            unit, origin = (self._wall_unit(field) if is_wall else self._plain_unit(field, own)) or (None, "")
        if unit and unit is not FRACTION:
            self.origins[field.position] = f"{unit.name}, from {origin}"
        elif parsed.has_unit is not None:
            self.origins[field.position] = "from each cell"
        scale, offset = unit.to(own) if unit else (1.0, 0.0)
        if by_row is None:
            return parsed.converted(scale, offset)
        self.origins[field.position] = "from the unit column"
        return _converted_by_row(parsed, by_row, scale)

    def _without_bare_numbers(self, field: Field, own: Unit) -> Parsed:
        """Many registers have a length or a volume, and few need it, so it is no cause to refuse the file."""
        parsed = self.typed[field.position]
        message = (
            f"{quoted(field.title)} has no known unit, so its numbers were not used. To work out a blank mass from "
            f"them, end the header in one of: {', '.join(units_of(own.quantity))}."
        )
        self.draft.log.warn("ambiguous_header", message, field.title)
        self.origins[field.position] = "none, so it is not used"
        return replace(parsed, values=parsed.values.set(parsed.bare.is_not_null(), None))

    def _read_unit_column(self) -> pl.DataFrame | None:
        fields = self.draft.fields_for("thickness_unit")
        if not fields:
            return None
        text = as_names(self.typed[fields[0].position].values, "thickness_unit")
        units = {cell: find_unit(cell) for cell in text.drop_nulls().unique()}
        scales = {cell: unit.scale for cell, unit in units.items() if unit and unit.quantity == "length"}
        return pl.DataFrame({"text": text, "scale": text.replace_strict(scales, default=None, return_dtype=pl.Float64)})

    def _plain_unit(self, field: Field, own: Unit) -> tuple[Unit, str] | None:
        """Fractions, percentages and money need no unit in the header. Every other quantity does."""
        if own not in (FRACTION, PERCENT) and own.quantity != "money":
            self._refuse(field, own, "it has no unit")
            return None
        values = self.typed[field.position].bare
        if own is PERCENT and values.dtype == pl.Float64 and (values <= 1).all():
            message = "It has no unit, and was read as percent. Put (%) or (fraction) in its header."
            self.draft.log.warn("assumed_value", message, field.title)
        return own, "the column's meaning"

    def _wall_unit(self, field: Field) -> tuple[Unit, str] | None:
        readings = self.draft.layout.readings
        units = {reading.unit for reading in readings if reading.unit}
        if self.draft.rule.layout and self._row_units is not None:
            # A matrix has been unfolded, and the units of its headings are now a column.
            units |= {unit for text in self._row_units["text"].drop_nulls().unique() if (unit := find_unit(text))}
        if len(units) == 1 and not (field.is_reading and self._declared_unit()):
            return units.pop(), "the readings"
        if not self._sheet_unit:
            self._sheet_unit.append(self._declared_unit() or self._unit_from_outside())
        if self._sheet_unit[0] is None:
            self.draft.log.awaits_register = True
            if not any(reading.unit is None for reading in readings):
                self._refuse(field, MILLIMETRE, "it has no unit, and `thickness_unit` is not set")
            else:
                self.draft.log.refuse(
                    "nothing gives the unit of its thicknesses, and the register's nominal thicknesses do not show "
                    "it. Put it in the header, as in Thickness (mm).",
                    _UNIT_LINE,
                )
        return self._sheet_unit[0]

    def _declared_unit(self) -> tuple[Unit, str] | None:
        names, place = labelled_units(self.draft.labels)
        if self.draft.rule.thickness_unit:
            names, place = [self.draft.rule.thickness_unit], "rbi.toml"
        if len(names) > 1:
            cause = f"its labels disagree on the thickness unit: {', '.join(names)}."
            self.draft.log.refuse(cause, 'values = { thickness_unit = "mm" }  # or "in", or "mils"')
        return (unit, place) if names and (unit := find_unit(names[0])) else None

    def _unit_from_outside(self) -> tuple[Unit, str] | None:
        setting = self.around.setting("thickness_unit", self.ids, self.sites)
        if setting and (unit := find_unit(setting)):
            return unit, "rbi.toml"
        unit = self._unit_near_nominal()
        if unit is None:
            return None
        message = (
            f"Nothing gives the unit of the readings. They were taken as {unit.name}, which puts them near the "
            "register's nominal thickness. Put the unit in the header, or set thickness_unit in rbi.toml."
        )
        self.draft.log.warn("assumed_value", message, value=unit.name)
        return unit, "the register's nominal thickness"

    def _unit_near_nominal(self) -> Unit | None:
        nominal_mm = self.around.register_cells(self.ids, "nominal_thickness_mm")
        for field in self.draft.fields_for("nominal_thickness_mm") if self.draft.found.is_also_register else ():
            if field.unit:
                nominal_mm = self.typed[field.position].converted(field.unit.scale).values
        columns = [self.typed[field.position].bare for field in self.draft.layout.readings if field.unit is None]
        if nominal_mm is None or not columns:
            return None
        count = sum(int((column > 0).sum()) for column in columns)
        ratios = pl.concat([(column / nominal_mm).alias("ratio") for column in columns])
        for unit in (MILLIMETRE, INCH, MIL):
            near = int((ratios * unit.scale).round(9).is_between(*NEAR_NOMINAL).sum())
            if near >= FEWEST_NEAR_NOMINAL and near / count >= SHARE_NEAR_NOMINAL:
                return unit
        return None

    def _refuse(self, field: Field, own: Unit, why: str) -> None:
        assert field.column is not None
        name = "thickness_mm" if field.is_reading else field.column.name
        others = f"  # or end the name in the right unit: {', '.join(units_of(own.quantity))}"
        line = columns_line(field.header, name) + (others if split_name(name)[1] else "")
        if self.draft.is_fact(field):
            line = f"values = {{ {name} = {quoted(shown(self.draft.text(field)[0]))} }}"
        self.draft.log.refuse(f"the column {quoted(field.title)} means {split_name(name)[0]}, but {why}.", line)


def _converted_by_row(parsed: Parsed, units: pl.DataFrame, otherwise: float) -> Parsed:
    """Each number in its row's unit. One whose row names an unknown unit is a bad cell."""
    is_bad = units["text"].is_not_null() & units["scale"].is_null() & (parsed.bare != 0).fill_null(False)
    converted = parsed.converted(units["scale"].fill_null(otherwise))
    message = pl.lit("It is not a unit of thickness. Write mm, in or mils.")
    remarks = units.with_row_index("at").filter(is_bad).select("at", value="text", is_bad=True, message=message)
    remarks = pl.concat([parsed.remarks, remarks.cast(REMARK_SCHEMA)])
    return replace(converted, values=converted.values.set(is_bad, None), remarks=remarks)
