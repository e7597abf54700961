"""The [codes] blocks that translate a plant's own words, for its owner to complete."""

from collections.abc import Iterator
from dataclasses import dataclass

import polars as pl

from pipelines.cli.check.causes import COLUMN_NAME
from pipelines.cli.terminal import counted, wrapped
from transforms.intake.log import BLANK_TO_FILL
from transforms.intake.records.own_words import choices_of
from transforms.intake.records.pipes import SIZE_FAULT
from transforms.intake.text import quoted
from transforms.registry.inputs import INPUT_TABLES
from transforms.registry.source import SHEET
from transforms.settings.basis import DatedBasis

_SPLIT_MATERIAL = (
    "If the specification and the grade are in two columns, first join them in the sheet's [[files]] block:\n"
    'join = { material = ["Spec", "Grade"] }'
)


@dataclass(frozen=True)
class CodeBlock:
    """Every line is a comment, so that the block changes nothing wherever it is pasted."""

    column: str
    choices: tuple[str, ...]
    rows_by_word: dict[str, int]
    # TOML allows a table's heading only once, and without it the words would join whichever table comes last.
    is_in_settings: bool

    @property
    def heading(self) -> str:
        return f"[codes.{self.column}]"

    def lines(self, most: int | None = None) -> Iterator[str]:
        if self.is_in_settings:
            yield f"## rbi.toml has its codes already, and cannot take {self.heading} at its end."
            yield "## Copy these words in among those codes, without the ##."
            yield from (line if line.startswith("##") else f"#{line}" for line in self.entries(most))
        else:
            yield f"# {self.heading}"
            yield from self.entries(most)

    def entries(self, most: int | None = None) -> Iterator[str]:
        yield from notes(f'Choose from: {", ".join(self.choices)}; or "" for blank.')
        if self.column == "material":
            yield from (note for line in _SPLIT_MATERIAL.splitlines() for note in notes(line))
        for word, rows in list(self.rows_by_word.items())[:most]:
            caution = "; mind that * matches any text" if "*" in word else ""
            yield f"# {quoted(word)} = {BLANK_TO_FILL}  # {counted(rows, 'row')}{caution}"
        if most is not None and len(self.rows_by_word) > most:
            yield f"## The draft of rbi.toml lists {len(self.rows_by_word) - most:,} more."


def unknown_words(findings: pl.DataFrame, sheets: pl.DataFrame) -> pl.DataFrame:
    """Each word that a coded or yes/no column could not read, and its row count. `sheets` gives each sheet's tables."""
    coded = [
        (table.name, column.name)
        for table in INPUT_TABLES.values()
        for column in table.columns
        if column.kind in ("code", "flag")
    ]
    return (
        findings.filter(pl.col("code") == "bad_value", pl.col("value").is_not_null())
        .filter(~pl.col("message").str.contains(SIZE_FAULT))
        .select(pl.col(SHEET).cast(pl.String), column_name=COLUMN_NAME, word="value")
        .join(sheets.select(pl.col(*SHEET, "table_name").cast(pl.String)).unique(), on=SHEET, nulls_equal=True)
        .join(pl.DataFrame(coded, ["table_name", "column_name"], orient="row"), on=["table_name", "column_name"])
        .group_by("table_name", "column_name", "word")
        .len("row_count")
    )


def code_blocks(unknown: pl.DataFrame, basis: DatedBasis) -> list[CodeBlock]:
    """A block for each column. Spellings that one key would match are one word, and the commonest comes first."""
    word = pl.col("word").str.replace_all(r"\s+", " ").str.strip_chars()
    words = (
        unknown.with_columns(word)
        .sort("word", "table_name")
        .group_by("column_name", key=pl.col("word").str.to_lowercase())
        .agg(pl.col("table_name", "word").first(), pl.col("row_count").sum())
        .sort("row_count", "column_name", "key", descending=[True, False, False])
    )
    blocks = [
        CodeBlock(
            name,
            choices_of(INPUT_TABLES[rows["table_name"][0]].column(name), basis),
            dict(rows.select("word", "row_count").iter_rows()),
            name in basis.settings.codes,
        )
        for (name,), rows in words.group_by("column_name", maintain_order=True)
    ]
    # `material` takes any text, so it would swallow the lines of a later block whose heading stayed a comment.
    return sorted(blocks, key=lambda block: block.column == "material")


def code_lines(blocks: list[CodeBlock], most_words: int | None) -> Iterator[str]:
    if new := [block for block in blocks if not block.is_in_settings]:
        yield "Unknown words: add these lines at the end of rbi.toml, complete them, and take the first # off each."
        yield from (line for block in new for line in block.lines(most_words))
    if known := [block for block in blocks if block.is_in_settings]:
        yield "Unknown words, for the codes that rbi.toml already has:"
        yield from (line for block in known for line in block.lines(most_words))


def notes(text: str) -> list[str]:
    """Prose for rbi.toml. It stays a comment when the first # is taken off."""
    return [f"## {line.strip()}" for line in wrapped(text)]
