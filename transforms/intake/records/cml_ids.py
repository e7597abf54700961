"""Keep readings with their own CML where a sheet names it once, or not at all."""

import polars as pl

from transforms.ids import match_key
from transforms.intake.formats.sheet import ROW
from transforms.intake.log import columns_line
from transforms.intake.records.draft import Draft
from transforms.intake.structure.rows import BLOCK
from transforms.intake.text import column_letter, quoted

UNNAMED_CML = "unnamed"


def with_cmls_filled(draft: Draft, shared: pl.DataFrame) -> pl.DataFrame:
    """A blank takes the CML above it. With none to take it is kept apart, as CML 1 may be another place."""
    if "cml_id" not in shared.columns or shared["cml_id"].null_count() in (0, shared.height):
        return shared
    field = (draft.fields_for("cml_id") or draft.fields_for("location"))[0]
    cml, is_blank = pl.col("cml_id"), pl.lit(draft.text(field).is_null())
    run = pl.struct(match_key(pl.col("component_id")), pl.lit(draft.cells[BLOCK])).rle_id()
    # A mark, such as a dash, says that the row has no CML, and so ends the one above.
    typed = pl.when(cml.is_not_null() | ~is_blank).then(cml.fill_null(UNNAMED_CML))
    rows = shared.with_columns(cml_id=typed, run=run)
    has_reading = pl.any_horizontal(draft.text(each).is_not_null() for each in draft.layout.readings)
    taken = pl.when(has_reading, pl.col("component_id").is_not_null()).then(
        cml.forward_fill().over("run").fill_null(UNNAMED_CML)
    )
    rows = rows.with_columns(cml_id=pl.coalesce(shared["cml_id"], taken)).drop("run")
    message = (
        pl.when(cml == UNNAMED_CML)
        .then(pl.lit(f'The row names no CML, so it was put in one called "{UNNAMED_CML}". Give its CML.'))
        .otherwise(pl.lit("It is blank, and was taken from the row above. Fill it in, if that is wrong."))
    )
    filled = rows.filter(shared["cml_id"].is_null(), cml.is_not_null())
    draft.log.report(filled, "warning", "assumed_value", message, source_column=field.title, value=cml)
    return rows


def refuse_pooled_rows(draft: Draft, readings: pl.DataFrame) -> None:
    """With no CML given, all of a component's rows are one CML. An unused column may show that they are not."""
    if "cml_id" in draft.rule.values or ("cml_id" in readings.columns and readings["cml_id"].count()):
        return
    has_own_id = bool(draft.fields_for("component_id"))
    unused = [
        field
        for field in draft.layout.fields
        if (not field.is_used and not field.is_reference) or (has_own_id and field.meaning == "part")
    ]
    if not unused:
        return
    # The readings of one cell are numbered, and still stand for the row's own point.
    own_point = match_key(pl.col("point")).str.replace(r" ?\([0-9]+\)$", "").fill_null("")
    point = [own_point] if "point" in readings.columns else []
    keys = readings.select(ROW, match_key(pl.col("component_id")), "date", *point).drop_nulls(["component_id", "date"])
    cells = draft.cells.select(ROW, *(match_key(pl.col(field.key)) for field in unused)).unique(ROW)
    groups = keys.join(cells, on=ROW).group_by(keys.columns[1:])
    counts = groups.agg(pl.col(field.key).n_unique() for field in unused)
    telling = [field for field in unused if (counts[field.key] > 1).any()]
    if telling:
        header = telling[0].header or f"@{column_letter(telling[0].position)}"
        draft.log.refuse(
            "no column gives the CML, yet rows of one component, date and point differ in "
            f"{', '.join(quoted(field.title) for field in telling)}. As one CML, a thin place would hide the loss at "
            "another. Name the CML's column under `columns`.",
            f"{columns_line(header, 'cml_id')}  # if that column tells the places apart",
            '# values = { cml_id = "1" }  # instead, only if all rows are one CML',
        )
