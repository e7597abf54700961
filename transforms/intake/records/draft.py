"""A sheet whose structure is understood, and whose cells are still text."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import polars as pl

from transforms.intake.formats.sheet import MAX_ROWS, Sheet
from transforms.intake.log import SheetLog
from transforms.intake.records.own_words import translated
from transforms.intake.structure.facts import gather_facts
from transforms.intake.structure.fields import Field
from transforms.intake.structure.labels import Label
from transforms.intake.structure.layout import Layout, settle_layout
from transforms.intake.structure.matrix import AXES, unfold
from transforms.intake.structure.recognise import Found
from transforms.intake.structure.rows import read_body
from transforms.intake.structure.stacked_labels import labels_above
from transforms.intake.structure.vocabulary import BUILT, IGNORE, Vocabulary, vocabulary
from transforms.intake.text import MARKS, shown
from transforms.settings.basis import Basis
from transforms.settings.files import FileRule

ABOVE_HEADER = "a label above the header"
ON_COVER = "a label on another sheet"
IS_BUILT_DATE, IS_START_DOUBTED = "is_built_date", "is_start_doubted"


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
    # The zeros and marks of a matrix, which are not among `cells`.
    cells_without_reading: int = 0

    def fields_for(self, meaning: str) -> list[Field]:
        return [field for field in self.layout.fields if field.meaning == meaning]

    def is_fact(self, field: Field) -> bool:
        return field.position >= len(self.found.fields)

    def text(self, field: Field) -> pl.Series:
        return self.cells[field.key]


def draft_sheet(
    sheet: Sheet, found: Found, rule: FileRule, cover_labels: Sequence[Label], log: SheetLog, basis: Basis
) -> Draft:
    body = read_body(sheet, found, rule, log)
    if body.cells.height > MAX_ROWS:
        log.refuse(f"it has {body.cells.height:,} rows, and the limit is 5 million. Split it into several files.")
    above = labels_above(sheet.top(found.header.first_named_row), _label_words(found, rule))
    found, cells, without_reading = replace(found, fields=found.all_fields, joins=[]), body.cells, 0
    if rule.layout in AXES:
        found, cells, without_reading = unfold(sheet, found, cells, rule, log)
    if rule.layout:
        # The records' cells have moved, so what the sheet knows of each by its place no longer applies.
        formats_above = sheet.number_formats.filter(pl.col("row") < found.header.first_named_row)
        sheet = replace(sheet, number_formats=formats_above, cell_counts=None)
    found, cells = _built_fills_blanks(found, cells)
    cells = translated(cells, found.fields, basis)
    layout = settle_layout(found, cells, log)
    labels = {ABOVE_HEADER: _contested(above, body.labels), ON_COVER: _contested(cover_labels, body.labels)}
    fields, dates = list(layout.fields), dict(layout.dates)
    for meaning, fact in gather_facts(found, layout, rule, labels, log).items():
        title = f"{meaning} = {shown(fact.text).removesuffix(' 00:00:00')}"
        field = Field(len(fields), title, fact.name.column, fact.origin, fact.name.unit, fact.origin)
        cells = translated(cells.with_columns(pl.lit(fact.text or None, pl.String).alias(field.key)), [field], basis)
        fields.append(field)
        if meaning == "date":
            dates = {each.position: field for each in layout.readings if each.day is None} | dates
    layout = Layout(rule.layout or layout.name, fields, dates)
    return Draft(sheet, found, layout, cells, labels, body.notes, rule, log, without_reading)


def _built_fills_blanks(found: Found, cells: pl.DataFrame) -> tuple[Found, pl.DataFrame]:
    """Equipment may stand idle for years, so its date of construction counts only in rows that give no start."""
    dates = [field for field in found.fields if field.meaning == "in_service_date"]
    built = [field for field in dates if field.origin == BUILT]
    started = [field for field in dates if field.origin != BUILT]
    if started:
        # A question mark or a broken formula stands for a start that is not known, which may be years later.
        marks = (pl.col(each.key).str.contains(r"^[?#]").fill_null(False) for each in started)
        cells = cells.with_columns(pl.any_horizontal(marks).alias(IS_START_DOUBTED))
    if not built or not started:
        return found, cells.with_columns(pl.lit(True).alias(IS_BUILT_DATE)) if built else cells

    def first_given(fields: Sequence[Field]) -> pl.Expr:
        return pl.coalesce(pl.when(~pl.col(each.key).str.to_lowercase().is_in(MARKS)).then(each.key) for each in fields)

    has_no_start = first_given(started).is_null() & ~pl.col(IS_START_DOUBTED)
    own = started[0].key
    filled = pl.when(has_no_start).then(first_given(built)).otherwise(own)
    fields = [replace(field, column=IGNORE) if field in built else field for field in found.fields]
    return replace(found, fields=fields), cells.with_columns(filled.alias(own), has_no_start.alias(IS_BUILT_DATE))


def _label_words(found: Found, rule: FileRule) -> Vocabulary:
    """A register has no column for the unit of its thicknesses, but may have a label."""
    is_register = found.table.name == "components"
    return vocabulary("thickness", "components", entries=rule.columns) if is_register else found.words


def _contested(labels: Sequence[Label], among_records: Sequence[Label]) -> list[Label]:
    """A label among the records says nothing of those above it. It can only disagree with one that speaks for all."""
    meanings = {label.meaning for label in labels}
    return [*labels, *(label for label in among_records if label.meaning in meanings)]
