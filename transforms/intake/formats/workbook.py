"""Excel and OpenDocument workbooks."""

import re
import zipfile
import zlib
from pathlib import Path
from typing import TYPE_CHECKING
from xml.etree.ElementTree import ParseError

import polars as pl

from transforms.intake.formats.empty_tails import without_empty_tails
from transforms.intake.formats.number_formats import FORMAT_SCHEMA, is_percent
from transforms.intake.formats.sheet import Sheet, Unreadable, as_cells, check_size, check_unpacked
from transforms.intake.formats.workbook_markup import Markup, scan_ods, scan_xlsx
from transforms.intake.formats.xls_markup import scan_xls
from transforms.intake.text import stored_numbers

if TYPE_CHECKING:
    from fastexcel import ExcelReader

OLE_MAGIC = b"\xd0\xcf\x11\xe0"
_ENCRYPTED = "it is encrypted. Save a copy with no password."
_ERROR_TEXTS = {"Div0": "#DIV/0!", "NA": "#N/A", "Name": "#NAME?", "Num": "#NUM!", "Ref": "#REF!", "Value": "#VALUE!"}
_DAMAGE = (zipfile.BadZipFile, zlib.error, ParseError, EOFError, KeyError, ValueError, NotImplementedError, OSError)


def read_workbook(path: Path) -> list[Sheet]:
    import fastexcel

    content = path.read_bytes()
    is_old_format = content.startswith(OLE_MAGIC)
    if is_old_format and "EncryptedPackage".encode("utf-16-le") in content:
        raise Unreadable(_ENCRYPTED)
    try:
        markups = scan_xls(content) if is_old_format else _scan(path)
        reader = fastexcel.read_excel(without_empty_tails(content, markups))
        if not reader.sheet_names:
            raise ValueError("it has no sheets")
        return [_read_sheet(reader, name, markups.get(name, Markup())) for name in reader.sheet_names]
    except BaseException as error:
        # A panic in the Rust reader is no Exception, and its class cannot be imported.
        if not isinstance(error, (fastexcel.FastExcelError, *_DAMAGE)) and type(error).__name__ != "PanicException":
            raise
        cause = str(error).partition("\n")[0]
        raise Unreadable(
            f"it is damaged, encrypted or not a workbook ({cause}). Get it again, or open it and save it as .xlsx."
        ) from None


def _scan(path: Path) -> dict[str, Markup]:
    """Check the size before any cell is loaded."""
    with zipfile.ZipFile(path) as archive:
        check_unpacked(sum(member.file_size for member in archive.infolist()))
        if any(member.flag_bits & 1 for member in archive.infolist()):
            raise Unreadable(_ENCRYPTED)
        names = archive.namelist()
        if "xl/workbook.xml" in names:
            return scan_xlsx(archive)
        if "content.xml" not in names:
            return {}
        if b"encryption-data" in archive.read("META-INF/manifest.xml"):
            raise Unreadable(_ENCRYPTED)
        return scan_ods(archive)


def _read_sheet(reader: "ExcelReader", name: str, markup: Markup) -> Sheet:
    if markup.is_chart:
        return Sheet(as_cells(pl.DataFrame()), name)
    loaded = reader.load_sheet(name, header_row=None, skip_rows=0, dtypes="string")
    check_size(loaded.height, loaded.width)
    is_hidden = loaded.visible != "visible"
    if loaded.width == 0:
        return Sheet(as_cells(pl.DataFrame()), name, is_hidden=is_hidden)
    first_column = loaded.selected_columns[0].absolute_index
    batch, errors = loaded.to_arrow_with_errors()
    texts = _with_stored_numbers(pl.DataFrame(batch), reader, name).get_columns()
    error_cells: dict[tuple[int, str], list[int]] = {}
    for error in errors.errors if errors else ():
        if kind := re.search(r"Error\((\w+)\)", error.detail):
            row, column = error.offset_position
            error_cells.setdefault((column, _ERROR_TEXTS.get(kind[1], "#ERROR!")), []).append(row)
    for (column, text), rows in error_cells.items():
        texts[column] = texts[column].scatter(rows, text)
    blank = pl.repeat(None, loaded.height, dtype=pl.String, eager=True)
    texts = [blank] * first_column + texts
    formats = pl.concat([FORMAT_SCHEMA.to_frame(), *markup.formats])
    formats = formats.filter(pl.col("column") < len(texts), pl.col("row") < loaded.height)
    in_percent = pl.col("code").is_in([code for code in formats["code"].unique() if is_percent(code)])
    for column, rows in formats.filter(in_percent).group_by("column").agg("row").iter_rows():
        texts[column] = _as_percent(texts[column], rows)
    cells = as_cells(pl.DataFrame([text.alias(str(at)) for at, text in enumerate(texts)]))
    return Sheet(
        cells,
        name,
        tuple(markup.merges),
        is_hidden,
        uncalculated=tuple(markup.uncalculated),
        number_formats=formats.filter(~in_percent),
        counts_from_1904=markup.counts_from_1904,
    )


def _with_stored_numbers(texts: pl.DataFrame, reader: "ExcelReader", name: str) -> pl.DataFrame:
    """As text, the reader rounds a number to nine decimals, and a stored 1.125 looks like a typed one."""
    unsure = [at for at, text in enumerate(texts) if text.str.contains(r"^-?(\d+\.\d+|0)$").any()]
    if not unsure:
        return texts
    numbers = reader.load_sheet(name, header_row=None, skip_rows=0, dtypes="float").to_polars()
    # Only a stored number, and no text, can be read as yes or no.
    truths = reader.load_sheet(name, header_row=None, skip_rows=0, dtypes="boolean").to_polars()

    def exact(at: int) -> pl.Expr:
        is_stored = pl.lit(truths.to_series(at)).is_not_null() & ~pl.nth(at).is_in(["true", "false"])
        number = pl.lit(numbers.to_series(at))
        return pl.when(is_stored).then(stored_numbers(number)).otherwise(pl.nth(at)).alias(texts.columns[at])

    return texts.with_columns(map(exact, unsure))


def _as_percent(text: pl.Series, rows: list[int]) -> pl.Series:
    """A cell that shows 50% holds 0.5, which under a heading in percent would be a hundred times too small."""
    cell = pl.first()
    number = cell.str.replace(r"\p{Co}", ".").cast(pl.Float64, strict=False)
    is_shown_so = pl.int_range(pl.len()).is_in(rows) & number.is_not_null()
    percent = stored_numbers((number * 100).round(10)) + "%"
    return text.to_frame().select(pl.when(is_shown_so).then(percent).otherwise(cell)).to_series()
