"""The task that parses and validates one file."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import polars as pl

from transforms.findings.results import FOUND
from transforms.findings.rows import all_findings
from transforms.intake.file import FileContents, read_file
from transforms.intake.formats.archive import unpack
from transforms.intake.formats.load import ARCHIVE_SUFFIX
from transforms.intake.formats.sheet import Unreadable
from transforms.intake.log import IGNORE_LINE, SheetLog
from transforms.intake.notes import FileNotes, SheetCount
from transforms.intake.records.rows import Records
from transforms.intake.records.surroundings import Surroundings
from transforms.intake.rules import rule_for
from transforms.intake.tables import accepted_rows, set_aside_rows, whole
from transforms.registry.inputs import INPUT_TABLES, raw_name
from transforms.registry.inputs.components import COMPONENTS
from transforms.registry.source import SHEET, SOURCE
from transforms.settings.basis import Basis
from transforms.settings.files import IGNORED

# The tables whose rows are sent to their components' shards.
ROUTED_TABLES = ("thickness", "inspections")


@dataclass(frozen=True)
class Parsed:
    """`tables` has only those for which the file has rows."""

    tables: dict[str, pl.DataFrame]
    findings: pl.DataFrame
    size_faults: pl.DataFrame
    notes: FileNotes


def parse_file(
    path: Path, name: str, basis: Basis, register: pl.DataFrame | None
) -> Iterator[tuple[str, pl.DataFrame]]:
    """Empty tables are left out, since a folder may hold thousands of small files."""
    parsed = parse(path, name, Surroundings(basis, register))
    yield "notes", parsed.notes.as_frame()
    for table, rows in parsed.tables.items():
        yield raw_name(table), rows
        if table in ROUTED_TABLES:
            yield f"{table}_mentions", mentions(table, rows)
    for output, findings in ((FOUND, parsed.findings), ("size_faults", parsed.size_faults)):
        if not findings.is_empty():
            yield output, findings


def parse(path: Path, name: str, around: Surroundings) -> Parsed:
    """`name` is the path as messages show it."""
    # pandera takes half a second to import, and on most days no file is new.
    from transforms.intake.contracts import validate

    contents = (
        _read_archive(path, name, around) if path.suffix.lower() == ARCHIVE_SUFFIX else read_file(path, name, around)
    )
    # A bad cell that several readings share is one finding.
    findings = [all_findings(part for log in contents.logs for part in log.findings).unique(maintain_order=True)]
    notes = FileNotes(contents.logs)
    tables: dict[str, pl.DataFrame] = {}
    for table in INPUT_TABLES.values():
        if records := [each for each in contents.records if each.table == table.name]:
            rows, broken = validate(whole(table, [each.rows for each in records]), table, around.basis.constants)
            findings.append(broken)
            notes.broken_cells[table.name] = broken.height
            notes.counts += _counts(records, accepted_rows(table, rows), set_aside_rows(table, rows))
            tables |= {table.name: rows} if rows.height else {}
    notes.headers += dict.fromkeys((r.file, r.sheet, *pair) for r in contents.records for pair in r.headers.items())
    found, is_size_fault = all_findings(findings), _is_size_fault(contents.records)
    return Parsed(tables, found.filter(~is_size_fault), found.filter(is_size_fault), notes)


def mentions(table: str, rows: pl.DataFrame) -> pl.DataFrame:
    """Each component that the rows name, with its days and its first row in each sheet.

    A reading that is set aside still counts, since it may be thin.
    """
    rows = rows if table == "thickness" else accepted_rows(INPUT_TABLES[table], rows)
    named = rows.select("component_id", "date", *SOURCE).drop_nulls("component_id")
    # Neighbouring rows are mostly of one component and day, and comparing them is much quicker than grouping them.
    keys = ["component_id", "date", *SHEET]
    coded = pl.col(keys).to_physical()
    is_new = pl.any_horizontal(coded.ne_missing(coded.shift()), pl.col("source_row").diff() < 0).fill_null(True)
    return named.filter(is_new).group_by(keys, maintain_order=True).min().cast({pl.Categorical: pl.String})


def _read_archive(path: Path, name: str, around: Surroundings) -> FileContents:
    with TemporaryDirectory(prefix="rbi-") as scratch:
        log, members = SheetLog(name), {}
        try:
            members = unpack(path, Path(scratch))
        except Unreadable as fault:
            if rule_for(around.basis.settings.files, name, None).table != IGNORED:
                log.refuse(str(fault), IGNORE_LINE)
        if not members:
            log.understood["table"] = "none: nothing was unpacked"
            return FileContents([log])
        files = [read_file(copy, f"{name}/{member}", around) for copy, member in members.items()]
    return FileContents([log for file in files for log in file.logs], [each for file in files for each in file.records])


def _counts(records: list[Records], accepted: pl.DataFrame, set_aside: pl.DataFrame) -> Iterator[SheetCount]:
    kept, left = (
        {(file, sheet): count for file, sheet, count in rows.group_by(SHEET).len().rows()}
        for rows in (accepted, set_aside)
    )
    for each in records:
        sheet = (each.file, each.sheet)
        yield SheetCount(
            *sheet, each.table, each.rows_read, kept.get(sheet, 0), left.get(sheet, 0), each.rows_without_reading
        )


def _is_size_fault(records: list[Records]) -> pl.Expr:
    sizes = [column.name for column in COMPONENTS.columns if column.only_derives]
    in_register = [
        (pl.col("source_file") == each.file) & pl.col("source_sheet").eq_missing(pl.lit(each.sheet, pl.String))
        for each in records
        if each.table == COMPONENTS.name
    ]
    is_bad_size = (pl.col("code") == "bad_value") & pl.col("source_column").is_in(sizes)
    return (is_bad_size & pl.any_horizontal(in_register or [False])).fill_null(False)
