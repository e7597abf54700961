"""Read a whole folder."""

import os
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import polars as pl

from transforms.errors import Refusal, nearest
from transforms.findings import all_findings
from transforms.folder import CONSTANTS_FOLDER, input_files
from transforms.intake.aliases import alias_conflicts, renamed
from transforms.intake.file import FileReading, read_file
from transforms.intake.formats.archive import unpack
from transforms.intake.formats.load import ARCHIVE_SUFFIX
from transforms.intake.formats.sheet import Unreadable
from transforms.intake.log import IGNORE_LINE, SheetLog
from transforms.intake.records.rows import Records
from transforms.intake.records.surroundings import Surroundings
from transforms.intake.rules import matches, names_sheet, rule_for
from transforms.intake.structure.vocabulary import vocabulary
from transforms.intake.text import fold, quoted
from transforms.registry.inputs import INPUT_TABLES
from transforms.settings import SETTINGS_FILE, Settings
from transforms.settings.files import IGNORED, lettered_position
from transforms.stages import HEADER_SCHEMA, SOURCE_SCHEMA, Intake, Study

# polars releases the interpreter while it works, so a second file keeps the cores busy. More would only add memory.
READERS = 2


@dataclass(frozen=True)
class Survey:
    """All that could be read, how each sheet was understood, and every reason for which a run would be refused."""

    intake: Intake
    logs: list[SheetLog]
    refusals: list[str]

    @property
    def has_rows(self) -> bool:
        return bool(self.intake.sources["rows_read"].sum())


def read_folder(folder: Path, study: Study) -> Intake:
    survey = survey_folder(folder, study)
    if survey.refusals:
        raise Refusal(*survey.refusals)
    if not survey.has_rows:
        raise Refusal(
            f"{folder}: there is no usable input. Its tables have no rows ({_listed(survey.logs)}). Fill them in."
        )
    return survey.intake


def survey_folder(folder: Path, study: Study) -> Survey:
    with TemporaryDirectory(prefix="rbi-") as scratch:
        files, logs = _with_archives_unpacked(_table_files(folder), Path(scratch), study.settings)
        readings = _read_files(files, Surroundings(study))
    logs += [log for reading in readings for log in reading.logs]
    logs += _idle_rules(study.settings, logs)
    records = [each for reading in readings for each in reading.records]
    tables = {name: _table(name, records) for name in INPUT_TABLES}
    refusals = [*_unknown_meanings(study.settings), *(refusal for log in logs for refusal in log.refusals)]
    refusals += alias_conflicts(tables["cml_aliases"])
    tables["thickness"] = renamed(tables["thickness"], tables["cml_aliases"])
    sources = [(r.file, r.sheet, r.table, r.rows_read, r.rows_without_reading) for r in records]
    if not refusals and not records:
        refusals.append(_no_input(folder, logs))
    headers = dict.fromkeys((each.file, each.sheet, *pair) for each in records for pair in each.headers.items())
    intake = Intake(
        tables,
        # A bad cell that several readings share is one finding.
        all_findings(part for log in logs for part in log.findings).unique(maintain_order=True),
        pl.DataFrame(sources, SOURCE_SCHEMA, orient="row"),
        pl.DataFrame(list(headers), HEADER_SCHEMA, orient="row"),
    )
    return Survey(intake, logs, refusals)


def _table_files(folder: Path) -> dict[Path, str]:
    """Each file, and its name as messages show it, even if that name is not valid Unicode."""
    names = {path: os.fsencode(path.relative_to(folder).as_posix()) for path in input_files(folder)}
    shown = {path: name.decode(errors="backslashreplace") for path, name in names.items()}
    return {path: n for path, n in shown.items() if n != SETTINGS_FILE and not n.startswith(f"{CONSTANTS_FOLDER}/")}


def _with_archives_unpacked(
    files: dict[Path, str], scratch: Path, settings: Settings
) -> tuple[dict[Path, str], list[SheetLog]]:
    """Each archive's members in its place, and a log for each archive that gave none."""
    unpacked, logs = {}, []
    for path, name in files.items():
        if path.suffix.lower() != ARCHIVE_SUFFIX:
            unpacked[path] = name
            continue
        log, members = SheetLog(name), {}
        try:
            members = unpack(path, scratch)
        except Unreadable as fault:
            if rule_for(settings.files, name, None).table != IGNORED:
                log.refuse(str(fault), IGNORE_LINE)
        unpacked |= {copy: f"{name}/{member}" for copy, member in members.items()}
        if not members:
            log.understood["table"] = "none: nothing was unpacked"
            logs.append(log)
    return unpacked, logs


def _read_files(files: dict[Path, str], around: Surroundings) -> list[FileReading]:
    """A file whose unit or date order hangs on the register is read again once the register is known."""
    with ThreadPoolExecutor(READERS) as pool:
        readings = dict(zip(files, pool.map(lambda path: read_file(path, files[path], around), files), strict=True))
    waiting = [path for path, reading in readings.items() if any(log.awaits_register for log in reading.logs)]
    if waiting:
        records = [each for reading in readings.values() for each in reading.records]
        informed = around.with_register(_table("components", records))
        readings |= {path: read_file(path, files[path], informed) for path in waiting}
    return list(readings.values())


def _table(name: str, records: Sequence[Records]) -> pl.DataFrame:
    schema = INPUT_TABLES[name].schema
    parts = [each.rows for each in records if each.table == name and not each.rows.is_empty()]
    if not parts:
        return schema.to_frame()
    rows = pl.concat(parts, how="diagonal").rechunk()
    return rows.select(
        pl.col(column) if column in rows.columns else pl.lit(None, dtype).alias(column)
        for column, dtype in schema.items()
    )


def _idle_rules(settings: Settings, logs: Sequence[SheetLog]) -> list[SheetLog]:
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
    return [log] if log.findings else []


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
