"""The rows below a header: which are records, and which are notes, totals or the header again."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import polars as pl

from transforms.intake.formats.sheet import ROW, Merge, Sheet
from transforms.intake.formats.shown_ids import shown_column
from transforms.intake.log import SheetLog
from transforms.intake.structure.header import rows_before
from transforms.intake.structure.labels import Label
from transforms.intake.structure.placing import Join
from transforms.intake.structure.recognise import Found
from transforms.intake.structure.repeats import check_rows_above, find_repeats
from transforms.intake.structure.skipping import without_skipped
from transforms.intake.text import shown_cells
from transforms.settings.files import FileRule

# Rises at each empty row: nothing is filled down from one block to the next.
BLOCK = "block"
_SUMMARY = (
    r"(?i)^\W*((sub|grand)?[ -]?total|jumlah|summe|gesamt"
    r"|average|avg|mean|rata[ -]rata|promedio|média|mittelwert|durchschnitt|moyenne"
    r"|m[ií]n(imum|im[oa])?|m[aá]x(imum|im[oa])?|maks(imum)?)\W*$"
)
_ONE_WORD_WITH_DIGIT = r"^\S*\d\S*$"


@dataclass(frozen=True)
class Body:
    """The records' cells, any labels that stand among them, and the first cell of each row that is no record."""

    cells: pl.DataFrame
    labels: list[Label]
    notes: pl.Series


def read_body(sheet: Sheet, found: Found, rule: FileRule, log: SheetLog) -> Body:
    if found.record is None:
        body = _records(sheet, found, rule, log)
    else:
        body = Body(found.record.with_columns(pl.lit(0).alias(BLOCK)), [], pl.Series(dtype=pl.String))
    cells = without_skipped(sheet, body.cells, BLOCK, found, rule, log)
    return replace(body, cells=cells.with_columns(_joined(sheet, found, cells, join) for join in found.joins))


def _joined(sheet: Sheet, found: Found, cells: pl.DataFrame, join: Join) -> pl.Series:
    if join.field.is_name and found.record is None:
        cells = cells.with_columns(shown_column(sheet, cells, at) for at in set(join.sources))
    return cells.select(join.cells).to_series()


def _within_bounds(sheet: Sheet, found: Found, rule: FileRule) -> tuple[pl.DataFrame, list[Merge]]:
    """The rows that may be records, and their merged ranges. A range may begin above `first_row`."""
    below = found.header.rows.stop
    start = max(below, rows_before(sheet, rule.first_row)) if rule.first_row else below
    stop = rows_before(sheet, rule.last_row + 1) if rule.last_row else sheet.cells.height
    merges = [each for each in sheet.merges if below <= each.top < stop and each.bottom >= start]
    merges = [each for each in merges if each.left < sheet.cells.width - 1 and start < stop]
    cells = _filled(sheet.cells, [each._replace(right=each.left) for each in merges if each.top < start])
    merges = [Merge(max(top - start, 0), left, end - start, right) for top, left, end, right in merges]
    return cells.slice(start, max(stop - start, 0)), merges


def _records(sheet: Sheet, found: Found, rule: FileRule, log: SheetLog) -> Body:
    typed, merges = _within_bounds(sheet, found, rule)
    keys = typed.columns[1:]
    rows = _filled(typed, [merge._replace(right=merge.left) for merge in merges])
    full_columns = sum(not rows[key].has_nulls() for key in keys)
    first = typed.select(pl.coalesce(keys)).to_series() if typed[keys[0]].has_nulls() else typed[keys[0]]
    openers = first.unique()
    filled_count = pl.sum_horizontal(pl.col(keys).is_not_null()) if full_columns < 2 else pl.lit(2)
    marked = rows.select(ROW, value=first, filled=filled_count)

    is_only_header = rule.header_row is not None or rule.layout is not None
    if not is_only_header and rule.first_row is None:
        check_rows_above(sheet, found, log)
    repeats = find_repeats(sheet, found, typed, first, openers, is_only_header, log)
    summaries = openers.filter(openers.str.contains(_SUMMARY))
    help_rows = _help_rows(typed, first, found)
    if full_columns >= 2 and not (merges or repeats.header_rows or repeats.label_rows or help_rows or summaries.len()):
        return Body(rows.with_columns(pl.lit(0).alias(BLOCK)), [], first.clear())
    value, row = pl.col("value"), pl.col(ROW)
    kinds = {
        "It repeats the header": row.is_in(repeats.header_rows),
        "It is a label": row.is_in(repeats.label_rows),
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
    return Body(rows if is_record.all() else rows.filter(is_record), repeats.labels, first.filter(is_skipped))


def _across(merges: Sequence[Merge], found: Found) -> list[Merge]:
    """The ranges that span columns. Columns under one merged header are a single wide column."""
    stacks = found.header.stacks
    wide = (merge._replace(right=min(merge.right, len(stacks) - 1)) for merge in merges)
    return [merge for merge in wide if stacks[merge.left] != stacks[merge.right] or not stacks[merge.left]]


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
    opener = first.first(ignore_nulls=True)
    # A row that opens with a tag is a record whose values are still to come.
    if opener is None or re.search(_ONE_WORD_WITH_DIGIT, str(opener)):
        return []
    number, *row = typed.row(first.is_not_null().arg_max() or 0)
    kinds = ("number", "numbers", "integer", "date")
    cells = [row[field.position] for field in found.fields if field.column and field.column.kind in kinds]
    cells = [cell for cell in cells if cell]
    return [number] if cells and all(len(cell.split()) > 1 and not re.search(r"\d", cell) for cell in cells) else []
