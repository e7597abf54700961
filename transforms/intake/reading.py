"""Read a folder of tidy CSV files."""

import re
from pathlib import Path

import polars as pl

from transforms.errors import Refusal
from transforms.findings import all_findings, findings_for
from transforms.folder import CONSTANTS_FOLDER, input_files
from transforms.registry.inputs import INPUT_TABLES
from transforms.registry.model import Column, Table
from transforms.registry.units import find_unit, fits, split_name, unit_of
from transforms.stages import HEADER_SCHEMA, SOURCE_SCHEMA, Intake, Study


def _fold(text: str) -> str:
    return re.sub(r"[^a-z0-9]", "", text.lower())


def _match(header: str, table: Table) -> tuple[Column, float, float] | None:
    for column in table.columns:
        if _fold(header) in map(_fold, (column.name, *column.aliases)):
            return column, 1, 0
    for column in table.columns:
        stem, own = _fold(split_name(column.name)[0]), unit_of(column)
        unit = find_unit(_fold(header)[len(stem) :]) if _fold(header).startswith(stem) else None
        if own and unit and fits(unit, column):
            return column, *unit.to(own)
    return None


def _parse(text: pl.Expr, column: Column, scale: float, offset: float, study: Study) -> pl.Expr:
    folded = text.str.to_lowercase().str.replace_all("[^a-z0-9]", "")
    match column.kind:
        case "number":
            return text.cast(pl.Float64, strict=False) * scale + offset
        case "numbers":
            return text.str.split(";").list.eval(pl.element().str.strip_chars().cast(pl.Float64, strict=False) * scale)
        case "integer":
            return text.cast(pl.Int64, strict=False)
        case "date":
            return text.str.to_date("%Y-%m-%d", strict=False)
        case "flag":
            return folded.replace_strict({"yes": True, "true": True, "no": False, "false": False}, default=None)
        case "code":
            codes = {**column.spellings, **column.assumed_spellings, **{c: c for c in column.codes(study.constants)}}
            return folded.replace_strict({_fold(k): v for k, v in codes.items()}, default=None)
    return text


def read_folder(folder: Path, study: Study) -> Intake:
    parts = {name: [table.schema.to_frame()] for name, table in INPUT_TABLES.items()}
    findings, sources, headers = [], [], []
    for path in input_files(folder):
        relative = path.relative_to(folder)
        if path.suffix != ".csv" or relative.parts[0] == CONSTANTS_FOLDER:
            continue
        file = relative.as_posix()
        raw = pl.read_csv(path, infer_schema=False).select(pl.all().str.strip_chars().replace("", None))
        named = [t for part in relative.parts[::-1] for t in INPUT_TABLES.values() if part.startswith(t.name)]
        if not named:
            rows = pl.DataFrame({"source_file": [file]})
            findings.append(findings_for(rows, "warning", "unrecognised_file", "It holds no known table."))
            continue
        table = named[0]
        found = {header: match for header in raw.columns if (match := _match(header, table))}
        rows = raw.select(
            *(_parse(pl.col(h), *match, study).alias(match[0].name) for h, match in found.items()),
            *(pl.col(h).alias(f"raw {match[0].name}") for h, match in found.items()),
            source_file=pl.lit(file),
            source_row=pl.int_range(2, pl.len() + 2),
        )
        read = rows.height
        if table.name == "thickness":
            is_none = (pl.col("thickness_mm") == 0) | pl.col("raw thickness_mm").fill_null("N/A").is_in(["N/A", "-"])
            findings.append(findings_for(rows.filter(is_none), "warning", "no_reading", "There is no reading."))
            rows = rows.filter(~is_none.fill_null(False))
        names = [match[0].name for match in found.values()]
        bad = {name: pl.col(name).is_null() & pl.col(f"raw {name}").is_not_null() for name in names}
        for name, is_bad in bad.items():
            cells = {"source_column": name, "value": pl.col(f"raw {name}")}
            findings.append(findings_for(rows.filter(is_bad), "error", "bad_value", "It cannot be read.", **cells))
        faulty = pl.concat_list(pl.when(is_bad).then(pl.lit(name)) for name, is_bad in bad.items()).list.drop_nulls()
        rows = rows.with_columns(faulty=pl.when(faulty.list.len() > 0).then(faulty))
        rows = rows.with_columns(pl.lit(None).alias(name) for name in table.schema if name not in rows.columns)
        parts[table.name].append(rows.select(table.schema.names()).cast(table.schema))
        sources.append((file, None, table.name, read, read - rows.height))
        headers += [(file, None, match[0].name, header) for header, match in found.items()]
    if not sources:
        raise Refusal(f"{folder}: it holds no input table.")
    return Intake(
        {name: pl.concat(frames) for name, frames in parts.items()},
        all_findings(findings),
        pl.DataFrame(sources, SOURCE_SCHEMA, orient="row"),
        pl.DataFrame(headers, HEADER_SCHEMA, orient="row"),
    )
