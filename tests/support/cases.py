"""Compare views with a reference case's expected files. tests/cases/README.md has their format.

`python -m tests.support.cases FOLDER...` tries cases on the stages alone, which is quicker than the command.
"""

import math
import sys
import tomllib
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import duckdb
import polars as pl

from pipelines.assets.execute import assess_folder
from pipelines.warehouse import load_tables
from transforms.findings.refusal import Refusal

CASES = Path(__file__).parents[1] / "cases"


@dataclass(frozen=True)
class Case:
    folder: Path
    about: str
    as_of: date
    exit: int = 0
    output_contains: tuple = ()
    rel_tol: float = 1e-3
    abs_tol: float = 1e-9
    date_tol_days: int = 2
    partial: tuple = ("findings",)

    def differences(self, connection):
        files = sorted((self.folder / "expected").glob("*.csv"))
        assert files, "the case expects nothing"
        return [f"{file.stem}: {text}" for file in files for text in self._view_differences(connection, file)]

    def _view_differences(self, connection, file):
        expected = pl.read_csv(file, infer_schema=False)
        keys = [header[:-1] for header in expected.columns if header.endswith("*")]
        expected = expected.rename(lambda header: header.removesuffix("*"))
        actual = connection.sql(f'FROM "{file.stem}"').pl()
        if absent := set(expected.columns) - set(actual.columns):
            yield f"no column {sorted(absent)}"
            return
        if file.stem not in self.partial and actual.height != expected.height:
            yield f"{actual.height} rows for {expected.height}"
        candidates = {}
        for row in actual.to_dicts():
            candidates.setdefault(tuple("NULL" if row[k] is None else str(row[k]) for k in keys), []).append(row)
        for wanted in expected.to_dicts():
            key = tuple(wanted[k] for k in keys)
            tries = [
                [
                    f"{name} = {row[name]} for {text}"
                    for name, text in wanted.items()
                    if not self._holds(text, row[name])
                ]
                for row in candidates.get(key, [])
            ]
            if all(tries):
                yield f"{key}: {min(tries, key=len, default='no row')}"

    def _holds(self, text, value):
        match text, value:
            case None, _:
                return True
            case ("NULL", _) | (_, None):
                return (text, value) == ("NULL", None)
            case _ if text.startswith("~"):
                return text[1:].casefold() in str(value).casefold()
            case _, bool():
                return text.casefold() == str(value).casefold()
            case _, int() | float():
                return math.isclose(value, float(text), rel_tol=self.rel_tol, abs_tol=self.abs_tol)
            case _, date():
                return abs(value - date.fromisoformat(text)).days <= self.date_tol_days
        return text == value


def cases_in(root=CASES):
    return [Case(file.parent, **tomllib.loads(file.read_text("utf-8"))) for file in sorted(root.rglob("case.toml"))]


def views_of(tables):
    """An in-memory connection with the views of a run's stored tables."""
    connection = duckdb.connect()
    load_tables(connection, tables)
    return connection


def _try(case):
    try:
        tables = assess_folder(case.folder / "input", case.as_of)
    except Refusal as refusal:
        is_expected = case.exit == 1 and all(t.casefold() in str(refusal).casefold() for t in case.output_contains)
        return [] if is_expected else [f"refused: {refusal}"]
    return ["not refused"] if case.exit else case.differences(views_of(tables))


if __name__ == "__main__":
    for each in (case for root in sys.argv[1:] for case in cases_in(Path(root))):
        found = _try(each)
        print(f"{each.folder.name}: {len(found)} differences", *found[:12], sep="\n    ")
