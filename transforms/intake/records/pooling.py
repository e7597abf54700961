"""Readings that name no CML may be of different places. As one CML, a thin place would hide the loss at another."""

from collections.abc import Sequence

import polars as pl

from transforms.intake.formats.sheet import ROW
from transforms.intake.log import columns_line
from transforms.intake.records.cml_ids import UNNAMED_CML, cml_field
from transforms.intake.records.draft import Draft
from transforms.intake.structure.fields import Field
from transforms.intake.text import column_letter, quoted
from transforms.registry.ids import match_key, plain_cml_id

DEFAULT_CML = "1"
_COMPONENT = match_key(pl.col("component_id"))
_HARM = "As one CML, a thin place would hide the loss at another."


def refuse_pooled_rows(draft: Draft, readings: pl.DataFrame) -> None:
    """An unused column may show that rows which would share a CML are different places."""
    has_own_id = bool(draft.fields_for("component_id"))
    unused = [
        field
        for field in draft.layout.fields
        if (not field.is_used and not field.is_reference) or (has_own_id and field.meaning == "part")
    ]
    if not unused or "cml_id" in draft.rule.values:
        return
    if not _has_cmls(readings):
        if telling := _telling(draft, readings.with_columns(cml_id=pl.lit(DEFAULT_CML)), unused, blanks_differ=True):
            draft.log.refuse(
                f"no column gives the CML, yet rows of one component, date and point differ in {_titles(telling)}. "
                f"{_HARM} Name the CML's column under `columns`.",
                f"{columns_line(_key(telling[0]), 'cml_id')}  # if that column tells the places apart",
                '# values = { cml_id = "1" }  # instead, only if all rows are one CML',
            )
    elif telling := _telling(draft, _in_doubtful_cmls(draft, readings), unused, blanks_differ=False):
        own = cml_field(draft)
        draft.log.refuse(
            f"rows with no {quoted(own.title)} would share a CML, yet those of one component, date and point differ "
            f"in {_titles(telling)}. {_HARM} Fill in the CML of each row, or name its column under `columns`.",
            f"{columns_line(_key(telling[0]), 'cml_id')}  # if that column tells the places apart",
            f"{columns_line(_key(own), 'ignore')}",
        )


def warn_of_pooled_sheets(sheets: Sequence[tuple[Draft, pl.DataFrame]]) -> None:
    """`sheets` are the tables of readings of one workbook. Each may be a place, such as a tank's ring."""
    if len(sheets) < 2 or all(_has_cmls(readings) for _, readings in sheets):
        return
    in_default = pl.concat(_in_default_cml(rows).with_columns(at=pl.lit(at)) for at, (_, rows) in enumerate(sheets))
    shared = in_default.filter(pl.col("key").is_duplicated()).sort("key", "at")
    for at, (draft, readings) in enumerate(sheets):
        own = shared.filter(at=at)
        if own.is_empty() or _has_cmls(readings) or "cml_id" in draft.rule.values:
            continue
        other, _ = sheets[shared.filter(pl.col("at") != at, key=own["key"][0])["at"][0]]
        message = (
            f"The sheet names no CML, so its readings of {own['component_id'][0]} join those of the sheet "
            f"{quoted(str(other.log.sheet))} in CML {DEFAULT_CML}. {_HARM} Add a CML column, or give each sheet a "
            '[[files]] block with its own values = { cml_id = "..." }.'
        )
        draft.log.warn("assumed_value", message, "cml_id", DEFAULT_CML)


def _has_cmls(readings: pl.DataFrame) -> bool:
    return "cml_id" in readings.columns and readings["cml_id"].count() > 0


def _in_default_cml(readings: pl.DataFrame) -> pl.DataFrame:
    if _has_cmls(readings):
        readings = readings.filter(plain_cml_id(pl.col("cml_id")) == DEFAULT_CML)
    ids = readings.select(pl.col("component_id").cast(pl.String).drop_nulls().unique())
    return ids.group_by(key=_COMPONENT).agg(pl.col("component_id").min())


def _in_doubtful_cmls(draft: Draft, readings: pl.DataFrame) -> pl.DataFrame:
    """The unnamed CMLs, and those filled down from a component's only one. Several show a habit of typing each once."""
    blank_rows = draft.cells[ROW].filter(draft.text(cml_field(draft)).is_null())
    is_unnamed = readings["cml_id"].str.starts_with(UNNAMED_CML)
    if blank_rows.is_empty():
        return readings.filter(is_unnamed)
    is_only = match_key(pl.col("cml_id")).filter(~pl.col("is_unnamed")).n_unique().over(_COMPONENT) == 1
    has_blank = pl.col(ROW).is_in(blank_rows.implode()).any().over(_COMPONENT, "cml_id", "date")
    return readings.with_columns(is_unnamed=is_unnamed).filter(pl.col("is_unnamed") | (is_only & has_blank))


def _telling(draft: Draft, readings: pl.DataFrame, unused: list[Field], blanks_differ: bool) -> list[Field]:
    """The columns in which rows of one component, CML, date and point differ."""
    if readings.is_empty():
        return []
    # The readings of one cell are numbered, and still stand for the row's own point.
    own_point = match_key(pl.col("point")).str.replace(r" ?\([0-9]+\)$", "").fill_null("")
    point = [own_point] if "point" in readings.columns else []
    keys = readings.select(ROW, _COMPONENT, "cml_id", "date", *point).drop_nulls(["component_id", "date"])
    cells = draft.cells.select(ROW, *(match_key(pl.col(field.key)) for field in unused)).unique(ROW)
    compared = pl.col([field.key for field in unused])
    groups = keys.join(cells, on=ROW).group_by(keys.columns[1:])
    counts = groups.agg((compared if blanks_differ else compared.drop_nulls()).n_unique())
    return [field for field in unused if (counts[field.key] > 1).any()]


def _titles(fields: list[Field]) -> str:
    return ", ".join(quoted(field.title) for field in fields)


def _key(field: Field) -> str:
    return field.header or f"@{column_letter(field.position)}"
