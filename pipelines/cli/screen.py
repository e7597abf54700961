"""The one screen that ends a run: where the risk is, what is overdue, and what the data lacks."""

from collections.abc import Iterator
from typing import Any

from duckdb import DuckDBPyConnection
from rich.console import Console
from rich.text import Text

from pipelines.assets.request import RunRequest
from pipelines.cli.check.codes import code_blocks, code_lines, unknown_words
from pipelines.cli.screen_matrix import attention_in_words, matrix_lines
from pipelines.cli.terminal import action_in_words, command, counted, draft_command, printable, shortened, table_lines
from pipelines.cli.thin_rows import THIN_ROWS_SQL
from pipelines.warehouse.publish import Publication
from pipelines.warehouse.sql import SQL_FOLDER
from transforms.findings.causes import CAUSE_RANK_SQL
from transforms.risk.verify import AT_T_MIN
from transforms.settings.basis import DatedBasis

MOST_WORDS = 20
LONGEST_ID = 28
PIPED_WIDTH = 160
MOST_CAUSES = 5

Lines = Iterator[Text]


def show_screen(
    connection: DuckDBPyConnection, request: RunRequest, basis: DatedBasis, publication: Publication
) -> None:
    console = Console(highlight=False, soft_wrap=True)
    screen = Screen(connection, request, console.width if console.is_terminal else PIPED_WIDTH)
    with console.capture() as capture:
        console.print(*screen.lines(basis, publication), sep="\n")
    print(capture.get(), end="", flush=True)


class Screen:
    """Its queries are the files of sql/screen."""

    def __init__(self, connection: DuckDBPyConnection, request: RunRequest, width: int) -> None:
        self.connection = connection
        self.request = request
        self.width = width
        totals = connection.sql(_query("totals"))
        self.totals: dict[str, Any] = dict(zip(totals.columns, totals.fetchall()[0], strict=True))

    def lines(self, basis: DatedBasis, publication: Publication) -> Lines:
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
        yield from self._findings()
        yield from self._unknown_screening()
        yield from self._safety_studies()
        if publication.run_id > 1 and self.totals["components"]:
            yield self._line("Changed", "{moved:,} since the run before, {riskier:,} riskier. See risk_changes")
        yield from (_headed("Note", notice) for notice in publication.notices)
        yield from self._unknown_words(basis)

    def _unknown_words(self, basis: DatedBasis) -> Lines:
        findings, sheets = (self.connection.sql(_query(name)).pl() for name in ("bad_values", "sheet_tables"))
        if blocks := code_blocks(unknown_words(findings, sheets), basis):
            yield Text()
            yield from (Text(printable(line)) for line in code_lines(blocks, MOST_WORDS))
            yield Text(printable(f"## Or have them put there: {draft_command(self.request.folder, basis.as_of)}"))

    def _matrix(self) -> Lines:
        cells, counts = (self.connection.sql(_query(name)).pl() for name in ("matrix", "attention"))
        if counts["risk_level"].count():
            yield from matrix_lines(cells, counts)
        else:
            yield _headed("Risk", "no component has the inputs for one")
        if attention := attention_in_words(counts):
            yield _headed("Attention", attention)

    def _top_risks(self) -> Lines:
        if rows := [
            (f"  {shortened(name, LONGEST_ID)}", risk, level, attention, day, action_in_words(action, late, attention))
            for name, risk, level, attention, day, action, late in self._rows("top_risks")
        ]:
            header, *body = table_lines(["Top risks", "m2/yr", "level", "attention", "due", "action"], rows, figures=3)
            yield Text(header, "bold")
            yield from (Text(shortened(line, self.width)) for line in body)

    def _overdue(self) -> Lines:
        yield self._line("Overdue", "{overdue:,}, with {repairs:,} to repair or replace; {soon:,} more due in a year")
        yield from self._listed(
            [
                (shortened(name, LONGEST_ID), f"since {day}", reason, action_in_words(action, True, attention))
                for name, day, reason, attention, action in self._rows("overdue")
            ]
        )

    def _incomplete(self) -> Lines:
        yield _headed("Incomplete", self._count("incomplete", "component"))
        yield from self._listed(
            [
                (shortened(first, LONGEST_ID) + (f" and {count - 1:,} more" if count > 1 else ""), reason)
                for count, first, reason in self._rows("incomplete")
            ]
        )

    def _findings(self) -> Lines:
        thin = f" ({count:,} {AT_T_MIN})" if (count := self.totals["thin_set_aside"]) else ""
        counts = f"{self._count('set_aside', 'row')}{thin}, and {self._count('warnings', 'warning')}"
        listing = command("sql", "FROM findings", warehouse=self.request.warehouse)
        yield _headed("Set aside", f"{counts}. See: {listing}")
        causes = self._rows("causes")
        yield from self._listed(
            [
                (count, severity, code, f"first in {place}" if place and count > 1 else place)
                for count, severity, code, place in causes[:MOST_CAUSES]
            ]
        )
        if rest := ", ".join(f"{count:,} {code}" for count, _, code, _ in causes[MOST_CAUSES:]):
            yield from self._listed([(f"and {rest}",)])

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
    text = (SQL_FOLDER / "screen" / f"{name}.sql").read_text(encoding="utf-8")
    return text.format(cause_rank=CAUSE_RANK_SQL, thin_rows=THIN_ROWS_SQL)


def _headed(heading: str, text: str) -> Text:
    return Text.assemble((f"{printable(heading)}: ", "bold"), printable(text))
