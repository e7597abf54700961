"""Put each phrase of a table in a cell under its header, and say where that is in doubt."""

from dataclasses import dataclass, field
from statistics import median_high

from pipelines.documents.extract.lines import Line, is_id, is_number, is_value
from pipelines.documents.extract.tables import WRAP_GAP, Column, Table, find_tables, is_record

Row = list[str]
ROW_GAP_MARGIN = 0.15


@dataclass
class Layout:
    rows: list[Row] = field(default_factory=list)
    # Each reason, with the places among `rows` that it concerns.
    doubts: dict[str, list[int]] = field(default_factory=dict)
    repeats_header: bool = False
    # The header and columns of the last table, which the next page may continue.
    open_table: Table | None = None

    def doubt(self, reason: str) -> None:
        """Doubt the row that was last added."""
        self.doubts.setdefault(reason, []).append(len(self.rows) - 1)


def lay_out(lines: list[Line], open_table: Table | None) -> Layout:
    layout = Layout()
    tables = find_tables(lines)
    for place, table in enumerate(tables):
        if table.records:
            if open_table and not table.header_lines and (continued := _continued(open_table, table)):
                table, layout.repeats_header = continued, True
            open_table = None
            if layout.rows:
                layout.rows.append([])
        _add_table(layout, table)
        if table.records:
            layout.open_table = table if table.header_lines else None
        elif place + 1 < len(tables) and _is_upper_header(table, tables[place + 1]):
            layout.rows[-1] = _cells(table.lines[-1], tables[place + 1].columns)
            layout.doubt("a heading may span several columns")
    return layout


def _continued(before: Table, table: Table) -> Table | None:
    """The table under the header of the page before, if its rows fit those columns."""
    if not table.columns:
        return None
    count = before.header_lines
    # The header is moved up, clear of this page's lines.
    lift = before.lines[count - 1].middle - table.lines[0].middle + 2 * table.lines[0].height
    header = [Line(line.phrases, line.middle - lift, line.height) for line in before.lines[:count]]
    for line in table.records:
        columns = before.columns_with(line)
        if columns is None or len(columns) > len(before.columns):
            return None
    continued = Table()
    for line in [*header, *table.lines]:
        continued.add(line)
    return continued


def _is_upper_header(table: Table, below: Table) -> bool:
    last = table.lines[-1]
    stands_alone = len(table.lines) == 1 and not table.across and below.lines[0].gap_below(last) < 1.2
    return stands_alone and len(last.phrases) > 1 and len(below.records) > 1


def _add_table(layout: Layout, table: Table) -> None:
    header_lines = table.header_lines
    columns, is_guess = _under_headers(table.columns, header_lines)
    header = set(range(header_lines))
    key_lines = sorted(columns[0].lines - {0}) if columns else []
    row_gap = median_high([table.lines[place].gap_below(table.lines[place - 1]) for place in key_lines] or [0])
    headless = [place for place, column in enumerate(columns) if not column.lines & header]
    is_data = len(table.records) > 1 or bool(header and len(columns) > 2)

    for place, line in enumerate(table.lines):
        if not columns or (place in table.across and not is_record(line)):
            layout.rows.append([phrase.text for phrase in line.phrases])
            continue
        row = _cells(line, columns)
        gap = line.gap_below(table.lines[place - 1])
        may_wrap = place > header_lines and len(columns) > 1 and not {place, place - 1} & table.across
        if 0 < place < header_lines or (may_wrap and _wraps(layout.rows[-1], row, gap, row_gap)):
            layout.rows[-1] = [f"{upper} {lower}".strip() for upper, lower in zip(layout.rows[-1], row, strict=True)]
        else:
            layout.rows.append(row)
        if place in table.across:
            layout.doubt("values do not line up with the columns")
        elif is_record(line) and any(is_number(row[column]) for column in headless) and (is_data or len(row) > 2):
            layout.doubt("numbers stand under no header")
        if place == 0 and is_guess:
            layout.doubt("values stand between two headers")
        if is_data and any(map(_holds_several_numbers, row)):
            layout.doubt("a cell holds several numbers")


def _under_headers(columns: list[Column], header_lines: int) -> tuple[list[Column], bool]:
    """Join values to an empty header beside them, as when they are set to the right and it is to the left."""
    header = set(range(header_lines))
    joined = list(columns)
    is_guess = False
    for values in [column for column in columns if not column.lines & header]:
        place = joined.index(values)
        empty = [column for column in joined[max(place - 1, 0) : place + 2] if column.lines <= header]
        if empty:
            # With an empty header on each side, the left one is likelier, but not certain.
            is_guess |= len(empty) > 1 and not _is_followed_by_values(joined, empty[1], header)
            left, right = min(values.left, empty[0].left), max(values.right, empty[0].right)
            joined[place] = Column(left, right, values.lines | empty[0].lines)
            joined.remove(empty[0])
    return joined, is_guess


def _is_followed_by_values(columns: list[Column], column: Column, header: set[int]) -> bool:
    following = columns[columns.index(column) + 1 :]
    return bool(following) and not following[0].lines & header


def _cells(line: Line, columns: list[Column]) -> Row:
    row = [""] * len(columns)
    for phrase in line.phrases:
        overlaps = [column.overlap(phrase) for column in columns]
        place = overlaps.index(max(overlaps))
        row[place] = f"{row[place]} {phrase.text}".strip()
    return row


def _wraps(upper: Row, lower: Row, gap: float, row_gap: float) -> bool:
    """Whether two lines are one row. A number is never joined to the text above or below it."""
    if upper[0] and is_id(lower[0]):
        return False
    if gap >= WRAP_GAP or any(a and b and (is_value(a) or is_value(b)) for a, b in zip(upper, lower, strict=True)):
        return False
    is_fragment = any(not row[0] and not any(map(is_value, row)) for row in (upper, lower))
    return is_fragment or gap < min(row_gap - ROW_GAP_MARGIN, WRAP_GAP / 2 + 0.05)


def _holds_several_numbers(cell: str) -> bool:
    words = cell.split()
    return (len(words) > 1 and all(map(is_number, words))) or sum(is_number(w) and "." in w[:-1] for w in words) > 1
