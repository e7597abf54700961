"""The one screen that ends a run: where the risk is, what is overdue, and what the data lacks."""

from collections.abc import Iterator
from typing import Any

from duckdb import DuckDBPyConnection
from rich.console import Console
from rich.text import Text

from pipelines.check.codes import code_blocks, code_lines, unknown_words
from pipelines.request import RunRequest
from pipelines.terminal import command, counted, draft_command, printable, shortened, table_lines
from pipelines.warehouse.publish import Publication
from pipelines.warehouse.sql import SQL_FOLDER
from transforms.stages import Study

MOST_WORDS = 20
LONGEST_ID = 28
PIPED_WIDTH = 160
# A mark tells the level where there is no colour.
LEVELS = {
    "high": ("!", "bold red"),
    "medium_high": ("+", "dark_orange"),
    "medium": (".", "yellow"),
    "low": (" ", "green"),
}

Lines = Iterator[Text]


def show_screen(connection: DuckDBPyConnection, request: RunRequest, study: Study, publication: Publication) -> None:
    console = Console(highlight=False, soft_wrap=True)
    screen = Screen(connection, request, console.width if console.is_terminal else PIPED_WIDTH)
    with console.capture() as capture:
        console.print(*screen.lines(study, publication), sep="\n")
    print(capture.get(), end="", flush=True)


class Screen:
    """Its queries are the files of sql/screen."""

    def __init__(self, connection: DuckDBPyConnection, request: RunRequest, width: int) -> None:
        self.connection = connection
        self.request = request
        self.width = width
        totals = connection.sql(_query("totals"))
        self.totals: dict[str, Any] = dict(zip(totals.columns, totals.fetchall()[0], strict=True))

    def lines(self, study: Study, publication: Publication) -> Lines:
        if publication.is_new:
            yield Text()
        else:
            yield Text("Nothing changed: files, settings, as-of date and version are unchanged. No run was added.")
        sizes = f"{self._count('components', 'component')}, {self._count('readings', 'reading')}"
        yield _headed(f"Run {publication.run_id} in {self.request.warehouse}", f"as of {self.totals['as_of']}, {sizes}")
        if self.totals["components"]:
            yield from self._matrix()
            yield from self._top_risks()
            yield from self._overdue()
            yield from self._incomplete()
        yield from self._set_aside()
        yield from self._unknown_screening()
        yield from self._safety_studies()
        if publication.run_id > 1 and self.totals["components"]:
            yield self._line("Changed", "{moved:,} since the run before, {riskier:,} riskier. See risk_changes")
        yield from (_headed("Note", notice) for notice in publication.notices)
        yield from self._unknown_words(study)

    def _unknown_words(self, study: Study) -> Lines:
        findings, sheets = (self.connection.sql(_query(name)).pl() for name in ("bad_values", "sheet_tables"))
        if blocks := code_blocks(unknown_words(findings, sheets), study):
            yield Text()
            yield from (Text(printable(line)) for line in code_lines(blocks, MOST_WORDS))
            yield Text(printable(f"## Or have them put there: {draft_command(self.request.folder, study.as_of)}"))

    def _matrix(self) -> Lines:
        cells = self._rows("matrix")
        outside = self.totals["components"] - sum(count for _, _, count in cells)
        if outside == self.totals["components"]:
            yield _headed("Risk", "no component has the inputs for one")
            return
        legend = [
            Text(f"{mark} {level:<12}{sum(count for _, cell, count in cells if cell == level):>7,}", style)
            for level, (mark, style) in LEVELS.items()
        ]
        legend.append(Text(f"  {'not known':<12}{outside:>7,}" if outside else ""))
        yield Text("POF \\ COF" + "".join(f"{letter:>7} " for letter in "ABCDE"), "bold")
        for category, note in zip(range(5, 0, -1), legend, strict=True):
            row = [(count, *LEVELS[level]) for pof_category, level, count in cells if pof_category == category]
            counts = [(f"{count:>7,}{mark}", style) for count, mark, style in row]
            yield Text.assemble((f"{category:>9}", "bold"), *counts, "    ", note)

    def _top_risks(self) -> Lines:
        if rows := [(f"  {shortened(name, LONGEST_ID)}", *rest) for name, *rest in self._rows("top_risks")]:
            header, *body = table_lines(["Top risks", "m2/yr", "level", "due", "action"], rows, figures=3)
            yield Text(header, "bold")
            yield from (Text(shortened(line, self.width)) for line in body)

    def _overdue(self) -> Lines:
        yield self._line("Overdue", "{overdue:,}, with {repairs:,} to repair or replace; {soon:,} more due in a year")
        rows = self._rows("overdue")
        yield from self._listed([(shortened(name, LONGEST_ID), f"since {day}", *rest) for name, day, *rest in rows])

    def _incomplete(self) -> Lines:
        yield _headed("Incomplete", self._count("incomplete", "component"))
        yield from self._listed(
            [
                (shortened(first, LONGEST_ID) + (f" and {count - 1:,} more" if count > 1 else ""), reason)
                for count, first, reason in self._rows("incomplete")
            ]
        )

    def _set_aside(self) -> Lines:
        counts = f"{self._count('set_aside', 'row')}, and {self._count('warnings', 'warning')}"
        listing = command("sql", "FROM findings", warehouse=self.request.warehouse)
        yield _headed("Set aside", f"{counts}. See: {listing}")
        rows = self._rows("set_aside")
        yield from self._listed([(count, code, f"{'first in ' if count > 1 else ''}{at}") for count, code, at in rows])

    def _unknown_screening(self) -> Lines:
        if self.totals["unknown"]:
            yield self._line("Not screened", "{unknown:,} mechanisms on {unscreened:,} components. Unknown is not safe")
            columns = ", ".join(name for (name,) in self._rows("unknown_screening"))
            yield from self._listed([(f"Fill in first: {columns}",)])

    def _safety_studies(self) -> Lines:
        if self.totals["scenarios"] or self.totals["sifs"]:
            parts = {
                "scenarios": "{gaps:,} of {scenarios:,} scenarios fall short",
                "later_gaps": "{later_gaps:,} will by the plan date",
                "open_scenarios": "{open_scenarios:,} incomplete",
                "sifs": "{weak_sifs:,} of {sifs:,} SIFs do not pass",
            }
            yield self._line("LOPA", "; ".join(part for total, part in parts.items() if self.totals[total]))
        if self.totals["hazop_rows"]:
            parts = {
                "hazop_rows": "{needs_lopa:,} of {hazop_rows:,} deviations need a LOPA",
                "unranked": "{unranked:,} unranked, which is not safe",
                "open_hazop_rows": "{open_hazop_rows:,} incomplete",
            }
            yield self._line("HAZOP", "; ".join(part for total, part in parts.items() if self.totals[total]))
        if self.totals["units"]:
            yield self._line(
                "Fire", "{unacceptable:,} of {units:,} units unacceptable, {alarp:,} ALARP, {open_units:,} incomplete"
            )

    def _line(self, heading: str, template: str) -> Text:
        return _headed(heading, template.format_map(self.totals))

    def _count(self, total: str, noun: str) -> str:
        return counted(self.totals[total], noun)

    def _listed(self, rows: list[Any]) -> Lines:
        if rows:
            lines = table_lines([""] * len(rows[0]), rows)[1:]
            yield from (Text(shortened(f"  {line}", self.width)) for line in lines)

    def _rows(self, name: str) -> list[Any]:
        return self.connection.execute(_query(name)).fetchall()


def _query(name: str) -> str:
    return (SQL_FOLDER / "screen" / f"{name}.sql").read_text(encoding="utf-8")


def _headed(heading: str, text: str) -> Text:
    return Text.assemble((f"{printable(heading)}: ", "bold"), printable(text))
