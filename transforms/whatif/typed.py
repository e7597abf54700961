"""Read values that were typed on the command line exactly as if they stood in an input file."""

import csv
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import polars as pl

from transforms.findings.refusal import Refusal, nearest
from transforms.intake.parsing import Parsed, parse
from transforms.intake.records.surroundings import Surroundings
from transforms.intake.whole_folder import folder_refusals
from transforms.registry.inputs import INPUT_TABLES
from transforms.settings.basis import DatedBasis

HOW_TO_TYPE = "End the name in its unit, as in t_min_mm or operating_pressure_psig, and write dates as 2025-12-31."


def read_typed(
    table: str, cells: Mapping[str, str], basis: DatedBasis, said: str
) -> tuple[pl.DataFrame, dict[str, str]]:
    """One row of the table, in SI, and the column that each header means. `said` opens any refusal.

    The cells go through a scratch file, so that they get the same units, spellings and checks as real input.
    """
    basis = replace(basis, settings=basis.settings.model_copy(update={"files": []}))
    try:
        parsed = _read_row(table, cells, basis, said)
    except Refusal:
        # The reader needs two known headers to find the table. With one more, it can name the true fault.
        parsed = _read_row(table, {"site": "default", **cells}, basis, said)

    columns = {header: column for *_, column, header in parsed.notes.headers}
    for header in cells:
        if header not in columns:
            hint = nearest(header, (column.name for column in INPUT_TABLES[table].columns), cutoff=0)
            raise Refusal(f"{said}: {header!r} is not a column of {table}, in a unit that fits. The nearest is {hint}.")
    errors = pl.concat([parsed.findings, parsed.size_faults]).filter(
        pl.col("severity") == "error", pl.col("source_column").is_in(list(columns.values()))
    )
    if not errors.is_empty():
        raise Refusal(*(f"{said}: {message}" for message in errors["message"]))
    return parsed.tables[table], columns


def _read_row(table: str, cells: Mapping[str, str], basis: DatedBasis, said: str) -> Parsed:
    file_name = f"{table}.csv"
    with TemporaryDirectory(prefix="rbi-whatif-") as scratch:
        with Path(scratch, file_name).open("w", newline="", encoding="utf-8") as file:
            csv.writer(file, quoting=csv.QUOTE_ALL).writerows([cells.keys(), cells.values()])
        parsed = parse(Path(scratch, file_name), file_name, Surroundings(basis))
    for refusal in folder_refusals(Path(), basis.settings, [parsed.notes], []):
        # The rest of the reader's message says how to mend a file.
        cause = refusal.splitlines()[0].removeprefix(file_name).lstrip(":, ")
        raise Refusal(f"{said}: {cause} {HOW_TO_TYPE}")
    return parsed
