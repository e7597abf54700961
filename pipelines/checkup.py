"""What `rbi check` prints: how each sheet was understood, and its findings."""

from collections.abc import Iterator
from datetime import date
from pathlib import Path

import polars as pl

from pipelines.terminal import counted, printable, shortened, table_lines, tolerate_any_encoding
from transforms.errors import Refusal
from transforms.intake import Survey, survey_folder
from transforms.intake.log import SheetLog
from transforms.stages import Study
from transforms.study import load_study

FINDINGS_OF_A_KIND = 10
_SHEET = ("source_file", "source_sheet")
_COUNTS = {
    "rows_read": "read",
    "rows_accepted": "accepted",
    "rows_set_aside": "set aside",
    "rows_without_reading": "with no reading",
}


def check_folder(folder: Path, as_of: date, show_all: bool) -> None:
    """Print the account of a folder, and then raise every refusal at once."""
    tolerate_any_encoding()
    study = load_study(folder, as_of)
    survey = survey_folder(folder, study)
    findings, counts, refusals = _assessed(survey, study)
    findings_of, counts_of = (frame.partition_by(_SHEET, as_dict=True) for frame in (findings, counts))
    limit = None if show_all else FINDINGS_OF_A_KIND
    for log in survey.logs:
        key = (log.file, log.sheet)
        lines = [*_sheet_lines(log, counts_of.get(key)), *_finding_lines(findings_of.pop(key, None), limit)]
        _print_block(log.place, lines)
    if findings_of:
        _print_block("The folder as a whole", list(_finding_lines(pl.concat(findings_of.values()), limit)))
    if refusals:
        print(f"A run would be refused, for {counted(len(refusals), 'reason')}:\n", flush=True)
        raise Refusal(*refusals)
    errors = int((findings["severity"] == "error").sum())
    verdict = "No file would be refused" if survey.has_rows else "The tables have no rows yet, and a run needs some"
    print(f"{verdict}. Findings: {counted(errors, 'error')}, {counted(findings.height - errors, 'warning')}.")


def _assessed(survey: Survey, study: Study) -> tuple[pl.DataFrame, pl.DataFrame, list[str]]:
    """A run's findings, row counts and refusals. With a file refused, the later stages would only mislead."""
    refusals = survey.refusals
    if not refusals and survey.has_rows:
        from transforms.contracts import validate
        from transforms.flow import assess_validated

        try:
            tables = assess_validated(validate(survey.intake, study), study)
        except Refusal as refusal:
            refusals = list(refusal.messages)
        else:
            return tables["findings"], tables["input_sheets"], []
    return survey.intake.findings, survey.intake.sources, refusals


def _print_block(title: str, lines: list[str]) -> None:
    print(printable(title), *(f"  {printable(line)}" for line in lines), "", sep="\n")


def _sheet_lines(log: SheetLog, counts: pl.DataFrame | None) -> Iterator[str]:
    facts = list(log.understood.items())
    for row in () if counts is None else counts.iter_rows(named=True):
        words = ", ".join(f"{row[column]:,} {what}" for column, what in _COUNTS.items() if column in row)
        facts.append(("rows", f"{words} ({row['table_name']})"))
    if log.refusals:
        facts.append(("refused", "see the end"))
    yield from (f"{name + ':':<13}{text}" for name, text in facts)
    if log.columns:
        rows = [(shortened(each.header, 44), each.meaning, each.origin, each.unit) for each in log.columns]
        yield from (f"  {line}" for line in table_lines(("header", "meaning", "known by", "unit"), rows))


def _finding_lines(findings: pl.DataFrame | None, limit: int | None) -> Iterator[str]:
    if findings is None:
        return
    in_order = findings.sort("severity", "code", "source_row", maintain_order=True)
    for (severity, code), rows in in_order.group_by("severity", "code", maintain_order=True):
        yield f"{severity} {code}: {rows.height:,}"
        for row in (rows if limit is None else rows.head(limit)).iter_rows(named=True):
            parts = (row["source_row"] and f"row {row['source_row']}", row["record_id"] or row["component_id"])
            where = ", ".join(filter(None, (*parts, row["source_column"])))
            yield f"  {where}: {row['message']}" if where else f"  {row['message']}"
        if limit is not None and rows.height > limit:
            yield f"  and {rows.height - limit:,} more; --all lists them"
