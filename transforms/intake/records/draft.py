"""A sheet whose structure is understood, and whose cells are still text."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import polars as pl

from transforms.intake.formats.sheet import MAX_ROWS, Sheet
from transforms.intake.log import SheetLog
from transforms.intake.structure.facts import gather_facts
from transforms.intake.structure.fields import Field
from transforms.intake.structure.labels import Label, read_labels
from transforms.intake.structure.layout import Layout, settle_layout
from transforms.intake.structure.recognise import Found
from transforms.intake.structure.rows import read_body
from transforms.intake.structure.vocabulary import Vocabulary, vocabulary
from transforms.intake.text import shown
from transforms.settings.files import FileRule

ABOVE_HEADER = "a label above the header"
ON_COVER = "a label on another sheet"


@dataclass(frozen=True)
class Draft:
    """A fact is a further column of `cells`, with the same text in every row."""

    sheet: Sheet
    found: Found
    layout: Layout
    cells: pl.DataFrame
    labels: Mapping[str, Sequence[Label]]
    notes: pl.Series
    rule: FileRule
    log: SheetLog

    def fields_for(self, meaning: str) -> list[Field]:
        return [field for field in self.layout.fields if field.meaning == meaning]

    def is_fact(self, field: Field) -> bool:
        return field.position >= len(self.found.fields)

    def text(self, field: Field) -> pl.Series:
        return self.cells[field.key]


def draft_sheet(sheet: Sheet, found: Found, rule: FileRule, cover_labels: Sequence[Label], log: SheetLog) -> Draft:
    body = read_body(sheet, found, log)
    if body.cells.height > MAX_ROWS:
        log.refuse(f"it has {body.cells.height:,} rows, and the limit is 5 million. Split it into several files.")
    layout = settle_layout(found, body.cells, log)
    above = read_labels(sheet.head[: found.header.first_named_row], _label_words(found, rule))
    labels = {ABOVE_HEADER: _contested(above, body.labels), ON_COVER: _contested(cover_labels, body.labels)}
    cells, fields, dates = body.cells, list(layout.fields), dict(layout.dates)
    for meaning, fact in gather_facts(found, layout, rule, labels, log).items():
        title = f"{meaning} = {shown(fact.text).removesuffix(' 00:00:00')}"
        field = Field(len(fields), title, fact.name.column, fact.origin, fact.name.unit, fact.origin)
        cells = cells.with_columns(pl.lit(fact.text or None, pl.String).alias(field.key))
        fields.append(field)
        if meaning == "date":
            dates = {each.position: field for each in layout.readings if each.day is None} | dates
    return Draft(sheet, found, Layout(layout.name, fields, dates), cells, labels, body.notes, rule, log)


def _label_words(found: Found, rule: FileRule) -> Vocabulary:
    """A register has no column for the unit of its thicknesses, but may have a label."""
    is_register = found.table.name == "components"
    return vocabulary("thickness", "components", entries=rule.columns) if is_register else found.words


def _contested(labels: Sequence[Label], among_records: Sequence[Label]) -> list[Label]:
    """A label among the records says nothing of those above it. It can only disagree with one that speaks for all."""
    meanings = {label.meaning for label in labels}
    return [*labels, *(label for label in among_records if label.meaning in meanings)]
