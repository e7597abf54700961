"""A file's decimal mark and date order, from the values in it that read only one way."""

import re
from collections.abc import Iterator, Sequence

import polars as pl

from transforms.intake.formats.sheet import Sheet
from transforms.intake.records.draft import Draft
from transforms.intake.structure.labels import labelled_dates
from transforms.intake.structure.vocabulary import IGNORE, vocabulary
from transforms.intake.text import quoted
from transforms.intake.values.dates import parse_day, without_times
from transforms.intake.values.numbers import EITHER_WAY, DecimalMark, decimal_marks_shown
from transforms.settings.files import DateOrder

_NUMERIC_DATE = r"^[0-9]{1,2}\W+[0-9]{1,2}\W+[0-9]{2}"
# Outside a date column, 10-20-30 is more likely a line or report number.
_SURE_DATE = r"\b[0-9]{1,2}(?:/[0-9]{1,2}/(?:[0-9]{4}|[0-9]{2})|[.-][0-9]{1,2}[.-](?:19|20)[0-9]{2})\b"
# In prose, 3/4/16 may be anything.
_DATE_IN_PROSE = r"\b[0-9]{1,2}(?:/[0-9]{1,2}/|\.[0-9]{1,2}\.)(?:19|20)[0-9]{2}\b"
_NUMBERING = r"^[1-9][0-9]*\.[0-9]{1,2}$|[^0-9.,]"
_ORDER_LINE = 'date_order = "dmy"  # or "mdy", if months come first'


def decimal_mark(drafts: Sequence[Draft]) -> DecimalMark | None:
    """None if the file shows both."""
    columns = [
        draft.text(field)
        for draft in drafts
        for field in draft.layout.fields
        if field.column and field.column.kind in ("number", "numbers")
    ]
    usual: DecimalMark = "," if drafts[0].sheet.separator == ";" else "."
    if usual == "." and not any(column.unique().str.contains(",", literal=True).any() for column in columns):
        return usual
    marks = decimal_marks_shown(columns)
    # Unused columns speak only where the others do not: they may hold 1.10 as a row's number.
    if not marks and any(column.unique().str.contains(EITHER_WAY).any() for column in columns):
        unused = (draft.text(field) for draft in drafts for field in draft.layout.fields if not field.is_used)
        marks = decimal_marks_shown(cells.filter(~cells.str.contains(_NUMBERING)) for cells in unused)
    return usual if not marks else marks.pop() if len(marks) == 1 else None


class DateEvidence:
    """The dates of one file whose day and month are both numbers."""

    def __init__(self, drafts: Sequence[Draft], other_sheets: Sequence[Sheet]) -> None:
        self._used = {id(draft.log): _numeric_dates(draft) for draft in drafts}
        texts = [text for dates in self._used.values() for text in dates]
        if texts:
            texts += _other_dates(drafts, other_sheets)
        days = ((text, parse_day(text)) for text in texts)
        self._shown = {day.order_shown: text for text, day in days if day and day.order_shown}

    def order_for(self, draft: Draft, setting: DateOrder | None) -> DateOrder | None:
        """The order, or a refusal in the draft's log. `setting` is that of the site or of the whole folder."""
        log, dates = draft.log, self._used[id(draft.log)]
        if not dates:
            log.understood["date order"] = "does not matter"
            return None
        order, origin = setting, "rbi.toml"
        if draft.rule.date_order:
            order = draft.rule.date_order
        elif len(self._shown) > 1:
            examples = " and ".join(quoted(text) for _, text in sorted(self._shown.items()))
            log.refuse(f"the file's dates show both orders of day and month: {examples}. Mend them.", _ORDER_LINE)
            return None
        elif self._shown:
            order, example = next(iter(self._shown.items()))
            origin = quoted(example)
        unsure = next((text for text in dates if (day := parse_day(text)) and day.reads_both_ways), None)
        if order is None and unsure:
            log.refuse(f"{quoted(unsure)} reads both ways, and no date in the file shows the order.", _ORDER_LINE)
            log.awaits_register = True
        log.understood["date order"] = (
            f"{order}, from {origin}" if order else "unknown" if unsure else "does not matter"
        )
        return order


def _numeric_dates(draft: Draft) -> list[str]:
    texts = [field.day for field in draft.layout.fields if field.day and re.match(_NUMERIC_DATE, field.day)]
    for field in draft.layout.fields:
        if field.column and field.column.kind == "date":
            cells = draft.text(field).unique()
            texts += without_times(cells.filter(cells.str.contains(_NUMERIC_DATE))).unique().sort().to_list()
    return texts


def _other_dates(drafts: Sequence[Draft], other_sheets: Sequence[Sheet]) -> Iterator[str]:
    """The dates in titles, labels, cover sheets, notes and columns that are not used."""
    rows = [row for draft in drafts for row in draft.sheet.head[: draft.found.header.rows.stop]]
    rows += [row for sheet in other_sheets for row in sheet.head]
    loose = pl.Series([cell for row in rows for cell in row], dtype=pl.String)
    yield from loose.str.extract_all(_SURE_DATE).explode().drop_nulls()
    yield from loose.str.extract(r"(?:^|:\s*)([0-9]{1,2}\.[0-9]{1,2}\.[0-9]{2})$").drop_nulls()
    yield from labelled_dates(rows, vocabulary("thickness"))
    for draft in drafts:
        prose = [draft.notes]
        for field in draft.layout.fields:
            if not field.is_used or field.meaning == "note":
                cells = without_times(draft.text(field).unique())
                # A column that is known and not needed, such as Due Date, holds no line numbers.
                pattern = _NUMERIC_DATE if field.column is IGNORE and field.origin != "rbi.toml" else f"^{_SURE_DATE}$"
                yield from cells.filter(cells.str.contains(pattern)).unique().sort()
                prose.append(cells)
        for cells in prose:
            yield from cells.str.extract_all(_DATE_IN_PROSE).explode().drop_nulls().unique().sort()
