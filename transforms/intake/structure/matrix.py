"""Matrices: readings whose rows and columns are named only by coordinates."""

from dataclasses import replace

import polars as pl

from transforms.intake.formats.sheet import ROW, Sheet
from transforms.intake.formats.shown_ids import shown_column, shown_in_row
from transforms.intake.log import SheetLog
from transforms.intake.structure.fields import READING, Field, name_columns
from transforms.intake.structure.header import header_in_row
from transforms.intake.structure.matrix_units import one_unit, split_units
from transforms.intake.structure.placing import place_columns
from transforms.intake.structure.recognise import Found
from transforms.intake.structure.rows import BLOCK
from transforms.intake.structure.vocabulary import GRID_POINT, SETTINGS, THICKNESS_UNIT, vocabulary
from transforms.intake.text import MARKS, STORED_POINT, column_letter, shown, without_zero_decimals
from transforms.registry.inputs.thickness import THICKNESS
from transforms.settings.files import FileRule

# What the first column names, and what the header names.
AXES = {"matrix": ("cml_id", "point"), "matrix_by_column": ("point", "cml_id")}
_NUMBER = rf"^[<-]?[0-9]*[.,{STORED_POINT}]?[0-9]+\s*[^0-9]*$"
_ZERO = rf"^(0+[.,{STORED_POINT}]?0*|[.,]0+)$"


def read_as_matrix(sheet: Sheet, rule: FileRule) -> Found | None:
    """None for a sheet with no numbers where the readings would be, such as a cover."""
    words = vocabulary("thickness", entries=rule.columns)
    header = header_in_row(sheet, 1 if rule.header_row is None else rule.header_row, words)
    if header is None:
        return None
    table = sheet.cells.slice(header.rows.start).drop(ROW)
    filled = [int(cells.name) for cells in table if cells.count()]
    body = table.slice(len(header.rows))
    if not any(body[str(at)].str.contains(_NUMBER).any() for at in filled[1:]):
        return None
    fields = name_columns(header.stacks, words)
    formatted = shown_in_row(sheet, header.rows.start) if header.rows else {}
    for at, field in enumerate(fields):
        if field.origin == SETTINGS:
            continue
        if at not in filled:
            fields[at] = Field(at, "")
        elif at == filled[0]:
            fields[at] = Field(at, field.header, THICKNESS.column(AXES[str(rule.layout)][0]), SETTINGS)
        else:
            point = " ".join(shown(formatted.get(at) or " ".join(header.stacks[at])).split()) or column_letter(at)
            fields[at] = Field(at, field.header, GRID_POINT, SETTINGS, point=point)
    fields, joins = place_columns(fields, header.stacks, words, rule)
    return Found(THICKNESS, SETTINGS, header, words, fields, joins)


def unfold(
    sheet: Sheet, found: Found, cells: pl.DataFrame, rule: FileRule, log: SheetLog
) -> tuple[Found, pl.DataFrame, int]:
    """The matrix with a row for each reading, and the number of cells that held a zero or a mark."""
    down, across = AXES[str(rule.layout)]
    points = {field.key: field.point for field in found.fields if field.is_reading}
    kept = [field for field in found.fields if field.column and not field.is_reading]
    fields = [replace(field, position=at) for at, field in enumerate(kept)]
    axis = Field(len(fields), "the header", THICKNESS.column(across), SETTINGS)
    reading = Field(len(fields) + 1, "the matrix", READING, SETTINGS)
    cells = cells.with_columns(shown_column(sheet, cells, field.position) for field in kept if field.is_name)
    long = cells.unpivot(list(points), index=[ROW, BLOCK, *(field.key for field in kept)])
    long = long.filter(pl.col("value").is_not_null()).sort(ROW, maintain_order=True)
    is_none = pl.col("value").str.to_lowercase().is_in(MARKS) | pl.col("value").str.contains(_ZERO)
    unread = long.filter(is_none)[ROW]
    if unread.len():
        message = f"Cells with a zero or a mark were not stored: {unread.len():,}, the first in row {unread[0]}."
        log.warn("no_reading", f"{message} Enter the thicknesses, if they were measured.")
    long = long.filter(~is_none)
    declared = {field.key: field.unit.name for field in found.fields if field.is_reading and field.unit}
    units = [long["variable"].replace_strict(declared, default=None, return_dtype=pl.String)]
    long = long.select(
        ROW,
        *(pl.col(old.key).alias(new.key) for old, new in zip(kept, fields, strict=True)),
        pl.col("variable").replace_strict(points, return_dtype=pl.String).alias(axis.key),
        pl.col("value").alias(reading.key),
        BLOCK,
    )
    for key in (axis.key, *(field.key for field in fields if field.meaning == down)):
        names, own_units = split_units(long[key], rule, log)
        long = long.with_columns(without_zero_decimals(pl.lit(names)).alias(key))
        units.append(own_units)
    fields += [axis, reading]
    if given := [each for each in units if each.count()]:
        if own := next((field for field in fields if field.column is THICKNESS_UNIT), None):
            # As in any table, a column of units beats a header.
            long = long.with_columns(pl.col(own.key).fill_null(one_unit(given)))
        else:
            fields.append(Field(len(fields), "the units in the headings", THICKNESS_UNIT, SETTINGS))
            long = long.with_columns(one_unit(given).alias(fields[-1].key))
    return replace(found, fields=fields), long, unread.len()
