"""Findings grouped by their cause, worst first. It needs only the columns of the `findings` view."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import polars as pl

from pipelines.cli.terminal import counted, shortened, wrapped
from transforms.findings.causes import CAUSE_RANK
from transforms.registry.source import SHEET, SOURCE

# For these, each column is a cause of its own. Any other code is one cause.
CODES_BY_COLUMN = ("missing_value", "bad_value", "assumed_value")
LONGEST_MESSAGE = 210
# A message about a cell opens with the column's own name, which is the same whatever each file calls it.
COLUMN_NAME = pl.col("message").str.extract(r"^([a-z][a-z0-9_]*) is ")
# A list of choices is long, and the block of codes gives it anyway.
CHOICES = re.compile(r" Give one of: .{80,}")


@dataclass(frozen=True)
class Cause:
    severity: str
    code: str
    column: str | None
    count: int
    sheet_count: int
    # The place and message of its first finding.
    place: str
    message: str


def group_by_cause(findings: pl.DataFrame) -> list[Cause]:
    """The worst come first. Among equals, the commonest leads."""
    column = pl.coalesce(COLUMN_NAME, "source_column")
    groups = (
        findings.cast({pl.Categorical: pl.String})
        .sort(*SOURCE, "message")
        .group_by("severity", "code", column=pl.when(pl.col("code").is_in(CODES_BY_COLUMN)).then(column))
        .agg(
            pl.col(*SOURCE, "source_column", "message").first(),
            pl.col("component_id", "record_id").first(),
            count=pl.len(),
            sheet_count=pl.struct(*SHEET).n_unique(),
        )
        .sort(CAUSE_RANK, -pl.col("count").cast(pl.Int64), "code", "column")
    )
    return [
        Cause(
            row["severity"], row["code"], row["column"], row["count"], row["sheet_count"], _place(row), row["message"]
        )
        for row in groups.iter_rows(named=True)
    ]


def cause_lines(causes: Sequence[Cause], most: int) -> Iterator[str]:
    """Each of the first causes with one example, and a count of the rest."""
    for cause in causes[:most]:
        what = f"{cause.code} in {shortened(cause.column, 40)}" if cause.column else cause.code
        sheets = f" on {cause.sheet_count:,} sheets" if cause.sheet_count > 1 else ""
        where = f", {'first ' if cause.count > 1 else ''}at {cause.place}" if cause.place else ""
        yield f"  {cause.count:,} {what}{sheets}{where}"
        yield from wrapped(shortened(CHOICES.sub("", cause.message), LONGEST_MESSAGE), indent=6)
    if rest := causes[most:]:
        names = ", ".join(dict.fromkeys(cause.column or cause.code for cause in rest))
        total = sum(cause.count for cause in rest)
        yield from wrapped(f"and {total:,} more, of {counted(len(rest), 'cause')}: {shortened(names, 150)}", indent=2)


def place_in_sheet(finding: dict[str, Any]) -> str:
    row = finding["source_row"] and f"row {finding['source_row']}"
    return ", ".join(filter(None, (row, finding["record_id"] or finding["component_id"])))


def _place(finding: dict[str, Any]) -> str:
    sheet = finding["source_sheet"] and f"sheet {finding['source_sheet']}"
    return ", ".join(filter(None, (finding["source_file"], sheet, place_in_sheet(finding))))
