"""The workbook of `rbi check --gaps`: the register cells that a risk still needs, to be filled in."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import polars as pl

from pipelines.documents.output import replacing
from pipelines.documents.templates.book import DARK, DATE_FORMAT, LAST_ROW, LIGHT, WRAPPED, Book, new_book, write_cell
from pipelines.documents.templates.headings import heading_of
from pipelines.documents.templates.needs import (
    FAULTY,
    NEEDED,
    PERHAPS,
    incomplete_components,
    lacking_prices,
    needed_cells,
)
from transforms.findings.refusal import Refusal
from transforms.intake.file import REFERENCE_SHEET
from transforms.intake.formats.sheet import ROW, Sheet, Unreadable
from transforms.intake.formats.workbook import read_workbook
from transforms.intake.structure.fields import REFERENCE_COLUMN
from transforms.registry.inputs.components import COMPONENTS
from transforms.registry.source import SOURCE
from transforms.settings import SETTINGS_FILE
from transforms.settings.basis import DatedBasis

ID = "component_id"
GUIDE_SHEET, GUIDE_TITLE = "How to fill", "how to fill in the gaps"
MEND_SHEET = "To mend"
SHADES = {NEEDED: "#FFD966", PERHAPS: "#DDEBF7"}
# Shown for reference in any case, as they tell the reader which component a row is.
LANDMARKS = (
    *("equipment_id", "unit", "component_type", "fluid", "stored_phase", "material", "nominal_thickness_mm"),
    *("inside_diameter_mm", "outside_diameter_mm", "operating_pressure_kpag", "operating_temperature_c"),
)
ADVICE = {
    "component_type": "A tank part needs no phase, pressure or mass, but its fill height.",
    "material": "A steel from the list gives the strengths. For any other, give them too.",
    **dict.fromkeys(("yield_strength_mpa", "tensile_strength_mpa"), "Needed unless the material is a listed steel."),
    "allowable_stress_mpa": "Needed above 260 C (500 F).",
    "design_pressure_kpag": "It gives t_min. If there is none, add a column t_min_mm or corrosion_allowance_mm.",
    "estimated_rate_mm_yr": "Needed unless every CML was read at least 182 days after the start of service.",
    "component_mass_kg": "If it is not known, add a column volume_m3 or length_m, from which it is worked out.",
}


@dataclass(frozen=True)
class Gaps:
    """`component_count` is 0 if no workbook was written. `columns` are those that it asks for."""

    component_count: int
    columns: tuple[str, ...]
    notes: tuple[str, ...]


def write_gaps(path: Path, folder: Path, tables: Mapping[str, pl.DataFrame], basis: DatedBasis) -> Gaps:
    """`tables` are the results of assessing `folder`. Nothing is written if there is no cell to fill or mend."""
    if path.suffix.lower() != ".xlsx":
        raise Refusal(f"{path} is not the name of an Excel workbook. Give one that ends in .xlsx, such as gaps.xlsx.")
    components = incomplete_components(tables, basis)
    needs = needed_cells(components)
    columns = [name for name in needs.columns[1:] if needs[name].is_in(list(SHADES)).any()]
    is_asked, is_faulty = _has(needs, NEEDED, PERHAPS), _has(needs, FAULTY)
    notes = _notes(components, is_asked, is_faulty)
    if count := int((is_asked | is_faulty).sum()):
        _refuse_to_replace(path)
        if count > LAST_ROW:
            raise Refusal(
                f"{count:,} components have gaps, which is more than a sheet holds. Check one site at a time."
            )
        with replacing(path) as scratch, scratch.open("wb") as file, new_book(file, basis.constants) as book:
            if columns:
                _write_blanks(book, components.filter(is_asked), needs.filter(is_asked).select(ID, *columns))
            if is_faulty.any():
                _write_faults(book, components.filter(is_faulty), needs.filter(is_faulty))
            _write_guide(book, folder, columns, notes)
    return Gaps(count, tuple(columns), tuple(notes))


def _has(needs: pl.DataFrame, *kinds: str) -> pl.Series:
    found = (pl.col(name).is_in(kinds) for name in needs.columns[1:])
    return needs.select(pl.any_horizontal(pl.col(ID).is_null(), *found).fill_null(False)).to_series()


def _notes(components: pl.DataFrame, is_asked: pl.Series, is_faulty: pl.Series) -> list[str]:
    notes = []
    if count := is_faulty.sum():
        notes.append(
            f"Components with a faulty cell: {count:,}. Another sheet cannot replace such a cell, so mend it where it "
            f'stands. The sheet "{MEND_SHEET}" lists them.'
        )
    if count := (~components["in_register"]).sum():
        notes.append(
            f"Components that only readings or inspections name: {count:,}. "
            "If an id is mistyped, correct it there and delete its row here."
        )
    if prices := lacking_prices(components):
        notes.append(f"The financial target also needs these prices in {SETTINGS_FILE}: {', '.join(prices)}.")
    others = components.filter(~is_asked & ~is_faulty)
    if not others.is_empty() and not prices:
        first, reason = others.select(ID, "reason").row(0)
        notes.append(
            f"Incomplete components that no register cell would help: {others.height:,}, such as {first}: {reason}."
        )
    return notes


def _refuse_to_replace(path: Path) -> None:
    if path.is_file() and not _is_unfilled_gaps(path):
        raise Refusal(
            f"{path} exists, and is not an unfilled gaps workbook, so it was left as it is. "
            f"Give another name, such as {path.stem}-2.xlsx."
        )


def _is_unfilled_gaps(path: Path) -> bool:
    try:
        sheets = read_workbook(path)
    except (Unreadable, OSError):
        return False
    titles = {sheet.name: (sheet.head[0][0] or "") if sheet.head else "" for sheet in sheets}
    return titles.get(GUIDE_SHEET) == f"{REFERENCE_SHEET}: {GUIDE_TITLE}" and all(
        titles[sheet.name].startswith(REFERENCE_SHEET) or _holds_only_ids(sheet) for sheet in sheets
    )


def _holds_only_ids(sheet: Sheet) -> bool:
    cells = sheet.cells.drop(ROW)
    return not sheet.uncalculated and all(
        column[0] == ID or (column[0] or "").startswith(REFERENCE_COLUMN) or not column[1:].count() for column in cells
    )


def _write_blanks(book: Book, components: pl.DataFrame, needs: pl.DataFrame) -> None:
    sheet = book.input_sheet(COMPONENTS.name)
    for position, name in enumerate(needs.columns):
        column = COMPONENTS.column(name)
        help_text = heading_of(column).help(ADVICE.get(name, "Fill in the shaded cells."))
        is_needed = name == ID or (needs[name] == NEEDED).any()
        book.add_input_column(sheet, position, column, name, help_text, book.style(**(DARK if is_needed else LIGHT)))
        for need, shade in SHADES.items() if name != ID else ():
            style = book.cell_style(column, bg_color=shade, border=1, border_color="#BFBFBF")
            for row in (needs[name] == need).arg_true():
                sheet.write_blank(row + 1, position, None, style)
    _write_values(sheet, 0, ID, needs[ID], book.style(num_format="@"))
    known = [name for name in dict.fromkeys([*LANDMARKS, *needs.columns[1:]]) if _tells(components, name)]
    references = components.select(
        *known, in_register=pl.when("in_register").then(pl.lit("yes")).otherwise(pl.lit("no"))
    )
    for position, values in enumerate(references, needs.width):
        header = f"{REFERENCE_COLUMN}{values.name}"
        sheet.write_string(0, position, header, book.style(italic=True, bg_color="#EDEDED"))
        style = book.style(num_format=DATE_FORMAT if values.dtype == pl.Date else "General", font_color="#595959")
        _write_values(sheet, position, header, values, style)
    sheet.autofilter(0, 0, needs.height, needs.width + references.width - 1)


def _tells(components: pl.DataFrame, name: str) -> bool:
    return bool((components[name].cast(pl.String) != components[ID]).any())


def _write_values(sheet: Any, position: int, header: str, values: pl.Series, style: Any) -> None:
    shown = values.round_sig_figs(6) if values.dtype.is_float() else values
    longest = max(len(header), *shown.cast(pl.String).str.len_chars().drop_nulls().top_k(1))
    sheet.set_column(position, position, min(longest + 4, 50), style)
    for row, value in enumerate(shown, 1):
        if value is not None:
            write_cell(sheet, row, position, value, style)


def _write_faults(book: Book, components: pl.DataFrame, needs: pl.DataFrame) -> None:
    sheet = book.reference_sheet(
        MEND_SHEET, "faulty cells, to be mended in their own sheets. The command rbi check says why"
    )
    names = (pl.when(pl.col(name) == FAULTY).then(pl.lit(name)) for name in needs.columns[1:])
    faults = needs.select(ID, cells=pl.concat_str(names, separator=", ", ignore_nulls=True))
    rows = faults.hstack(components.select(*SOURCE))
    sheet.set_column(0, 3, 32)
    sheet.write_row(1, 0, ["Component", "Faulty cells", "Its own file", "Sheet", "Row"], book.style(**LIGHT))
    for row, cells in enumerate(rows.iter_rows(), 2):
        for position, value in enumerate(cells):
            write_cell(sheet, row, position, value, book.style(**WRAPPED))


def _write_guide(book: Book, folder: Path, columns: list[str], notes: list[str]) -> None:
    sheet = book.reference_sheet(GUIDE_SHEET, GUIDE_TITLE)
    sheet.set_column(0, 0, 28)
    lines: list[tuple[str, str, dict[str, Any]]] = [
        ("Yellow cells", "A risk needs these. Leave a cell blank if you do not know it.", {"bg_color": SHADES[NEEDED]}),
        ("Blue cells", "Needed only in some cases. The column's note says when.", {"bg_color": SHADES[PERHAPS]}),
        ("Ref: columns", "What is known already. They are never read, so a change there has no effect.", {}),
        ("When done", f"Save this workbook in {folder}, under any name, and run rbi check again.", {}),
        *(("Note", note, {}) for note in notes),
        *((name, heading_of(COMPONENTS.column(name)).help(ADVICE.get(name, "")), LIGHT) for name in columns),
    ]
    for row, (label, text, look) in enumerate(lines, 2):
        sheet.write_string(row, 0, label, book.style(**WRAPPED, **look))
        book.write_prose(sheet, row, 1, text)
