"""A row's component: its `component_id`, or its equipment and part."""

from dataclasses import dataclass

import polars as pl

from transforms.intake.formats.sheet import ROW
from transforms.intake.log import columns_line
from transforms.intake.records.draft import Draft
from transforms.intake.structure.fields import Field
from transforms.intake.structure.rows import BLOCK
from transforms.intake.text import quoted
from transforms.intake.values.cells import as_names
from transforms.registry.ids import match_key
from transforms.registry.units import ROUNDING


@dataclass(frozen=True)
class Ids:
    component: pl.Series | None
    equipment: pl.Series | None


def component_ids(draft: Draft) -> Ids:
    component, equipment, part = (_one_column(draft, meaning) for meaning in ("component_id", "equipment_id", "part"))
    own = next((column for column in draft.found.table.columns if column.name == "component_id"), None)
    if own is None or component is not None or (equipment is None and part is None):
        return Ids(_names(component), _names(equipment))
    blank = pl.lit(None, pl.String)
    rows = draft.cells.select(
        ROW, BLOCK, typed_tag=blank if equipment is None else equipment, typed_part=blank if part is None else part
    )
    rows = rows.with_columns(tag="typed_tag", part="typed_part")
    # Where the component is only an optional link, a blank means that there is none.
    if own.required:
        if equipment is not None and equipment.has_nulls():
            rows = rows.with_columns(pl.col("tag").forward_fill().over(BLOCK))
        if part is not None and part.has_nulls():
            rows = rows.with_columns(run=match_key(pl.col("tag")).rle_id())
            above = pl.col("part").forward_fill().over(BLOCK, "run")
            rows = rows.with_columns(part=pl.when(pl.col("tag").is_not_null()).then(above).otherwise("part"))
    tag, name = pl.col("tag"), pl.col("part")
    is_whole = match_key(name).str.starts_with(match_key(tag))
    joined = pl.when(is_whole).then(name).otherwise(pl.concat_str(tag, name, separator="/"))
    rows = rows.with_columns(tag=as_names(rows["tag"], "equipment_id"), part=as_names(rows["part"], "part"))
    rows = rows.with_columns(component_id=tag if part is None else pl.coalesce(joined, tag, name))
    for column, meaning in (("tag", "equipment_id"), ("part", "part")):
        for field in draft.fields_for(meaning)[:1]:
            filled = rows.filter(pl.col(f"typed_{column}").is_null(), pl.col(column).is_not_null())
            message = "It is blank, and was taken from the row above. Fill it in, if that is wrong."
            draft.log.report(
                filled, "warning", "assumed_value", message, source_column=field.title, value=pl.col(column)
            )
    return Ids(rows["component_id"], None if equipment is None else rows["tag"])


def _names(text: pl.Series | None) -> pl.Series | None:
    return None if text is None else as_names(text, "component_id")


def _one_column(draft: Draft, meaning: str) -> pl.Series | None:
    fields = draft.fields_for(meaning)
    return agreed(draft, fields, [draft.text(field) for field in fields]) if fields else None


def agreed(draft: Draft, fields: list[Field], columns: list[pl.Series]) -> pl.Series:
    """Columns of one meaning, as one. They may fill each other's blanks, but not disagree."""
    merged = columns[0]
    for field, other in zip(fields[1:], columns[1:], strict=True):
        differs = disagree(merged, other)
        if differs.any():
            row = draft.cells[ROW].filter(differs)[0]
            draft.log.refuse(
                f"the columns {quoted(fields[0].title)} and {quoted(field.title)} both mean {field.meaning}, "
                f"and they disagree, first in row {row}.",
                f"{columns_line(field.header, 'ignore')}  # or the other one",
            )
        merged = merged.zip_with(merged.is_not_null(), other)
    return merged


def disagree(one: pl.Series, other: pl.Series) -> pl.Series:
    if one.dtype == pl.Float64:
        return ~one.is_close(other, rel_tol=ROUNDING)
    if one.dtype == pl.String:
        return pl.select(match_key(pl.lit(one)) != match_key(pl.lit(other))).to_series()
    return one != other
