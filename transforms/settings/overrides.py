"""An owner's replacements for the constant tables and fuzzy models, from the folder's `constants/`."""

import csv
import io
from pathlib import Path

import polars as pl

from rbi_core.consequence.fluid import with_inert_gases
from rbi_core.constants import BUILT_IN, Constants, built_in_names
from transforms.findings.refusal import Refusal, nearest
from transforms.intake.folder import CONSTANTS_FOLDER, is_passed_over
from transforms.settings.load import decode_text
from transforms.settings.override_rules import table_faults


def load_constants(folder: Path) -> Constants:
    root = folder / CONSTANTS_FOLDER
    known = [f"{name}{suffix}" for suffix in (".csv", ".toml") for name in built_in_names(suffix)]
    tables: dict[str, pl.DataFrame] = {}
    models: dict[str, str] = {}
    faults: list[str] = []
    for path in sorted(root.rglob("*")) if root.is_dir() else []:
        relative = path.relative_to(root)
        if not path.is_file() or any(map(is_passed_over, relative.parts)):
            continue
        name = relative.with_suffix("").as_posix()
        try:
            if relative.as_posix() not in known:
                suggestion = nearest(relative.as_posix(), known, cutoff=0)
                raise Refusal(f"it replaces no built-in table. Rename or move it; the nearest name is {suggestion}.")
            text = decode_text(path.read_bytes())
            if path.suffix == ".csv":
                tables[name] = parse_table(name, text)
            else:
                models[name] = _checked_model(name, text)
        except (Refusal, OSError, UnicodeError, csv.Error) as error:
            messages = error.messages if isinstance(error, Refusal) else [f"it cannot be read: {error}."]
            faults += [f"{CONSTANTS_FOLDER}/{relative.as_posix()}: {message}" for message in messages]
    if faults:
        raise Refusal(*faults)
    return Constants(tables, models)


def parse_table(name: str, text: str) -> pl.DataFrame:
    """The table with the built-in one's columns and types, whatever its separator and column order."""
    built_in = BUILT_IN.table(name)
    first_line = text.partition("\n")[0]
    separator = max(",;\t", key=first_line.count)
    numbered = enumerate(csv.reader(io.StringIO(text, newline=""), delimiter=separator), start=1)
    lines = {row: [cell.strip() or None for cell in cells] for row, cells in numbered if any(map(str.strip, cells))}
    header = [(cell or "").casefold() for cell in lines.pop(min(lines), [])] if lines else []
    if lacking := [column for column in built_in.columns if header.count(column.casefold()) != 1]:
        raise Refusal(f"its header must name each of these once: {', '.join(lacking)}. Start from the built-in table.")
    if not lines:
        raise Refusal("it has no rows. An override replaces the whole table: start from the built-in one.")
    if ragged := [row for row, cells in lines.items() if any(cells[len(header) :])]:
        raise Refusal(
            f"row {ragged[0]} has more cells than the header. Put quotes round text that holds {separator!r}."
        )

    rows, faults, columns = list(lines), [], []
    for column, dtype in built_in.schema.items():
        place = header.index(column.casefold())
        cells = pl.Series(column, [line[place] if place < len(line) else None for line in lines.values()], pl.String)
        values = _parsed(cells, dtype, decimal_comma=separator == ";")
        blank = cells.is_null() & (not built_in[column].has_nulls())
        for index in (blank | (cells.is_not_null() & values.is_null())).arg_true()[:3]:
            problem = "it is blank" if cells[index] is None else f"{cells[index]!r} cannot be read"
            example = built_in[column].drop_nulls()[0]
            faults.append(f"row {rows[index]}, column {column}: {problem}. Give a value such as {example}.")
        columns.append(values)
    table = pl.DataFrame(columns)
    if faults := faults or table_faults(name, table, rows):
        raise Refusal(*faults)
    return with_inert_gases(table) if name == "fluids" else table


def _parsed(cells: pl.Series, dtype: pl.DataType, decimal_comma: bool) -> pl.Series:
    if dtype == pl.Boolean:
        return cells.str.to_lowercase().replace_strict({"true": True, "false": False}, default=None)
    if not dtype.is_numeric():
        return cells
    numbers = (cells.str.replace(",", ".") if decimal_comma else cells).cast(pl.Float64, strict=False)
    numbers = numbers.set(~numbers.is_finite().fill_null(True), None)
    is_whole = dtype.is_integer() and (numbers == numbers.round()).all()
    return numbers.cast(dtype, strict=False) if is_whole else numbers


def _checked_model(name: str, text: str) -> str:
    from rbi_core.fuzzy import ModelError, parse_model

    try:
        inputs = len(parse_model(text).inputs)
    except ModelError as error:
        raise Refusal(str(error)) from None
    if inputs != (needed := len(parse_model(BUILT_IN.model_text(name)).inputs)):
        raise Refusal(f"it has {inputs} inputs, but this model is given {needed}. Start from the built-in model.")
    return text
