"""The rows below a header: which are records, and which are notes, totals or the header again."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from transforms.intake.formats.sheet import ROW, Merge, Row, Sheet
from transforms.intake.log import SheetLog
from transforms.intake.structure.fields import count_named, name_columns
from transforms.intake.structure.labels import Label, read_labels
from transforms.intake.structure.recognise import Found
from transforms.intake.text import fold, shown_cells

# Rises at each empty row: nothing is filled down from one block to the next.
BLOCK = "block"
_SUMMARY = r"(?i)^\W*(total|average|avg|min|minimum|max|maximum)\W*$"
_ONE_WORD_WITH_DIGIT = r"^\S*\d\S*$"


@dataclass(frozen=True)
class Body:
    """The records' cells, and any labels that stand above a repeat of the header."""

    cells: pl.DataFrame
    labels: list[Label]


def read_body(sheet: Sheet, found: Found, log: SheetLog) -> Body:
    start = found.header.rows.stop
    typed = sheet.cells.slice(start)
    keys = typed.columns[1:]
    merges = [Merge(top - start, left, end - start, right) for top, left, end, right in sheet.merges if top >= start]
    merges = [merge for merge in merges if merge.top < typed.height and merge.left < len(keys)]
    rows = _filled(typed, [merge._replace(right=merge.left) for merge in merges])
    full_columns = sum(not rows[key].has_nulls() for key in keys)
    first = typed.select(pl.coalesce(keys)).to_series() if typed[keys[0]].has_nulls() else typed[keys[0]]
    openers = first.unique()
    filled_count = pl.sum_horizontal(pl.col(keys).is_not_null()) if full_columns < 2 else pl.lit(2)
    marked = rows.select(ROW, value=first, filled=filled_count)

    repeats, labels = _repeated_headers(sheet, found, typed, first, _header_openers(sheet, found, openers), log)
    summaries = openers.filter(openers.str.contains(_SUMMARY))
    help_rows = _help_rows(typed, first, found)
    if full_columns >= 2 and not (merges or repeats or help_rows or summaries.len()):
        return Body(rows.with_columns(pl.lit(0).alias(BLOCK)), labels)
    value, row = pl.col("value"), pl.col(ROW)
    kinds = {
        "It repeats the header": row.is_in(repeats),
        "It is a summary of other rows": value.is_in(summaries.implode()),
        "It is a note": (pl.col("filled") == 1) & ~value.str.contains(_ONE_WORD_WITH_DIGIT),
        "It is help text": row.is_in(help_rows),
    }
    is_skipped = marked.select(pl.any_horizontal(kinds.values()).fill_null(False)).to_series()
    if is_skipped.any():
        reason = pl.coalesce(pl.when(test).then(pl.lit(words)) for words, test in kinds.items())
        message = reason + ", so it was not read. If it is a record, fill in its id and other cells."
        log.report(marked.filter(is_skipped), "warning", "skipped_row", message, value=shown_cells(value))

    block = (pl.lit(marked["filled"]) == 0).cum_sum() if full_columns == 0 else pl.lit(0)
    rows = _filled(rows, _across(merges, found)).with_columns(block.alias(BLOCK))
    is_record = first.is_not_null() & ~is_skipped
    return Body(rows if is_record.all() else rows.filter(is_record), labels)


def _across(merges: Sequence[Merge], found: Found) -> list[Merge]:
    """The ranges that span columns. Columns under one merged header are a single wide column."""
    stacks = found.header.stacks
    wide = (merge._replace(right=min(merge.right, len(stacks) - 1)) for merge in merges)
    return [merge for merge in wide if stacks[merge.left] != stacks[merge.right]]


def _filled(cells: pl.DataFrame, merges: Sequence[Merge]) -> pl.DataFrame:
    """Each range takes the text of its first cell."""
    targets: dict[int, list[tuple[int, int, str | None]]] = {}
    for top, left, bottom, right in merges:
        for column in range(left + (top == bottom), right + 1):
            targets.setdefault(column, []).append((top, min(bottom + 1, cells.height), cells[top, left + 1]))
    for column, ranges in targets.items():
        spans = pl.DataFrame(ranges, {"top": pl.Int64, "stop": pl.Int64, "text": pl.String}, orient="row")
        spans = spans.select("text", at=pl.int_ranges("top", "stop")).explode("at").unique("at").sort("at")
        cells = cells.with_columns(cells[str(column)].clone().scatter(spans["at"], spans["text"]))
    return cells


def _help_rows(typed: pl.DataFrame, first: pl.Series, found: Found) -> list[int]:
    if first.null_count() == first.len():
        return []
    number, *row = typed.row(first.is_not_null().arg_max() or 0)
    kinds = ("number", "numbers", "integer", "date")
    cells = [row[field.position] for field in found.fields if field.column and field.column.kind in kinds]
    cells = [cell for cell in cells if cell]
    return [number] if cells and all(len(cell.split()) > 1 and not re.search(r"\d", cell) for cell in cells) else []


def _header_openers(sheet: Sheet, found: Found, openers: pl.Series) -> list[str]:
    """Of the texts that rows start with, those that a row of the header starts with too."""
    rows = (sheet.head[at] for at in found.header.rows)
    starts = {next(cell for cell in row if cell).lower() for row in rows if any(row)}
    return openers.filter(openers.str.to_lowercase().is_in(starts)).to_list()


def _repeated_headers(
    sheet: Sheet, found: Found, typed: pl.DataFrame, first: pl.Series, spellings: list[str], log: SheetLog
) -> tuple[list[int], list[Label]]:
    """The rows that repeat the header or the labels above it, and those labels."""
    header_rows = [sheet.head[at] for at in found.header.rows]
    repeats: list[int] = []
    labels: list[Label] = []
    for at in first.is_in(spellings).arg_true() if spellings else ():
        number, *row = typed.row(at)
        is_same = any(_is_repeat(row, header_row) for header_row in header_rows)
        if not is_same and not _is_other_header(row, number, found, log):
            continue
        repeats.append(number)
        for above in range(max(at - found.header.rows.start, 0), at):
            number, *row = typed.row(above)
            if number not in repeats[-len(header_rows) - 1 :] and (own := read_labels([row], found.words)):
                repeats.insert(0, number)
                labels += own
    return repeats, labels


def _is_repeat(row: Row, header_row: Row) -> bool:
    return all(cell is None or fold(cell) == fold(name or "") for cell, name in zip(row, header_row, strict=True))


def _is_other_header(row: Row, number: int, found: Found, log: SheetLog) -> bool:
    """A second header that gives other columns, units or dates cannot be read with the first."""
    fields = name_columns([(cell,) if cell else () for cell in row], found.words)
    if count_named(fields) < 2:
        return False
    for new, old in zip(fields, found.fields, strict=True):
        if new.is_used and (new.column, new.unit or old.unit, new.day) != (old.column, old.unit, old.day):
            log.refuse(
                f"row {number} starts a second table, whose columns differ from the first ({new.header}, under "
                f"{old.title}). Move it to a sheet or file of its own."
            )
            break
    return True
