"""Part a page's lines into tables. A column is a strip of the page that no line puts two phrases in."""

from dataclasses import dataclass, field
from itertools import pairwise

from pipelines.documents.extract.lines import Line, Phrase, is_value

# White space between lines, as shares of the height of the type.
WRAP_GAP = 0.45
TABLE_GAP = 2.0


@dataclass
class Column:
    left: float
    right: float
    lines: set[int]

    def overlap(self, other: "Phrase | Column") -> float:
        """Negative when they stand apart."""
        return min(self.right, other.right) - max(self.left, other.left)


@dataclass
class Table:
    lines: list[Line] = field(default_factory=list)
    columns: list[Column] = field(default_factory=list)
    # The places among `lines` of those that run across the columns, and so do not shape them.
    across: set[int] = field(default_factory=set)

    @property
    def records(self) -> list[Line]:
        return [line for line in self.lines if is_record(line)]

    @property
    def header_lines(self) -> int:
        """How many lines the header takes. One that holds numbers, such as angles or years, is a single line."""
        if not self.records:
            return 0
        if is_record(self.lines[0]):
            return int(_heads_by_whole_numbers(self.lines))
        count = 1
        for above, line in pairwise(self.lines):
            if is_record(line) or line.starts_with_id or line.gap_below(above) >= WRAP_GAP:
                break
            count += 1
        return count

    def columns_with(self, line: Line) -> list[Column] | None:
        """The columns once this line is added, or None if it does not fit them."""
        strips = [Column(phrase.left, phrase.right, {len(self.lines)}) for phrase in line.phrases]
        columns: list[Column] = []
        for strip in sorted([*self.columns, *strips], key=lambda strip: strip.left):
            if not columns or strip.left >= columns[-1].right:
                columns.append(strip)
            elif columns[-1].lines & strip.lines:
                return None
            else:
                last = columns[-1]
                columns[-1] = Column(last.left, max(last.right, strip.right), last.lines | strip.lines)
        return columns

    def add(self, line: Line) -> None:
        columns = self.columns_with(line)
        if columns is None or _is_labels(line):
            self.across.add(len(self.lines))
        else:
            self.columns = columns
        self.lines.append(line)

    def takes(self, line: Line) -> bool:
        if not self.columns:
            return False
        columns = self.columns_with(line)
        is_far = line.gap_below(self.lines[-1]) > TABLE_GAP
        if not self.records:
            is_near = is_record(line) or line.starts_with_id or not is_far
            return columns is not None and is_near and not _is_labels(line) and self._may_head(line)
        if len(line.phrases) == 1:
            return True
        if _is_labels(line):
            return columns is not None and not is_far
        follows_on = not is_far and len(self.lines) - 1 not in self.across
        if is_record(line):
            # A row that does not fit stays with its table, where it brings a doubt.
            return columns is not None or (follows_on and len(self.records) > 1)
        if columns is None:
            return False
        return line.starts_with_id or (follows_on and len(columns) <= len(self.columns))

    def _may_head(self, line: Line) -> bool:
        """A title is no header, and nor is a line of words that a fuller one follows."""
        if line.gap_below(self.lines[-1]) < WRAP_GAP:
            return len(self.columns) > 1 or line.gap_below(self.lines[-1]) < WRAP_GAP / 2
        return len(self.columns) > 1 and (is_record(line) or len(line.phrases) <= len(self.columns))


def find_tables(lines: list[Line]) -> list[Table]:
    """Every line is in one table. A line of prose may be a table of its own."""
    tables: list[Table] = []
    for line in lines:
        if not tables or not tables[-1].takes(line):
            tables.append(Table())
        tables[-1].add(line)
    return tables


def is_record(line: Line) -> bool:
    return len(line.phrases) > 1 and line.has_value and not _is_labels(line)


def _is_labels(line: Line) -> bool:
    first = line.phrases[0].text
    return first.endswith((":", "=")) or ": " in first


def _heads_by_whole_numbers(lines: list[Line]) -> bool:
    first = lines[0].phrases
    are_whole = all(phrase.text.isdigit() for phrase in first if is_value(phrase.text))
    below = [phrase for line in lines[1:2] for phrase in line.phrases if phrase.is_number]
    has_decimals_below = any(not phrase.text.isdigit() for phrase in below)
    return are_whole and has_decimals_below and not lines[0].starts_with_id
