"""What reading one sheet has to say: its findings, its refusals, and how it was understood."""

import glob
import re
from dataclasses import dataclass, field

import polars as pl

from transforms.findings.rows import FINDING_SCHEMA, Severity, findings_for
from transforms.intake.formats.sheet import Row
from transforms.intake.text import quoted
from transforms.settings.files import PLACEHOLDER

BLANK_TO_FILL = quoted(PLACEHOLDER)
_ONE_ENTRY = re.compile(r"^((?:# )?\w+) = \{ (.*) \}(  # .*|)$")
_HOW_TO_SETTLE = "To settle it, add these lines at the end of rbi.toml, correct them, and take the first # off each:"


@dataclass(frozen=True)
class ColumnAccount:
    # From 0. A fact, which has no column, stands past the last.
    position: int
    header: str
    meaning: str
    origin: str
    unit: str = ""


@dataclass
class SheetLog:
    file: str
    sheet: str | None = None
    has_findings: bool = False
    # The cause of each refusal, and the lines of rbi.toml that may settle it.
    offers: dict[str, tuple[str, ...]] = field(default_factory=dict)
    # A refusal that the register, once it is read, may settle.
    awaits_register: bool = False
    understood: dict[str, str] = field(default_factory=dict)
    columns: list[ColumnAccount] = field(default_factory=list)
    # The first rows by their numbers, and which of them are the header of which table, if one was found.
    head: dict[int, Row] = field(default_factory=dict)
    table: str | None = None
    header_rows: tuple[int, ...] = ()
    # Of those rows, the cells that a number format shows otherwise, by row number and position.
    formatted: dict[int, dict[int, str]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        # No field: the fields are kept as JSON, and these as a table.
        self.findings: list[pl.DataFrame] = []

    @property
    def place(self) -> str:
        return self.file if self.sheet is None else f"{self.file}, sheet {quoted(self.sheet)}"

    @property
    def block_heading(self) -> list[str]:
        """The lines that open a [[files]] block for this sheet alone."""
        sheet = [] if self.sheet is None else [f"sheet = {quoted(self.sheet)}"]
        return ["[[files]]", f"match = {quoted(glob.escape(self.file))}", *sheet]

    def warn(self, code: str, message: str, column: str | None = None, value: str | None = None) -> None:
        """One finding about a whole column or sheet."""
        row = ("warning", code, self.file, self.sheet, None, column, value, None, None, message)
        self.has_findings = True
        self.findings.append(pl.DataFrame([row], FINDING_SCHEMA, orient="row"))

    def report(
        self, rows: pl.DataFrame, severity: Severity, code: str, message: str | pl.Expr, **fields: str | pl.Expr | None
    ) -> None:
        """One finding for each row."""
        if not rows.is_empty():
            source = {"source_file": self.file, "source_sheet": self.sheet}
            self.has_findings = True
            self.findings.append(findings_for(rows, severity, code, message, **source, **fields))

    def refuse(self, cause: str, *settings: str) -> None:
        """Record a refusal, with the lines of rbi.toml that settle it. Reading goes on, to find any others."""
        self.offers[cause] = settings

    @property
    def refusals(self) -> list[str]:
        """One message for all the sheet's causes, with one block to settle them; or none.

        The block is printed as comments: its values are examples, and must do nothing until the owner has chosen.
        """
        if not self.offers:
            return []
        first, *others = self.offers
        lines = [f"{self.place}: {first}", *(f"Also, {cause}" for cause in others)]
        if settings := list(dict.fromkeys(line for each in self.offers.values() for line in each)):
            if sum(bool(_ONE_ENTRY.fullmatch(line)) and not line.startswith("#") for line in settings) > 1:
                settings = list(map(dotted, settings))
            lines += [_HOW_TO_SETTLE, "", *(f"# {line}" for line in (*self.block_heading, *settings))]
        return ["\n".join(lines)]


def dotted(line: str) -> str:
    """`values = { a = 1 }` as `values.a = 1`. TOML takes several of these in one block, but only one of those."""
    return _ONE_ENTRY.sub(r"\1.\2\3", line)


def columns_line(header: str, meaning: str) -> str:
    return f"columns = {{ {quoted(header)} = {quoted(meaning)} }}"


IGNORE_LINE = 'table = "ignore"  # only if it holds no records'
