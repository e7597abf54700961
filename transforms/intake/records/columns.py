"""Parse every used column of a sheet."""

from collections.abc import Iterable
from dataclasses import dataclass

import polars as pl

from transforms.intake.formats.sheet import ROW
from transforms.intake.log import ColumnAccount
from transforms.intake.records.column_units import Converter
from transforms.intake.records.component_ids import Ids, agreed, disagree
from transforms.intake.records.draft import Draft
from transforms.intake.records.long_rows import shifted_rows, without_shifted
from transforms.intake.records.pipes import with_pipe_sizes
from transforms.intake.records.surroundings import Surroundings
from transforms.intake.structure.fields import Field
from transforms.intake.structure.labels import ID_LABELS
from transforms.intake.structure.vocabulary import AMBIGUOUS, SIZE
from transforms.intake.text import ZERO_DECIMALS, column_letter, quoted, shown_cells, without_zero_decimals
from transforms.intake.values.cells import NO_REMARKS, Notation, Parsed, parse_cells

_ZERO_IS_BLANK = ("nominal_thickness_mm", "t_min_mm")
_FREE_TEXT = ("note", "description", "cause", "consequence", "safeguards", "recommendation", "method", "report")
# A remark, with the table's column and the name that its finding shows. A fact's remark is about no one row.
_NO_NOTES = NO_REMARKS.hstack(pl.DataFrame(schema={"column": pl.String, "source_column": pl.String, "is_fact": bool}))


@dataclass(frozen=True)
class Columns:
    """`shared` has a row's cells by meaning, with `extra` and ROW. Readings and their dates are only in `parsed`."""

    shared: pl.DataFrame
    notes: pl.DataFrame
    parsed: dict[int, Parsed]


def parse_columns(draft: Draft, ids: Ids, notation: Notation, around: Surroundings) -> Columns:
    fields = [field for field in draft.layout.fields if field.is_used and field.meaning not in ID_LABELS]
    typed = {
        field.position: parse_cells(draft.text(field), field.column, notation, around.basis.constants)
        for field in fields
        if field.column
    }
    converter = Converter(draft, typed, ids.component, sites_of(draft), around)
    shifted = shifted_rows(draft, ids.component)
    parsed = {field.position: without_shifted(draft, field, converter.converted(field), shifted) for field in fields}
    _account(draft, converter.origins)

    by_meaning: dict[str, list[Field]] = {}
    for field in fields:
        if field.meaning and not field.is_reading and field not in draft.layout.dates.values():
            by_meaning.setdefault(field.meaning, []).append(field)
    for meaning, group in by_meaning.items():
        if len(group) > 1 and group[0].column and group[0].column.only_derives:
            parsed[group[0].position] = _one_size(draft, group, parsed)
            by_meaning[meaning] = group[:1]
    values = {"component_id": ids.component, "equipment_id": ids.equipment}
    for meaning, group in by_meaning.items():
        columns = [parsed[field.position].values for field in group]
        if meaning in _ZERO_IS_BLANK:
            columns = [column.replace(0.0, None) for column in columns]
        if group[0].is_cml:
            columns = [_whole_ids(draft, field, column) for field, column in zip(group, columns, strict=True)]
        is_prose = meaning in _FREE_TEXT and len(group) > 1
        values[meaning] = _joined(columns) if is_prose else agreed(draft, group, columns)
    shared = pl.DataFrame([draft.cells[ROW], *(each.alias(name) for name, each in values.items() if each is not None)])
    notes = all_notes(
        notes_of(parsed[field.position], meaning, meaning if len(group) == 1 else field.title, draft.is_fact(field))
        for meaning, group in by_meaning.items()
        for field in group
    )
    shared, notes = with_pipe_sizes(draft, shared, notes, notation)
    return Columns(_with_extra(draft, shared), notes, parsed)


def sites_of(draft: Draft) -> pl.Series | None:
    return next((draft.text(field) for field in draft.fields_for("site")), None)


def notes_of(parsed: Parsed, column: str, source_column: str, is_fact: bool = False) -> pl.DataFrame | None:
    if parsed.remarks.is_empty():
        return None
    return parsed.remarks.with_columns(column=pl.lit(column), source_column=pl.lit(source_column), is_fact=is_fact)


def all_notes(parts: Iterable[pl.DataFrame | None]) -> pl.DataFrame:
    filled = [part for part in parts if part is not None and not part.is_empty()]
    return pl.concat(filled) if filled else _NO_NOTES


def _whole_ids(draft: Draft, field: Field, ids: pl.Series) -> pl.Series:
    """A script writes 6 as 6.0, and a format shows it as 6.00. Either would part a CML from its history."""
    distinct = ids.unique()
    padded = distinct.filter(distinct.str.contains(ZERO_DECIMALS)).sort()
    if padded.is_empty():
        return ids
    whole = pl.select(without_zero_decimals(pl.lit(padded))).to_series()
    message = f"Ids whose decimals are all zeros were read as whole numbers: {padded[0]} is {whole[0]}. Write them so."
    draft.log.warn("assumed_value", message, field.title)
    return ids.replace(padded, whole)


def _one_size(draft: Draft, group: list[Field], parsed: dict[int, Parsed]) -> Parsed:
    """A size may never be needed, so columns that disagree on it spoil a cell, and do not refuse the file."""
    columns = [parsed[field.position] for field in group]
    values = pl.select(pl.coalesce(pl.lit(column.values) for column in columns)).to_series()
    differs = pl.select(pl.any_horizontal(pl.lit(disagree(values, column.values)) for column in columns)).to_series()
    message = f"The columns {' and '.join(quoted(field.title) for field in group)} disagree. Mend or ignore one."
    cells = draft.cells.select(value=shown_cells(pl.coalesce(field.key for field in group))).with_row_index("at")
    conflicts = cells.filter(differs).with_columns(is_bad=True, message=pl.lit(message))
    remarks = pl.concat([*(column.remarks for column in columns), conflicts])
    return Parsed(values.clone().scatter(remarks.filter("is_bad")["at"].unique().sort(), None), remarks)


def _joined(columns: list[pl.Series]) -> pl.Series:
    """Free text from several columns, each different text once."""
    texts = pl.concat_list(pl.lit(column) for column in columns).list.drop_nulls().list.unique(maintain_order=True)
    return pl.select(texts.list.join("; ").replace("", None)).to_series()


def _with_extra(draft: Draft, shared: pl.DataFrame) -> pl.DataFrame:
    """The filled cells of the columns that have no place in the table, as a JSON object."""
    has_own_id = bool(draft.fields_for("component_id"))
    is_register = "components" in draft.found.words.tables
    spare = {
        SIZE.name,
        # A size may turn out to be of no use, and must not then be lost.
        *(field.meaning for field in draft.layout.fields if field.column and field.column.only_derives),
        *(["part"] if has_own_id else []),
        *(["equipment_id"] if has_own_id and not is_register else []),
    }
    members: dict[str, pl.Expr] = {}
    for field in draft.layout.fields:
        is_spare = field.meaning in spare if field.is_used else not field.is_reference
        if is_spare and draft.text(field).null_count() < shared.height:
            title = f"{field.title} ({field.position + 1})" if field.title in members else field.title
            encoded = pl.struct(shown_cells(pl.col(field.key))).struct.rename_fields([title]).struct.json_encode()
            member = encoded.str.strip_prefix("{").str.strip_suffix("}")
            members[title] = pl.when(pl.col(field.key).is_not_null()).then(member)
    if not members:
        return shared
    joined = pl.concat_str(members.values(), separator=",", ignore_nulls=True).replace("", None)
    return shared.with_columns(draft.cells.select(extra="{" + joined + "}"))


def _account(draft: Draft, units: dict[int, str]) -> None:
    for field in draft.layout.fields:
        meaning = field.meaning or ("not used: ambiguous" if field.column is AMBIGUOUS else "kept in extra")
        if field.is_reference:
            meaning = "not used: for reference"
        elif field.is_reading:
            day = draft.layout.dates.get(field.position)
            has_column = day is not None and not draft.is_fact(day)
            meaning = f"readings, dated in column {column_letter(day.position)}" if day and has_column else "readings"
        if field.header or field.column:
            origin = field.origin if field.is_used else ""
            draft.log.columns.append(
                ColumnAccount(field.position, field.title, meaning, origin, units.get(field.position, ""))
            )
