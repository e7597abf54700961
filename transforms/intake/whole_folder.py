"""The rules of reading that need every file of the folder."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from transforms.findings.refusal import nearest
from transforms.intake.log import SheetLog
from transforms.intake.notes import FileNotes
from transforms.intake.rules import matches, names_sheet
from transforms.intake.structure.vocabulary import vocabulary
from transforms.intake.text import fold, quoted
from transforms.registry.inputs import INPUT_TABLES
from transforms.settings import SETTINGS_FILE, Settings
from transforms.settings.files import lettered_position

NO_ROWS = "there is no usable input. Its tables have no rows"


def folder_refusals(folder: Path, settings: Settings, notes: list[FileNotes], alias_conflicts: list[str]) -> list[str]:
    logs = [log for each in notes for log in each.logs]
    if refusals := [*_unknown_meanings(settings), *(r for log in logs for r in log.refusals), *alias_conflicts]:
        return refusals
    counts = [count for each in notes for count in each.counts]
    if not counts:
        return [_no_input(folder, logs)]
    return [] if any(count.rows_read for count in counts) else [f"{folder}: {NO_ROWS} ({_listed(logs)}). Fill them in."]


def idle_rules(settings: Settings, logs: Sequence[SheetLog]) -> SheetLog:
    """A block or a header that matches nothing is most likely mistyped."""
    log = SheetLog(SETTINGS_FILE)
    for rule in settings.files:
        matched = [each for each in logs if matches(rule, each.file)]
        if not any(rule.sheet is None or each.refusals or names_sheet(rule, each.sheet) for each in matched):
            what = f"sheet {quoted(rule.sheet)} in a file" if matched and rule.sheet else "file"
            message = f"No {what} matches {quoted(rule.match)}, so its [[files]] block does nothing. Mend or remove it."
            log.warn("unrecognised_file", message, value=rule.match)
        headers = [fold(column.header) for each in matched for column in each.columns]
        for header in rule.columns if headers else ():
            if lettered_position(header) is None and not any(fold(header) in each for each in headers):
                message = (
                    f"No file that matches {quoted(rule.match)} has a header {quoted(header)}. Mend it in `columns`."
                )
                log.warn("ambiguous_header", message, header)
    return log


def _unknown_meanings(settings: Settings) -> Iterator[str]:
    names = [
        "thickness",
        "part",
        "ignore",
        *(column.name for table in INPUT_TABLES.values() for column in table.columns),
    ]
    for rule in settings.files:
        for key, meanings in (("columns", rule.columns.values()), ("values", rule.values)):
            for meaning in meanings:
                found = (vocabulary(table).name(meaning) for table in INPUT_TABLES)
                if not any(name and name.column.name != "ambiguous" and not name.odd_unit for name in found):
                    yield (
                        f"{SETTINGS_FILE}: in `{key}` of the [[files]] block for {quoted(rule.match)}, "
                        f"{quoted(meaning)} is not a column. The nearest is {nearest(meaning, names, cutoff=0)}."
                    )


def _listed(logs: Sequence[SheetLog]) -> str:
    files = list(dict.fromkeys(log.file for log in logs))
    return ", ".join(files[:5]) + (f" and {len(files) - 5} more" if len(files) > 5 else "")


def _no_input(folder: Path, logs: Sequence[SheetLog]) -> str:
    seen = f"No file holds a known table ({_listed(logs)})" if logs else "The folder is empty"
    return (
        f"{folder}: there is no usable input. {seen}. Add a register (components.csv) or readings (thickness.csv); "
        "`rbi init` writes templates."
    )
