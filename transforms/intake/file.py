"""Read one file, through every step."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from transforms.intake.formats.delimited import DOUBTFUL_ENCODING
from transforms.intake.formats.load import load_sheets, unread_kind
from transforms.intake.formats.sheet import ROW, Row, Sheet, Unreadable
from transforms.intake.formats.shown_ids import shown_head
from transforms.intake.log import IGNORE_LINE, SheetLog, columns_line
from transforms.intake.records.columns import parse_columns, sites_of
from transforms.intake.records.component_ids import component_ids
from transforms.intake.records.draft import ON_COVER, Draft, draft_sheet
from transforms.intake.records.notation import DateEvidence, decimal_mark
from transforms.intake.records.pooling import warn_of_pooled_sheets
from transforms.intake.records.readings import reading_records
from transforms.intake.records.resaved import as_shown
from transforms.intake.records.rows import Records, plain_records, records_of, register_records
from transforms.intake.records.surroundings import Surroundings
from transforms.intake.rules import rule_for
from transforms.intake.structure.datasheet import read_as_datasheet
from transforms.intake.structure.header import find_header
from transforms.intake.structure.keys import check_keys
from transforms.intake.structure.labels import Label, cover_labels
from transforms.intake.structure.matrix import read_as_matrix
from transforms.intake.structure.recognise import Found, read_as, recognise, table_named, table_of_path
from transforms.intake.structure.vocabulary import vocabulary
from transforms.intake.text import column_letter, quoted
from transforms.intake.values.cells import Notation
from transforms.registry.inputs import INPUT_TABLES
from transforms.settings.files import IGNORED, FileRule

COVER_ROWS = 200
REFERENCE_SHEET = "For reference"
_NOT_A_TABLE = (
    "It holds no known table, so it was not read. If it holds records, name it after its table (such as "
    "thickness), or say what its columns are in rbi.toml, which `rbi check --draft` drafts. To silence this, set "
    'table = "ignore" in [[files]].'
)


@dataclass
class FileContents:
    logs: list[SheetLog] = field(default_factory=list)
    records: list[Records] = field(default_factory=list)


@dataclass
class _Tab:
    sheet: Sheet
    rule: FileRule
    log: SheetLog
    found: Found | None = None


def read_file(path: Path, file: str, around: Surroundings) -> FileContents:
    """`file` is the path as messages show it."""
    rules = around.basis.settings.files
    log, rule = SheetLog(file), rule_for(rules, file, None)
    if rule.table == IGNORED and all(each.sheet is None for each in rules):
        log.understood["table"] = "none: rbi.toml says to ignore it"
        return FileContents([log])
    if cause := unread_kind(path):
        if rule.table != IGNORED:
            log.warn("unrecognised_file", cause)
        return FileContents([log])
    try:
        sheets = _load(path, rule)
    except (Unreadable, OSError) as fault:
        cause = f"it cannot be read: {fault.strerror}." if isinstance(fault, OSError) else str(fault)
        if rule.table != IGNORED:
            log.refuse(cause, IGNORE_LINE)
        return FileContents([log])
    tabs = [_Tab(sheet, rule_for(rules, file, sheet.name), SheetLog(file, sheet.name)) for sheet in sheets]
    for tab in tabs:
        tab.log.head = dict(zip(tab.sheet.cells[ROW].head(len(tab.sheet.head)), tab.sheet.head, strict=True))
        tab.log.formatted = shown_head(tab.sheet)
    return FileContents([tab.log for tab in tabs], _read_tabs(_open_tabs(tabs), file, around))


def _load(path: Path, rule: FileRule) -> list[Sheet]:
    def header_score(head: list[Row]) -> int:
        header = find_header(head, (), vocabulary(entries=rule.columns))
        # Where rbi.toml places the cells, no header need be known: the right separator is one that parts the rows.
        is_placed = rule.layout or rule.header_row is not None or rule.column_keys
        parted = sum(sum(map(bool, row)) > 1 for row in head) if is_placed else 0
        return parted + (header.score if header else 0)

    return load_sheets(path, header_score)


def _open_tabs(tabs: list[_Tab]) -> list[_Tab]:
    opened = []
    for tab in tabs:
        if tab.rule.table == IGNORED:
            tab.log.understood["table"] = "none: rbi.toml says to ignore it"
        elif tab.rule.sheet is None and _is_for_reference(tab.sheet):
            tab.log.understood["table"] = "none: it is marked as for reference"
        elif tab.sheet.is_hidden and tab.rule.sheet is None:
            message = (
                "The sheet is hidden, so it was not read. To read it, unhide it or name it as `sheet` in [[files]]."
            )
            tab.log.warn("unrecognised_file", message)
        else:
            opened.append(tab)
    return opened


def _is_for_reference(sheet: Sheet) -> bool:
    """A work pack's lists have the headers of input tables, and are results."""
    return any((row[0] or "").startswith(REFERENCE_SHEET) for row in sheet.head[:1] if row)


def _read_tabs(tabs: list[_Tab], file: str, around: Surroundings) -> list[Records]:
    for tab in tabs:
        if tab.rule.layout:
            read = read_as_datasheet if tab.rule.layout == "datasheet" else read_as_matrix
            tab.found = read(tab.sheet, tab.rule)
        elif tab.rule.table:
            tab.found = read_as(tab.sheet, tab.rule.table, "rbi.toml", tab.rule)
        else:
            tab.found = recognise(tab.sheet, _named(tab, file), tab.rule)
    has_table = any(tab.found for tab in tabs)
    for tab in tabs:
        # A name of its own, or of a file that holds nothing else, is a promise that it is that table.
        is_own_name = tab.rule.sheet is not None or table_named(tab.sheet.name) is not None
        if (
            tab.found is None
            and not tab.rule.layout
            and (named := _named(tab, file))
            and (is_own_name or not has_table)
        ):
            tab.found = read_as(tab.sheet, *named, tab.rule)
    check_keys([(tab.found, tab.rule, tab.log) for tab in tabs if tab.found])
    others = [tab for tab in tabs if tab.found is None]
    covers = {id(tab): _labels_on(tab) if any(each.found for each in tabs) else [] for tab in others}
    labels = [label for each in covers.values() for label in each]
    drafts = [draft_sheet(tab.sheet, tab.found, tab.rule, labels, tab.log, around.basis) for tab in tabs if tab.found]
    records = _read_drafts(drafts, [tab.sheet for tab in others], around) if drafts else []
    is_cover_used = any(ON_COVER in f"{each.origin} {each.unit}" for draft in drafts for each in draft.log.columns)
    for tab in others:
        if covers[id(tab)] and is_cover_used:
            tab.log.understood["table"] = "none: its labels are used"
        else:
            _report_no_table(tab, file, is_alone=not drafts and tab is max(others, key=lambda t: t.sheet.cells.height))
    return records


def _labels_on(tab: _Tab) -> list[Label]:
    return cover_labels(tab.sheet.top(COVER_ROWS), vocabulary("thickness", entries=tab.rule.columns))


def _named(tab: _Tab, file: str) -> tuple[str, str] | None:
    if tab.rule.table:
        return tab.rule.table, "rbi.toml"
    table = table_named(tab.sheet.name)
    return (table, "the sheet's name") if table else table_of_path(file)


def _report_no_table(tab: _Tab, file: str, is_alone: bool) -> None:
    table, origin = _named(tab, file) or (None, "")
    if tab.rule.layout and (is_alone or tab.rule.sheet):
        sought = "two known labels with values" if tab.rule.layout == "datasheet" else "numbers below its header row"
        cause = f"rbi.toml gives it the layout {tab.rule.layout}, but it has no {sought}. Mend its [[files]] block."
        tab.log.refuse(cause, IGNORE_LINE)
        return
    is_readme = origin == "the folder's name" and file.lower().endswith(".txt")
    if table is None or is_readme or not (is_alone or (tab.rule.table and tab.rule.sheet)):
        if tab.sheet.cells.is_empty() and tab.sheet.name is not None:
            tab.log.understood["table"] = "none: it is empty"
        else:
            tab.log.warn("unrecognised_file", _NOT_A_TABLE)
        return
    fullest = max(([cell[:40] for cell in row if cell] for row in tab.sheet.head), key=len, default=[])
    seen = f"It has {', '.join(map(quoted, fullest[:12]))}." if fullest else "It is empty."
    needed = [column.name for column in INPUT_TABLES[table].columns if column.required or column.kind == "id"]
    lack = (
        "no row in the first 50 names two"
        if tab.rule.header_row is None
        else f"header_row = {tab.rule.header_row} names none"
    )
    tab.log.refuse(
        f"by {origin} it holds {table}, but {lack} of its columns, such as "
        f"{', '.join(needed[:4])}. {seen} Mend the header, or rename the file.",
        columns_line("HEADER", next(iter(needed), "COLUMN")),
        f"# {IGNORE_LINE}",
    )


def _read_drafts(drafts: list[Draft], other_sheets: list[Sheet], around: Surroundings) -> list[Records]:
    mark, evidence = decimal_mark(drafts), DateEvidence(drafts, other_sheets)
    records, surveys = [], []
    for draft in drafts:
        _describe(draft)
        _doubt_the_format(draft)
        if draft.cells.is_empty():
            # A table with no rows is no fault, whatever it lacks.
            if not draft.rule.contradiction:
                draft.log.offers.clear()
            unread = draft.cells_without_reading
            records.append(records_of(draft, draft.found.table, draft.cells.select(ROW), unread, unread))
            continue
        draft = as_shown(draft)
        ids = component_ids(draft)
        order = evidence.order_for(draft, around.setting("date_order", ids.component, sites_of(draft)))
        notation = Notation(mark, order)
        columns = parse_columns(draft, ids, notation, around)
        if draft.found.is_also_register and ids.component is not None:
            records.append(register_records(draft, columns))
        if draft.log.offers:
            continue
        if draft.found.table.name != "thickness":
            records.append(plain_records(draft, columns))
            continue
        read, unread = reading_records(draft, columns, notation, around), draft.cells_without_reading
        records.append(
            replace(read, rows_read=read.rows_read + unread, rows_without_reading=read.rows_without_reading + unread)
        )
        surveys.append((draft, read.rows))
    warn_of_pooled_sheets(surveys)
    return records


def _doubt_the_format(draft: Draft) -> None:
    if draft.sheet.encoding == DOUBTFUL_ENCODING:
        message = "It was read as Windows-1252, but seems to be in another script. Save it as UTF-8."
        draft.log.warn("assumed_value", message)
    used = {column_letter(each.position) for each in draft.layout.fields if each.is_used and not draft.is_fact(each)}
    if cells := [cell for cell in draft.sheet.uncalculated if draft.rule.layout or cell.rstrip("0123456789") in used]:
        message = (
            f"Formulas with no stored value were read as blank: {len(cells):,}, the first in {cells[0]}. "
            "Open the workbook in a spreadsheet program, and save it."
        )
        draft.log.warn("assumed_value", message, value=cells[0])


def _describe(draft: Draft) -> None:
    found, sheet = draft.found, draft.sheet
    numbers = sheet.cells[ROW].slice(found.header.rows.start, len(found.header.rows))
    rows = range(numbers[0], numbers[-1] + 1) if numbers.len() else range(0)
    draft.log.table, draft.log.header_rows = found.table.name, tuple(rows)
    span = " to ".join(map(str, sorted({*rows[:1], *rows[-1:]}))) or "none"
    also = ", and also the register" if found.is_also_register else ""
    draft.log.understood |= {
        "table": f"{found.table.name}, by {found.origin}{also}",
        "layout": draft.layout.name,
        "header rows": "the column names" if span == "0" else span,
    }
    if sheet.encoding and sheet.separator:
        draft.log.understood["encoding"] = f"{sheet.encoding}, separated by {quoted(sheet.separator)}"
