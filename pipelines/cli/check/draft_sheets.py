"""The [[files]] block that the draft of rbi.toml offers for each sheet."""

from collections import Counter
from collections.abc import Iterator, Sequence

from pipelines.cli.check.codes import notes
from pipelines.cli.terminal import shortened
from transforms.intake.log import BLANK_TO_FILL, ColumnAccount, SheetLog, dotted
from transforms.intake.text import column_letter, fold, quoted

SAMPLES = 3
LONGEST_SAMPLE = 24


def sheet_block(log: SheetLog) -> Iterator[str]:
    header_rows = log.header_rows if log.table else _likeliest_header(log)
    yield from notes(f"{log.place}: {log.understood.get('table', 'not read')}.")
    for cause, lines in log.offers.items():
        yield from notes(f"Refused: {cause}")
        yield from (f"##   For example: {line}" for line in lines if line.startswith("columns"))
    if has_live_heading(log):
        yield from log.block_heading
    else:
        yield "## To use any line of this block, first take the # off these three."
        yield from (f"# {line}" for line in log.block_heading)
    if log.table is None:
        yield f"# table = {BLANK_TO_FILL}  # components, thickness, inspections or another table; or ignore"
    if len(header_rows) == 1 and header_rows[0] > 0:
        yield f"# header_row = {header_rows[0]}" + ("" if log.table else "  # the fullest row; check it")
    elif len(header_rows) > 1:
        yield f"## The header is in rows {header_rows[0]} to {header_rows[-1]}."
    yield from _refusal_offers(log)
    yield from _column_lines(log, header_rows)


def has_live_heading(log: SheetLog) -> bool:
    """A live heading keeps each line with its own sheet. But to name a sheet that was passed over can have it read."""
    return log.table is not None or log.sheet is None


def _likeliest_header(log: SheetLog) -> Sequence[int]:
    def words(number: int) -> int:
        return len({cell for cell in log.head[number] if cell and any(map(str.isalpha, cell))})

    fullest = max(log.head, key=words, default=None)
    return range(0) if fullest is None else range(fullest, fullest + 1)


def _refusal_offers(log: SheetLog) -> Iterator[str]:
    """Every column has a line of its own below. Dotted keys, unlike inline tables, can be used together."""
    for line in dict.fromkeys(line for lines in log.offers.values() for line in lines):
        setting = line.removeprefix("# ")
        if setting.startswith("values = { "):
            yield f"# {dotted(setting)}"
        elif not setting.startswith(("columns", "table") if log.table is None else "columns"):
            yield f"# {setting}"


def _column_lines(log: SheetLog, header_rows: Sequence[int]) -> Iterator[str]:
    body = [
        [log.formatted.get(number, {}).get(at, cell) for at, cell in enumerate(row)]
        for number, row in log.head.items()
        if not header_rows or number > header_rows[-1]
    ]
    header = log.head.get(header_rows[-1], ()) if header_rows else ()
    width = max(map(len, log.head.values()), default=0)
    columns = {at: ColumnAccount(at, (header[at] if at < len(header) else "") or "", "", "") for at in range(width)}
    columns |= {column.position: column for column in log.columns}
    header_counts = Counter(fold(column.header) for column in columns.values())
    for at, column in columns.items():
        cells = [cell for row in body if at < len(row) and (cell := row[at])][:SAMPLES]
        if column.header.startswith(f"{column.meaning} = "):
            yield f"## {quoted(column.header)}, from {column.origin}"
        elif cells or column.header:
            # A header still finds its column after another is inserted, which a letter does not.
            is_distinct = len(header_rows) == 1 and fold(column.header) and header_counts[fold(column.header)] == 1
            yield _column_line(column, cells, by_header=bool(is_distinct) and not column.header.startswith("@"))


def _column_line(column: ColumnAccount, cells: list[str], by_header: bool) -> str:
    """The line never repeats the present meaning as its value: that name ends in an SI unit, and the cells may not."""
    letter, header = column_letter(column.position), quoted(" ".join(column.header.split()))
    key, label = (header, letter) if by_header else (f'"@{letter}"', header)
    samples = ", ".join(quoted(shortened(cell.removesuffix(" 00:00:00"), LONGEST_SAMPLE)) for cell in cells)
    meaning = f"READ AS {column.meaning}" if column.origin else "not used"
    unit = f" ({column.unit})" if column.unit else ""
    return f"# columns.{key} = {BLANK_TO_FILL}  # {label}: {samples or 'empty'}; {meaning}{unit}"
