"""Headers and labels away from the top of the table: harmless repeats, or the start of a second table."""

import re
from dataclasses import dataclass, field

import polars as pl

from transforms.intake.formats.sheet import ROW, Row, Sheet
from transforms.intake.log import SheetLog
from transforms.intake.structure.fields import Field, count_named, name_columns
from transforms.intake.structure.labels import ID_LABELS, Label, read_labels
from transforms.intake.structure.recognise import Found
from transforms.intake.text import STORED_POINT, fold, quoted, shown
from transforms.intake.values.dates import parse_day
from transforms.registry.units import find_unit, fits

# A word that starts more rows than this, such as Tank, is a value.
MOST_STRAY_HEADERS = 200
_NUMBER = rf"^<?[0-9]*[.,{STORED_POINT}]?[0-9]+\*?$"
_MOVE_IT = "Move it to a sheet or file of its own."


@dataclass
class Repeats:
    """Row numbers, and the labels that have records below them."""

    header_rows: list[int] = field(default_factory=list)
    label_rows: list[int] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)


def find_repeats(
    sheet: Sheet,
    found: Found,
    typed: pl.DataFrame,
    first: pl.Series,
    openers: pl.Series,
    is_only_header: bool,
    log: SheetLog,
) -> Repeats:
    """`typed` is the rows below the header, `first` the first filled cell of each, and `openers` the distinct ones."""
    header_rows = sheet.top(found.header.rows.stop)[found.header.rows.start :]
    starts = {next(cell for cell in row if cell).lower() for row in header_rows if any(row)}
    same = set(openers.filter(openers.str.to_lowercase().is_in(starts)))
    spellings = [*same, *_named_openers(found, first, openers)]
    repeats, labels_at = Repeats(), {}
    for at in first.is_in(spellings).arg_true() if spellings else ():
        number, *row = typed.row(at)
        is_same = any(_is_repeat(row, header_row) for header_row in header_rows)
        if is_same or (not is_only_header and _is_other_header(row, number, first[at] in same, found, log)):
            repeats.header_rows.append(number)
            _check_units_below(typed.slice(at + 1, max(len(header_rows) - 1, 0)), found, log)
            for above in range(max(at - found.header.rows.start, 0), at):
                number, *row = typed.row(above)
                if number not in repeats.header_rows[-len(header_rows) - 1 :] and not _holds_a_reading(row, found):
                    labels_at[number] = read_labels([row], found.words)
        elif _has_colon(row) and not _holds_a_reading(row, found):
            labels_at[number] = read_labels([row], found.words)
    repeats.label_rows = [number for number, labels in labels_at.items() if labels]
    if repeats.label_rows:
        # A date beside a signature, under the last record, is no fact about any of them.
        last = _last_record(typed.filter(~pl.col(ROW).is_in(repeats.label_rows)), found)
        repeats.labels = [label for number, labels in labels_at.items() if number < last for label in labels]
    return repeats


def check_rows_above(sheet: Sheet, found: Found, log: SheetLog) -> None:
    """The header that names most columns may not be the first, and nothing above it is read."""
    above = sheet.head[: found.header.rows.start]
    numbers = sheet.cells[ROW]
    for at, row in enumerate(above):
        fields = _fields(row, found)
        if _is_like_the_header(fields, found) and any(_is_record(lower, fields) for lower in above[at + 1 :]):
            second = numbers[found.header.first_named_row]
            log.refuse(
                f"row {second} starts a second table, whose columns differ from those of row {numbers[at]}. {_MOVE_IT}"
            )
            return
    dates = [each.position for each in found.fields if each.column and each.column.kind == "date"]
    lost = [
        (numbers[at], shown(next(filter(None, row))))
        for at, row in enumerate(above)
        if _holds_a_reading(row, found) and any(parse_day(row[each] or "") for each in dates)
    ]
    rows = pl.DataFrame(lost, {ROW: pl.Int32, "value": pl.String}, orient="row")
    message = "It is above the header, so it was not read. If it is a record, move it below."
    log.report(rows, "warning", "skipped_row", message, value=pl.col("value"))


def _fields(row: Row, found: Found) -> list[Field]:
    return name_columns([(cell,) if cell else () for cell in row], found.words)


def _is_number(cell: str | None) -> bool:
    return bool(cell and re.match(_NUMBER, cell))


def _holds_a_reading(row: Row, found: Found) -> bool:
    """A number in a column of readings, unless the cell to its left is a label for it."""
    labelled = {at + 1 for at, cell in enumerate(row) if cell and cell.endswith(":")}
    return any(
        _is_number(row[each.position]) for each in found.fields if each.is_reading and each.position not in labelled
    )


def _has_colon(row: Row) -> bool:
    opener, second, *_ = (*filter(None, row), "")
    return ":" in opener or second.startswith(":")


def _is_record(row: Row, fields: list[Field]) -> bool:
    if readings := [each for each in fields if each.is_reading]:
        return any(_is_number(row[each.position]) for each in readings)
    return sum(bool(row[each.position]) for each in fields if each.is_used) > 2


def _is_like_the_header(fields: list[Field], found: Found) -> bool:
    """A block of calibration readings, or of labels above their values, is not."""
    shared = {each.meaning for each in fields} & found.meanings
    if found.table.name == "thickness":
        return any(each.is_reading for each in fields) and not shared.isdisjoint((*ID_LABELS, "cml_id", "location"))
    return len(shared) > max(2, len(found.meanings) / 2)


def _named_openers(found: Found, first: pl.Series, openers: pl.Series) -> list[str]:
    """Of the texts that rows start with, those that may be a header or a label."""
    wordy = openers.filter(openers.str.contains(r"^[^0-9:(\[]+(?:[:(\[]|$)"))
    keys = wordy.str.extract(r"^([^:(\[]+)").str.normalize("NFKD").str.to_lowercase().str.replace_all("[^a-z]", "")
    named = wordy.filter(keys.is_in(found.words.spellings))
    if named.is_empty():
        return []
    counts = first.filter(first.is_in(named.implode())).alias("text").value_counts()
    return counts.filter(pl.col("count") <= MOST_STRAY_HEADERS)["text"].to_list()


def _last_record(rows: pl.DataFrame, found: Found) -> int:
    tests = [pl.col(each.key).str.contains(_NUMBER) for each in found.fields if each.is_reading]
    tests = tests or [
        pl.col(each.key).is_not_null() for each in found.fields if each.column and each.column.kind == "code"
    ]
    records = rows.filter(pl.any_horizontal(tests)) if tests else rows
    return 0 if records.is_empty() else int(records[ROW][-1])


def _is_repeat(row: Row, header_row: Row) -> bool:
    return all(cell is None or fold(cell) == fold(name or "") for cell, name in zip(row, header_row, strict=True))


def _is_other_header(row: Row, number: int, starts_alike: bool, found: Found, log: SheetLog) -> bool:
    """A second header that gives other columns, units or dates cannot be read with the first."""
    if not starts_alike and any(cell and (_is_number(cell) or ":" in cell) for cell in row):
        return False
    fields = _fields(row, found)
    # A record may start with Line, and hold P-101 and North.
    names = (
        fields if starts_alike else [each for each in fields if each.point is None or each.meaning == "thickness_mm"]
    )
    if count_named(names) < (2 if starts_alike else max(2, sum(map(bool, row)) / 2)):
        return False
    for new, old in zip(fields, found.fields, strict=True):
        if new.is_used and (new.column, new.unit or old.unit, new.day) != (old.column, old.unit, old.day):
            _refuse_second_table(number, new.header, old, log)
            break
    return True


def _check_units_below(rows: pl.DataFrame, found: Found, log: SheetLog) -> None:
    for number, *row in rows.iter_rows():
        for old, cell in zip(found.fields, row, strict=True):
            unit = find_unit(cell) if cell and old.unit else None
            if unit and old.column and fits(unit, old.column) and unit != old.unit:
                _refuse_second_table(number, cell, old, log)
                return


def _refuse_second_table(number: int, header: str, old: Field, log: SheetLog) -> None:
    log.refuse(
        f"row {number} starts a second table, whose columns differ from the first ({quoted(header)}, under "
        f"{quoted(old.title)}). {_MOVE_IT}"
    )
