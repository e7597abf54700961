"""How each sheet was understood: in brief, and in full with every finding."""

from collections import defaultdict
from collections.abc import Iterator

import polars as pl

from pipelines.cli.check.causes import place_in_sheet
from pipelines.cli.check.trial import Trial
from pipelines.cli.terminal import TEXT_WIDTH, counted, shortened, table_lines, wrapped
from transforms.intake.log import ColumnAccount, SheetLog
from transforms.registry.source import SHEET

MOST_FORMS = 12
MOST_UNUSED = 6
LONGEST_HEADER = 26
_COUNTS = {
    "rows_read": "read",
    "rows_accepted": "accepted",
    "rows_set_aside": "set aside",
    "rows_without_reading": "with no reading",
}


def brief_lines(trial: Trial) -> Iterator[str]:
    """Sheets that were read alike, as one contractor's forms are, share an entry."""
    forms: dict[tuple[str, ...], list[SheetLog]] = defaultdict(list)
    for log in trial.logs:
        forms[_summary(log), *_column_lines(log)].append(log)
    for (summary, *columns), logs in list(forms.items())[:MOST_FORMS]:
        others = f" and {len(logs) - 1:,} more like it" if len(logs) > 1 else ""
        yield from wrapped(f"{logs[0].place}{others}: {summary}", indent=2)
        yield from columns
    if rest := sum(map(len, list(forms.values())[MOST_FORMS:])):
        yield f"  and {counted(rest, 'more sheet')}"


def _summary(log: SheetLog) -> str:
    facts = log.understood
    if log.table is None:
        return "refused" if log.refusals else f"not read{facts.get('table', '').removeprefix('none')}"
    parts = [facts["table"], f"header rows: {facts.get('header rows', 'none')}"]
    if (order := facts.get("date order", "")).startswith(("dmy", "mdy")):
        parts.append(f"dates: {order[:3]}")
    return "; ".join([*parts, *(["refused"] if log.refusals else [])])


def _column_lines(log: SheetLog) -> Iterator[str]:
    """A header that is its column's own name cannot have been misread, so it is only counted."""
    used = [column for column in log.columns if column.origin]
    interpreted = [_reading_of(column) for column in used if column.header != column.meaning]
    if own := len(used) - len(interpreted):
        interpreted.append(f"{counted(own, 'column')} by name")
    if interpreted:
        yield from _packed(list(dict.fromkeys(interpreted)))
    if unused := [_header(column) for column in log.columns if not column.origin]:
        more = f"; and {len(unused) - MOST_UNUSED} more" if len(unused) > MOST_UNUSED else ""
        yield from wrapped(f"Not used: {'; '.join(unused[:MOST_UNUSED])}{more}", indent=6)


def _packed(entries: list[str]) -> Iterator[str]:
    """As many to a line as fit, and none split."""
    line = f"      {entries[0]}"
    for entry in entries[1:]:
        if len(line) + len(entry) + 2 < TEXT_WIDTH:
            line += f"; {entry}"
        else:
            yield line
            line = f"      {entry}"
    yield line


def _reading_of(column: ColumnAccount) -> str:
    if column.header.startswith(f"{column.meaning} = "):
        return f"{column.meaning} from {column.origin}"
    unit, has_origin, _ = column.unit.partition(", from")
    return f"{_header(column)} = {column.meaning}" + (f" (from {unit})" if has_origin else "")


def _header(column: ColumnAccount) -> str:
    """A header of several rows ends in the words that are its own."""
    text = " ".join(column.header.split())
    return text if len(text) <= LONGEST_HEADER else f"...{text[3 - LONGEST_HEADER :]}"


def full_lines(trial: Trial) -> Iterator[str]:
    findings_of, counts_of = (frame.partition_by(SHEET, as_dict=True) for frame in (trial.findings, trial.row_counts))
    for log in trial.logs:
        key = (log.file, log.sheet)
        yield from ("", log.place)
        yield from (f"  {line}" for line in _sheet_lines(log, counts_of.get(key)))
        if key in findings_of:
            yield from _finding_lines(findings_of.pop(key), log)
    if findings_of:
        yield from ("", "The folder as a whole")
        yield from _finding_lines(pl.concat(findings_of.values()), None)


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


def _finding_lines(findings: pl.DataFrame, log: SheetLog | None) -> Iterator[str]:
    in_order = findings.sort("severity", "code", "source_row", maintain_order=True)
    for (severity, code), rows in in_order.group_by("severity", "code", maintain_order=True):
        yield f"  {severity} {code}: {rows.height:,}"
        listed = rows
        if log and code == "missing_value":
            present = [name for column in log.columns for name in (column.header, column.meaning)]
            is_absent = ~pl.col("source_column").is_in(present).fill_null(True)
            absent = rows.filter(is_absent).group_by("source_column", maintain_order=True)
            for column, count, message in absent.agg(pl.len(), pl.col("message").first()).iter_rows():
                yield f"    {counted(count, 'row')}, as the sheet has no {column}: {message}"
            listed = rows.filter(~is_absent)
        for row in listed.iter_rows(named=True):
            where = ", ".join(filter(None, (place_in_sheet(row), row["source_column"])))
            yield f"    {where}: {row['message']}" if where else f"    {row['message']}"
