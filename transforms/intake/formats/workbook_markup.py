"""What the cell reader does not tell: merged ranges, number formats, bare formulas, and a sheet's extent."""

import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

import polars as pl

from transforms.intake.formats.number_formats import BUILT_IN_FORMATS, FORMAT_SCHEMA, adds_to_digits, is_percent
from transforms.intake.formats.sheet import MAX_WORKBOOK_CELLS, Merge, Unreadable, check_size

CHUNK_BYTES = 2**23
MAX_PARSED_BYTES = 2**25
_TAG = r"<(?:\w+:)?"
_PLACE = r"""\sr=["']([A-Z]+\d+)"""
# A cell that is only formatted closes its own tag, and does not count.
_FILLED_CELL = rf"{_TAG}c\s[^>]*[^/>]>\s*<[^/]"
_FORMULA_ALONE = rf"{_TAG}c\s[^>]*>\s*{_TAG}f\b(?:[^>]*/>|[^>]*>[^<]*<[^>]*>)\s*(?:{_TAG}v\s*(?:/>|></[^>]*>)\s*)?</"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_VALUE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value"
_VALUE_TYPE = f"{_VALUE}-type"


@dataclass
class Markup:
    merges: list[Merge] = field(default_factory=list)
    formats: list[pl.DataFrame] = field(default_factory=list)
    counts_from_1904: bool = False
    is_chart: bool = False
    uncalculated: list[str] = field(default_factory=list)
    # The sheet's member in the archive, and how many of its bytes hold all its filled cells.
    member: str = ""
    filled_bytes: int = 0


def scan_xlsx(archive: ZipFile) -> dict[str, Markup]:
    links = {link.get("Id"): link.get("Target", "") for link in _parsed(archive, "xl/_rels/workbook.xml.rels")}
    codes, book = _format_codes(archive), _parsed(archive, "xl/workbook.xml")
    markups = {}
    for sheet in book.iterfind(".//{*}sheet"):
        target = next((links[value] for key, value in sheet.items() if key.endswith("}id")), "")
        member = posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")
        is_chart = not target or "chartsheets/" in member
        markups[sheet.get("name", "")] = Markup(is_chart=True) if is_chart else _scan(archive, member, codes)
    for markup in markups.values():
        markup.counts_from_1904 = any(each.get("date1904") in ("1", "true") for each in book.iterfind("{*}workbookPr"))
    if "xl/sharedStrings.xml" in archive.namelist():
        # Reading to the end checks that the size is as declared, and the checksum.
        for _ in _chunks(archive, "xl/sharedStrings.xml"):
            pass
    return markups


def _parsed(archive: ZipFile, member: str) -> Element:
    """A tree takes twenty times the memory of its text."""
    if archive.getinfo(member).file_size > MAX_PARSED_BYTES:
        raise Unreadable(f"its part {member} is over 32 MB. Copy the values to a new workbook, or save as CSV.")
    with archive.open(member) as file:
        return fromstring(file.read(MAX_PARSED_BYTES))


def _format_codes(archive: ZipFile) -> dict[str, str]:
    """By style, the formats that show a number otherwise than it is stored."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = _parsed(archive, "xl/styles.xml")
    own = {each.get("numFmtId", ""): each.get("formatCode", "") for each in styles.iterfind("{*}numFmts/{*}numFmt")}
    telling = {key: code for key, code in (BUILT_IN_FORMATS | own).items() if is_percent(code) or adds_to_digits(code)}
    keys = (style.get("numFmtId", "") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(at): telling[key] for at, key in enumerate(keys) if key in telling}


def _chunks(archive: ZipFile, member: str) -> Iterator[bytes]:
    """The member's XML, cut only just before a tag that is no cell's value."""
    rest = b""
    with archive.open(member) as file:
        while block := file.read(CHUNK_BYTES):
            block = rest + block
            cut = max(block.rfind(b"row>") + 4, block.rfind(b"/>") + 2)
            cut = cut if cut > 3 else len(block)
            yield block[:cut]
            rest = block[cut:]
    yield rest


def _scan(archive: ZipFile, member: str, codes: dict[str, str]) -> Markup:
    markup, height, width, bytes_read, row_count, value_count = Markup(member=member), 0, 0, 0, 0, 0
    for chunk in _chunks(archive, member):
        bytes_read += len(chunk)
        if b"c>" in chunk:
            markup.filled_bytes = bytes_read
            # A cell need not say where it is, so they are counted too.
            row_count, value_count = row_count + chunk.count(b"</v></c></row>"), value_count + chunk.count(b"</v>")
            if b" r=" not in chunk:
                check_size(row_count, value_count // (row_count + 1), MAX_WORKBOOK_CELLS)
        text = pl.Series("tag", [chunk.decode(errors="replace")])
        tag = pl.col("tag")
        cells = text.str.extract_all(_FILLED_CELL).explode().to_frame()
        cells = cells.with_columns(place=tag.str.extract(_PLACE)).drop_nulls()
        cells = cells.with_columns(
            letters=pl.col("place").str.strip_chars_end("0123456789"),
            row=pl.col("place").str.extract(r"(\d+)").cast(pl.Int64, strict=False) - 1,
        )
        if not cells.is_empty():
            markup.filled_bytes = bytes_read
            height = max(height, cells.select(pl.col("row").max()).item() + 1)
            width = max(width, *(_position(letters) + 1 for letters in cells["letters"].unique()))
            check_size(height, width, MAX_WORKBOOK_CELLS)
        if codes and not cells.is_empty():
            positions = {letters: _position(letters) for letters in cells["letters"].unique()}
            numbers = cells.filter(~tag.str.contains(r"""\st=["'][^n]"""))
            code = tag.str.extract(r"""\ss=["'](\d+)""").replace_strict(codes, default=None, return_dtype=pl.String)
            column = pl.col("letters").replace_strict(positions, return_dtype=pl.Int64)
            markup.formats.append(numbers.select("row", column=column, code=code).drop_nulls())
        if b"f>" in chunk:
            # A formula whose result is empty text is marked as text.
            bare = text.str.extract_all(_FORMULA_ALONE).explode().drop_nulls()
            bare = bare.filter(~bare.str.contains(r"""\st=["']str"""))
            markup.uncalculated += bare.str.extract(_PLACE).drop_nulls().to_list()
        if b"mergeCell" in chunk:
            ranges = re.findall(r"""mergeCell\s+ref=["']([A-Z]+)(\d+):([A-Z]+)(\d+)""", text.item())
            markup.merges += (Merge(int(t) - 1, _position(a), int(b) - 1, _position(z)) for a, t, z, b in ranges)
    return markup


def _position(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def scan_ods(archive: ZipFile) -> dict[str, Markup]:
    markups, markup, row, width = {}, Markup(), 0, 0
    formats: list[tuple[int, int, str]] = []
    counts_from_1904 = False
    with archive.open("content.xml") as file:
        for _, element in iterparse(file):
            if element.tag == f"{_TABLE}table-row":
                repeats = _count(element, "rows-repeated")
                if row_width := _scan_ods_row(element, range(row, row + repeats), markup, formats):
                    width = max(width, row_width)
                    check_size(row + repeats, width, MAX_WORKBOOK_CELLS)
                row += repeats
                element.clear()
            elif element.tag == f"{_TABLE}null-date":
                counts_from_1904 = element.get(f"{_TABLE}date-value", "").startswith("1904")
            elif element.tag == f"{_TABLE}table":
                markup.formats = [pl.DataFrame(formats, FORMAT_SCHEMA, orient="row")]
                markup.counts_from_1904 = counts_from_1904
                markups[element.get(f"{_TABLE}name", "")] = markup
                markup, formats, row, width = Markup(), [], 0, 0
    return markups


def _scan_ods_row(cells: Element, rows: range, markup: Markup, formats: list[tuple[int, int, str]]) -> int:
    """Note the row's markup, and give the position just past its last filled cell."""
    column, width = 0, 0
    for cell in cells:
        repeats = _count(cell, "columns-repeated")
        down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
        if down > 1 or across > 1:
            markup.merges.append(Merge(rows.start, column, rows.start + down - 1, column + across - 1))
        if cell.get(_VALUE_TYPE):
            width = column + repeats
        if code := _ods_format(cell):
            check_size(rows.stop, width, MAX_WORKBOOK_CELLS)
            formats += ((row, at, code) for at in range(column, width) for row in rows)
        column += repeats
    return width


def _ods_format(cell: Element) -> str | None:
    """OpenDocument stores the text that a number shows, which stands in for its format."""
    if cell.get(_VALUE_TYPE) != "float":
        return "0%" if cell.get(_VALUE_TYPE) == "percentage" else None
    text = "".join(part for line in cell.iterfind("{*}p") for part in line.itertext()).strip()
    stored = cell.get(_VALUE, "")
    if text == stored or not re.fullmatch(r'[^"]*[0-9][^"]*', text) or "E+" in text:
        return None
    if re.fullmatch(r"[0-9]+[.,][0-9]+", text):
        whole, decimals = re.split("[.,]", text)
        is_grouped = whole + decimals == stored
        return None if is_grouped else f"{'0' * len(whole)}.{'0' * len(decimals)}"
    return "0" * len(text) if text.isdigit() else f'"{text}"'


def _count(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", "1"))
