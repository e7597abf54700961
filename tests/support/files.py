"""Write small input files, and read them back through the intake."""

import tomllib
import zipfile
from pathlib import Path
from tempfile import TemporaryDirectory
from types import SimpleNamespace
from xml.sax.saxutils import escape

import openpyxl
import polars as pl
import pytest

from pipelines.assets.intake import parse_folder
from pipelines.store.cache import Cache
from pipelines.store.executors import workers_at
from pipelines.store.snapshot import take_snapshot
from pipelines.store.tasks import Tasks
from rbi_core.constants import BUILT_IN
from transforms.findings.refusal import Refusal
from transforms.findings.results import FOUND
from transforms.findings.rows import all_findings
from transforms.intake.notes import sheet_counts, sheet_headers
from transforms.intake.tables import Validated
from transforms.registry.inputs import RAW_TABLES
from transforms.settings import parse_settings
from transforms.settings.basis import Basis
from transforms.thickness.aliases import renamed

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
        """The task and the folder's rules that the `intake` step runs, with the readings' aliases applied."""
        basis = Basis(parse_settings(tomllib.loads(settings)), BUILT_IN)
        with TemporaryDirectory() as scratch, workers_at(None) as workers:
            cache = Cache(Path(scratch))
            made, notes, refusals = parse_folder(
                Tasks(cache, workers, lambda *_: None), take_snapshot(self.path), basis
            )
            frames = {name: [cache.read([part]) for part in parts] for name, parts in made.items()}
        if refusals:
            raise Refusal(*refusals)
        tables = Validated.of({table.name: frames.get(name, []) for name, table in RAW_TABLES.items()}).tables
        return SimpleNamespace(
            tables=tables | {"thickness": renamed(tables["thickness"], tables["cml_aliases"])},
            findings=all_findings([*frames.get(FOUND, []), *frames.get("size_faults", [])]),
            sources=sheet_counts(notes),
            headers=sheet_headers(notes),
        )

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
