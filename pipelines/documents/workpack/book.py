"""Put the work pack together."""

import filecmp
from contextlib import suppress
from dataclasses import replace
from datetime import date
from itertools import count
from os.path import lexists
from pathlib import Path

from duckdb import DuckDBPyConnection
from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from pipelines.documents.output import replacing
from pipelines.documents.workpack import layouts, queries
from pipelines.documents.workpack.sheets import CELL, HEADER_ROW, TITLE, SheetWriter

# CML status and findings are for reading, and nobody reads a million rows. The other sheets are never cut.
MOST_REFERENCE_ROWS = 100_000


def write_work_pack(connection: DuckDBPyConnection, out_dir: Path, us_units: bool) -> Path:
    """Write the workbook and give its path. An earlier one is never replaced: it may hold readings by now."""
    run = connection.sql(queries.RUN).pl().row(0, named=True)
    path = _free_path(out_dir, run["as_of"])
    with replacing(path) as scratch, scratch.open("wb") as file:
        book = Workbook(file, {"constant_memory": True, "use_zip64": True})
        book.set_properties({"title": "Inspection work pack", "created": run["published_at"]})
        stamp = f"Work pack as of {run['as_of']}, run {run['run_id']}, rbi-warehouse {run['product_version']}"
        _write_sheets(connection, SheetWriter(book, us_units, stamp), run["as_of"])
        try:
            book.close()
        except FileCreateError as error:
            raise OSError(str(error)) from None
    return _without_repeat(path, run["as_of"])


def _free_path(out_dir: Path, as_of: date) -> Path:
    endings = (f"-{number}" if number > 1 else "" for number in count(1))
    paths = (out_dir / f"work-pack-{as_of}{ending}.xlsx" for ending in endings)
    return next(path for path in paths if not lexists(path))


def _without_repeat(path: Path, as_of: date) -> Path:
    """Keep the earlier file instead, if it is the very same."""
    for earlier in path.parent.glob(f"work-pack-{as_of}*.xlsx"):
        with suppress(OSError):
            if earlier != path and filecmp.cmp(earlier, path, shallow=False):
                path.unlink()
                return earlier
    return path


def _write_sheets(connection: DuckDBPyConnection, writer: SheetWriter, as_of: date) -> None:
    last_day = connection.sql(queries.CAMPAIGN_END, params={"as_of": as_of}).fetchall()[0][0]
    until = {"last_day": last_day}
    campaign = connection.sql(queries.CAMPAIGN, params=until).pl()
    counts = connection.sql(queries.COUNTS, params=until).pl().row(0, named=True)
    counts[f"CMLs to read in the next campaign, by {last_day}"] = campaign.height
    causes = connection.sql(queries.CAUSES).fetchall()
    _write_summary(writer, counts, {f"{kind.title()}: {code.replace('_', ' ')}": count for kind, code, count in causes})
    writer.write(layouts.DUE_LIST, connection.sql(queries.DUE_LIST, params=until).pl())
    title = f"{layouts.CAMPAIGN.title}, for CMLs that are due by {last_day} or have no due date"
    writer.write(replace(layouts.CAMPAIGN, title=title), campaign)
    for layout, query, view in (
        (layouts.CML_STATUS, queries.CML_STATUS, "cml_status"),
        (layouts.FINDINGS, queries.FINDINGS, "findings"),
    ):
        rows = connection.sql(f"{query} limit {MOST_REFERENCE_ROWS}").pl()
        total = connection.sql(f"select count(*) from {view}").fetchall()[0][0]
        cut = f" Only the first {rows.height:,} of {total:,} rows are here; `rbi export --format csv` gives them all."
        writer.write(replace(layout, help=layout.help + cut) if rows.height < total else layout, rows)


def _write_summary(writer: SheetWriter, counts: dict[str, int], causes: dict[str, int]) -> None:
    help_text = f"{writer.stamp}. Only the campaign sheet is read back as input."
    sheet = writer.new_sheet("Summary", f"{layouts.FOR_REFERENCE}: inspection work pack", help_text)
    sheet.set_column(0, 0, 70)
    sheet.set_column(1, 1, 16)
    style = CELL | {"font_size": 11, "valign": "vcenter"}
    label_style = writer.book.add_format(style)
    count_style = writer.book.add_format(style | {"bold": True, "num_format": "#,##0"})

    def write_counts(first_row: int, lines: dict[str, int]) -> None:
        for row, (label, value) in enumerate(lines.items(), first_row):
            sheet.set_row(row, 22)
            sheet.write_string(row, 0, label, label_style)
            sheet.write_number(row, 1, value, count_style)

    write_counts(HEADER_ROW, counts)
    if causes:
        heading_row = HEADER_ROW + len(counts) + 1
        sheet.write_string(heading_row, 0, "Findings by cause, worst first", writer.book.add_format(TITLE))
        write_counts(heading_row + 1, causes)
