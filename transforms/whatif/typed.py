"""Read values that were typed on the command line exactly as if they stood in an input file."""

import csv
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import polars as pl

from transforms.contracts import validate
from transforms.errors import Refusal, nearest
from transforms.intake import read_folder
from transforms.registry.inputs import INPUT_TABLES
from transforms.stages import Study


def read_typed(table: str, cells: Mapping[str, str], study: Study, said: str) -> tuple[pl.DataFrame, dict[str, str]]:
    """One row of the table, in SI, and the column that each header means. `said` opens any refusal.

    The cells go through a scratch file, so that they get the same units, spellings and checks as real input.
    """
    file_name = f"{table}.csv"
    no_file_rules = replace(study, settings=study.settings.model_copy(update={"files": []}))
    with TemporaryDirectory(prefix="rbi-whatif-") as scratch:
        with Path(scratch, file_name).open("w", newline="", encoding="utf-8") as file:
            csv.writer(file, quoting=csv.QUOTE_ALL).writerows([cells.keys(), cells.values()])
        try:
            intake = read_folder(Path(scratch), no_file_rules)
        except Refusal as refusal:
            raise Refusal(
                *(f"{said}: {text.removeprefix(file_name).lstrip(':, ')}" for text in refusal.messages)
            ) from None

    columns = dict(intake.headers.select("header", "column").iter_rows())
    for header in cells:
        if header not in columns:
            hint = nearest(header, (column.name for column in INPUT_TABLES[table].columns), cutoff=0)
            raise Refusal(f"{said}: {header!r} is not a column of {table}, in a unit that fits. The nearest is {hint}.")
    errors = validate(intake, no_file_rules).findings.filter(
        pl.col("severity") == "error", pl.col("source_column").is_in(list(columns.values()))
    )
    if not errors.is_empty():
        raise Refusal(*(f"{said}: {message}" for message in errors["message"]))
    return intake.tables[table], columns
