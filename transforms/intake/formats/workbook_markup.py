"""What the cell reader does not tell: merged ranges, percent formats, bare formulas, and a sheet's extent."""

import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

import polars as pl

from transforms.intake.formats.sheet import MAX_WORKBOOK_CELLS, Merge, Unreadable, check_size

CHUNK_BYTES = 2**23
MAX_PARSED_BYTES = 2**25
_BUILT_IN_PERCENT_FORMATS = {"9", "10"}
_TAG = r"<(?:\w+:)?"
_PLACE = r"""\sr=["']([A-Z]+\d+)"""
# A cell that is only formatted closes its own tag, and does not count.
_FILLED_CELL = rf"{_TAG}c\s[^>]*[^/>]>\s*<[^/]"
_FORMULA_ALONE = rf"{_TAG}c\s[^>]*>\s*{_TAG}f\b(?:[^>]*/>|[^>]*>[^<]*<[^>]*>)\s*(?:{_TAG}v\s*(?:/>|></[^>]*>)\s*)?</"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_VALUE_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"


@dataclass
class Markup:
    merges: list[Merge] = field(default_factory=list)
    percent_rows: dict[int, list[int]] = field(default_factory=dict)
    is_chart: bool = False
    uncalculated: list[str] = field(default_factory=list)
    # The sheet's member in the archive, and how many of its bytes hold all its filled cells.
    member: str = ""
    filled_bytes: int = 0


def scan_xlsx(archive: ZipFile) -> dict[str, Markup]:
    links = {link.get("Id"): link.get("Target", "") for link in _parsed(archive, "xl/_rels/workbook.xml.rels")}
    percent_styles = _percent_styles(archive)
    markups = {}
    for sheet in _parsed(archive, "xl/workbook.xml").iterfind(".//{*}sheet"):
        target = next((links[value] for key, value in sheet.items() if key.endswith("}id")), "")
        member = posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")
        is_chart = not target or "chartsheets/" in member
        markups[sheet.get("name", "")] = Markup(is_chart=True) if is_chart else _scan(archive, member, percent_styles)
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


def _percent_styles(archive: ZipFile) -> list[str]:
    if "xl/styles.xml" not in archive.namelist():
        return []
    styles = _parsed(archive, "xl/styles.xml")
    formats = _BUILT_IN_PERCENT_FORMATS | {
        each.get("numFmtId", "")
        for each in styles.iterfind("{*}numFmts/{*}numFmt")
        if "%" in re.sub(r'"[^"]*"|[\\_*].', "", each.get("formatCode", ""))
    }
    return [str(at) for at, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")) if style.get("numFmtId") in formats]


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


def _scan(archive: ZipFile, member: str, percent_styles: list[str]) -> Markup:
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
        if percent_styles:
            percents = cells.filter(tag.str.extract(r"""\ss=["'](\d+)""").is_in(percent_styles))
            for letters, rows in percents.group_by("letters").agg("row").iter_rows():
                markup.percent_rows.setdefault(_position(letters), []).extend(rows)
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
    with archive.open("content.xml") as file:
        for _, element in iterparse(file):
            if element.tag == f"{_TABLE}table-row":
                repeats = _count(element, "rows-repeated")
                if row_width := _scan_ods_row(element, range(row, row + repeats), markup):
                    width = max(width, row_width)
                    check_size(row + repeats, width, MAX_WORKBOOK_CELLS)
                row += repeats
                element.clear()
            elif element.tag == f"{_TABLE}table":
                markups[element.get(f"{_TABLE}name", "")] = markup
                markup, row, width = Markup(), 0, 0
    return markups


def _scan_ods_row(cells: Element, rows: range, markup: Markup) -> int:
    """Note the row's markup, and give the position just past its last filled cell."""
    column, width = 0, 0
    for cell in cells:
        repeats = _count(cell, "columns-repeated")
        down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
        if down > 1 or across > 1:
            markup.merges.append(Merge(rows.start, column, rows.start + down - 1, column + across - 1))
        if cell.get(_VALUE_TYPE):
            width = column + repeats
        if cell.get(_VALUE_TYPE) == "percentage":
            check_size(rows.stop, width, MAX_WORKBOOK_CELLS)
            for at in range(column, width):
                markup.percent_rows.setdefault(at, []).extend(rows)
        column += repeats
    return width


def _count(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", "1"))
