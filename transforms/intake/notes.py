"""What reading one file has to say, besides its rows and findings. It is kept as JSON, in a table of one cell."""

from dataclasses import dataclass, field

import polars as pl
from pydantic import TypeAdapter

from transforms.intake.log import SheetLog
from transforms.registry.outputs.records import INPUT_SHEETS
from transforms.registry.source import SHEET

HEADER_SCHEMA = pl.Schema(dict.fromkeys((*SHEET, "column", "header"), pl.String))


@dataclass(frozen=True)
class SheetCount:
    """A row of `input_sheets`. The rows read are counted from the cells, so that one lost on the way would show."""

    source_file: str
    source_sheet: str | None
    table_name: str
    rows_read: int
    rows_accepted: int
    rows_set_aside: int
    rows_without_reading: int


@dataclass
class FileNotes:
    logs: list[SheetLog] = field(default_factory=list)
    counts: list[SheetCount] = field(default_factory=list)
    # The header that each column came from, as rows of HEADER_SCHEMA.
    headers: list[tuple[str, str | None, str, str]] = field(default_factory=list)
    # For each table, how many cells broke its pandera schema.
    broken_cells: dict[str, int] = field(default_factory=dict)

    def as_frame(self) -> pl.DataFrame:
        return pl.DataFrame({"json": [_ADAPTER.dump_json(self).decode()]})


_ADAPTER = TypeAdapter(FileNotes)


def notes_in(frame: pl.DataFrame) -> list[FileNotes]:
    return [_ADAPTER.validate_json(text) for text in frame["json"]]


def sheet_counts(notes: list[FileNotes]) -> pl.DataFrame:
    counts = pl.DataFrame([vars(count) for each in notes for count in each.counts], INPUT_SHEETS.schema)
    return counts.sort(*SHEET, "table_name")


def sheet_headers(notes: list[FileNotes]) -> pl.DataFrame:
    return pl.DataFrame([row for each in notes for row in each.headers], HEADER_SCHEMA, orient="row")
