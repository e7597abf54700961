"""Write small input files, and read them back through the intake."""

import tomllib
import zipfile
from datetime import date
from xml.sax.saxutils import escape

import openpyxl
import polars as pl
import pytest

from rbi_core.constants import BUILT_IN
from transforms.errors import Refusal
from transforms.intake import read_folder
from transforms.settings import parse_settings
from transforms.stages import Study

TIDY = "component_id,cml_id,date,thickness_mm\n"


class Folder:
    def __init__(self, path):
        self.path = path
        path.mkdir(parents=True, exist_ok=True)

    def text(self, name, content):
        path = self.path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return self

    def book(self, name, sheets, merges=(), hidden=(), formats=None):
        """`sheets` is rows, or rows by sheet name. `merges` and `formats` are for the last sheet."""
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in (sheets if isinstance(sheets, dict) else {"Sheet1": sheets}).items():
            sheet = book.create_sheet(title)
            sheet.sheet_state = "hidden" if title in hidden else "visible"
            for row in rows:
                sheet.append(row)
        for cells in merges:
            sheet.merge_cells(cells)
        for cell, number_format in (formats or {}).items():
            sheet[cell].number_format = number_format
        book.save(self.path / name)
        return self

    def ods(self, name, rows_xml):
        spaces = " ".join(
            f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{prefix}:1.0"'
            for prefix in ("office", "table", "text")
        )
        with zipfile.ZipFile(self.path / name, "w") as archive:
            archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
            archive.writestr("META-INF/manifest.xml", "<manifest/>")
            archive.writestr(
                "content.xml",
                f"<office:document-content {spaces}><office:body><office:spreadsheet>"
                f'<table:table table:name="UT">{rows_xml}</table:table>'
                "</office:spreadsheet></office:body></office:document-content>",
            )
        return self

    def read(self, settings=""):
        return read_folder(self.path, Study(date(2026, 6, 30), parse_settings(tomllib.loads(settings)), BUILT_IN))

    def refusal(self, settings=""):
        with pytest.raises(Refusal) as refused:
            self.read(settings)
        return str(refused.value)


def ods_row(*cells, repeats=1):
    def cell(value):
        if isinstance(value, str) and value.startswith("<"):
            return value
        if isinstance(value, str):
            return f'<table:table-cell office:value-type="string"><text:p>{escape(value)}</text:p></table:table-cell>'
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'

    return f'<table:table-row table:number-rows-repeated="{repeats}">{"".join(map(cell, cells))}</table:table-row>'


def readings(intake, *columns):
    """By default (component, CML, ISO date, mm)."""
    table = intake.tables["thickness"].with_columns(pl.col("date").cast(pl.String))
    return table.select(columns or ("component_id", "cml_id", "date", "thickness_mm")).rows()


def column(intake, name, table="thickness"):
    return intake.tables[table][name].to_list()


def found(intake):
    """(code, row) of each finding, sorted."""
    return sorted(intake.findings.select("code", "source_row").rows(), key=lambda pair: (pair[0], pair[1] or 0))
