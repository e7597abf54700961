"""CSV and its kin: the encoding, the separator, and quotes that are really inch marks."""

import codecs
import csv
import io
import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

import polars as pl

from transforms.intake.formats.sheet import HEAD_ROWS, MAX_COLUMNS, Row, Sheet, Unreadable, as_cells, check_size

SEPARATORS = "\t;,|"
SAMPLE_BYTES = 2**18
BATCH_ROWS = 50_000
_MARKED_ENCODINGS = (
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "UTF-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "UTF-16"),
)
DOUBTFUL_ENCODING = "Windows-1252, in doubt"
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_SEPARATOR_LINE = re.compile(rb'"?sep=([\t -~])"?[\t;,| ]*\r?\n', re.IGNORECASE)


def read_delimited(content: bytes, header_score: Callable[[list[Row]], int]) -> Sheet:
    """`header_score` says how many columns the best header of some rows names."""
    content, encoding = as_utf8(content)
    first_line, separators = 1, SEPARATORS
    if declared := _SEPARATOR_LINE.match(content):
        content, first_line, separators = content[declared.end() :], 2, declared[1].decode()
    sample = content[:SAMPLE_BYTES].decode(errors="ignore")
    present = [separator for separator in separators if separator in sample] or [separators[-1]]
    heads = {separator: _head(sample, separator) for separator in present}
    separator = present[0]
    if len(present) > 1:
        separator = max(present, key=lambda each: (header_score(heads[each]), sum(map(len, heads[each]))))
    width = max(map(len, heads[separator]), default=0)
    line_count = content.count(b"\n") + (not content.endswith(b"\n"))
    check_size(line_count, width)
    texts = _read_regular(content, separator, width) if width else None
    if texts is not None and texts.height == line_count:
        is_trimmed = content.isascii() and not any(byte in content for byte in b' \t"' if chr(byte) != separator)
        cells = as_cells(texts, pl.int_range(first_line, first_line + line_count, dtype=pl.Int32), is_trimmed)
        is_even = content.count(separator.encode()) == line_count * (width - 1)
        counts = None if is_even else _cell_counts(content, separator).head(line_count)
    else:
        cells, counts = _read_irregular(content, separator, first_line)
    return Sheet(cells, encoding=encoding, separator=separator, cell_counts=counts)


def _cell_counts(content: bytes, separator: str) -> pl.Series:
    """For a file with a record on each line."""
    mark = f"\\x{ord(separator):02x}"
    lines = pl.Series([content]).cast(pl.String).str.split("\n").explode()
    unquoted = lines.str.replace_all(rf'(^|{mark})"(?:[^"]|"")*"', "${1}")
    return unquoted.str.count_matches(separator, literal=True) + 1


def as_utf8(content: bytes) -> tuple[bytes, str]:
    encoding = _wide_encoding(content)
    if encoding:
        try:
            content = content.decode(encoding).encode()
        except UnicodeError:
            raise Unreadable(f"it starts as {encoding} text, but is cut short or damaged. Get it again.") from None
    content = content.removeprefix(codecs.BOM_UTF8).rstrip(b"\x1a")
    if b"\0" in content:
        raise Unreadable("it is not text: it holds zero bytes. Save it again, or if it is a workbook, name it .xlsx.")
    if not content.isascii():
        try:
            text = content.decode()
        except UnicodeDecodeError:
            text, encoding = _decode_legacy(content)
        content = text.replace("\ufeff", "").replace("\u200b", "").encode()
    if b"\r" in content and re.search(rb"\r(?!\n)", content):
        content = re.sub(rb"\r+\n", b"\n", content).replace(b"\r", b"\n")
    return content, encoding or "UTF-8"


def _decode_legacy(content: bytes) -> tuple[str, str]:
    """Windows-1252, unless it is UTF-8 into which a few such bytes were pasted."""
    text = content.decode(errors="surrogateescape")
    strays = len(content) - len(content.decode(errors="ignore").encode())
    sound = len(text) - len(text.encode("ascii", errors="ignore")) - strays
    # Windows-1252 text seldom spells a sound UTF-8 letter by chance, so a tie goes to UTF-8.
    if sound >= strays:
        return _STRAY_BYTE.sub(lambda byte: _windows(bytes([ord(byte[0]) & 0xFF])), text), "UTF-8 and Windows-1252"
    # Western languages never run four accented letters together. Cyrillic and Asian code pages do.
    # Japanese kana start with a byte that is no letter at all.
    is_foreign = re.search(rb"[\xa1-\xff]{4}|(?:[\x82\x83][\x40-\xf1]){2}", content)
    return _windows(content), DOUBTFUL_ENCODING if is_foreign else "Windows-1252"


def _windows(content: bytes) -> str:
    return content.decode("cp1252", errors="replace")


def _wide_encoding(content: bytes) -> str | None:
    for marks, encoding in _MARKED_ENCODINGS:
        if content.startswith(marks):
            return encoding
    # With no byte-order mark, UTF-16 shows in the zero byte of each Latin letter.
    even, odd = content[0:400:2], content[1:400:2]
    for zeros, letters, encoding in ((odd, even, "UTF-16-LE"), (even, odd, "UTF-16-BE")):
        if zeros.count(0) > len(zeros) / 2 and letters.count(0) < len(letters) / 10:
            return encoding
    return None


def _head(sample: str, separator: str) -> list[Row]:
    records = islice(_records(io.StringIO(sample, newline="\n"), separator), HEAD_ROWS)
    rows = [[cell.strip() or None for cell in cells[: MAX_COLUMNS + 1]] for _, cells in records]
    width = max(map(len, rows), default=0)
    return [row + [None] * (width - len(row)) for row in rows]


def _read_regular(content: bytes, separator: str, width: int) -> pl.DataFrame | None:
    """The fast path. Every column is read, as text: polars can lose rows in silence when it reads only some."""
    has_quotes = False
    if b'"' in content:
        text, mark = pl.Series([content]).cast(pl.String), f"\\x{ord(separator):02x}"
        # A quote that opens no cell is an inch mark.
        has_quotes = text.str.contains(rf'(?:\A|[\n{mark}]) *"').item()
        cell = rf'(?:"(?:[^"\n]|"")*"|[^"\n{mark}]*)'
        if has_quotes and not text.str.contains(rf"\A{cell}(?:(?:{mark}|\r?\n){cell})*\z").item():
            return None
    schema = dict.fromkeys(map(str, range(width)), pl.String)
    quote = '"' if has_quotes else None
    try:
        return pl.read_csv(content, has_header=False, schema=schema, separator=separator, quote_char=quote)
    except pl.exceptions.PolarsError:
        return None


def _read_irregular(content: bytes, separator: str, first_line: int) -> tuple[pl.DataFrame, pl.Series]:
    """The cells, and how many each row has."""
    counts: list[int] = []
    records = _records(io.TextIOWrapper(io.BytesIO(content), encoding="utf-8", newline="\n"), separator)
    batches, height, width = [as_cells(pl.DataFrame())], 0, 0
    while batch := list(islice(records, BATCH_ROWS)):
        lines, rows = zip(*batch, strict=True)
        height, width = height + len(rows), max(width, 1, *map(len, rows))
        check_size(height, width)
        counts += map(len, rows)
        padded = (row + [""] * (width - len(row)) for row in rows)
        columns = [pl.Series(str(at), cells, pl.String) for at, cells in enumerate(zip(*padded, strict=True))]
        batches.append(as_cells(pl.DataFrame(columns), pl.Series(lines) + first_line))
    return pl.concat(batches, how="diagonal"), pl.Series(counts, dtype=pl.UInt32)


def _records(lines: Iterable[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    """Each record, after the line that it starts on, counted from 0. A quote that opens no cell is kept as text."""
    source, mark = iter(lines), re.escape(separator)
    returned: deque[str] = deque()
    taken: list[str] = []

    def feed() -> Iterator[str]:
        while line := (returned.popleft() if returned else next(source, "")):
            taken.append(line)
            yield line

    number, width = 0, 0
    for line in feed():
        cells = None
        if '"' in line:
            returned.appendleft(taken.pop())
            cells = _quoted_record(feed(), separator)
            # Two ditto or inch marks on different lines look like one long cell, but each line is a whole record.
            if len(taken) > 1 and all(each.count(separator) >= max(width - 1, 2) for each in (taken[0], taken[-1])):
                cells = None if re.search(rf'(^|{mark})"({mark}|\r?$)', line) else cells
            if cells is None:
                returned.extendleft(reversed(taken[1:]))
                del taken[1:]
                cells = _loose_record(line, separator)
        else:
            cells = line.rstrip("\r\n").split(separator, MAX_COLUMNS)
        yield number, cells
        number, width = number + len(taken), width or len(cells)
        taken.clear()


def _quoted_record(lines: Iterator[str], separator: str) -> list[str] | None:
    try:
        return next(csv.reader(lines, delimiter=separator, strict=True, skipinitialspace=separator != " "))
    except csv.Error:
        return None


def _loose_record(line: str, separator: str) -> list[str]:
    """One line whose quotes do not pair up: only a cell that is quoted from end to end loses them."""
    mark = re.escape(separator)
    cells = re.finditer(rf'(?: *"(?!{mark})((?:[^"]|"")*)" *|([^{mark}]*)){mark}', line.rstrip("\r\n") + separator)
    return [cell[2] if cell[1] is None else cell[1].replace('""', '"') for cell in islice(cells, MAX_COLUMNS + 1)]
