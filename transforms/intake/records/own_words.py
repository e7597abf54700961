"""The plant's own words, translated by the [codes] of rbi.toml."""

from collections.abc import Iterable, Iterator, Mapping

import polars as pl

from transforms.findings.refusal import nearest
from transforms.intake.structure.fields import Field
from transforms.intake.structure.vocabulary import SIZE
from transforms.intake.text import MARKS, quoted, shown_cells
from transforms.intake.values.cells import Notation, parse_cells
from transforms.intake.values.pipe_sizes import is_plain_pipe, pipe_sizes
from transforms.registry.inputs import INPUT_TABLES
from transforms.registry.inputs.components import COMPONENTS
from transforms.registry.model import Column
from transforms.settings import SETTINGS_FILE
from transforms.settings.basis import Basis
from transforms.settings.patterns import matches_pattern

MATERIAL = COMPONENTS.column("material")


def translated(cells: pl.DataFrame, fields: Iterable[Field], basis: Basis) -> pl.DataFrame:
    """Two tables may each have a column of one name, so each takes only the targets that it allows."""
    for field in fields:
        column = field.column
        if column and _is_coded(column) and (given := basis.settings.codes.get(column.name)):
            codes = {word: target for word, target in given.items() if _allows(column, target, basis)}
            cells = cells.with_columns(_translated(cells[field.key], codes))
    return cells


def code_faults(basis: Basis) -> Iterator[str]:
    coded = [column for table in INPUT_TABLES.values() for column in table.columns if _is_coded(column)]
    coded.append(SIZE)
    for name, codes in basis.settings.codes.items():
        columns = [column for column in coded if column.name == name]
        if not columns:
            closest = nearest(name, (column.name for column in coded), cutoff=0)
            hint = " HAZOP ranks have their own keys, under [hazop]." if name in ("severity", "likelihood") else ""
            yield f"{SETTINGS_FILE}: [codes.{name}] names no coded or yes/no column. The nearest is {closest}.{hint}"
            continue
        choices = dict.fromkeys(choice for column in columns for choice in choices_of(column, basis))
        for word, target in codes.items():
            if not any(_allows(column, target, basis) for column in columns):
                yield (
                    f"{SETTINGS_FILE}: in [codes.{name}], {quoted(word)} becomes {quoted(target)}, which {name} does "
                    f'not allow. Give one of: {", ".join(choices)}; or "" for blank.'
                )


def _is_coded(column: Column) -> bool:
    return column.kind in ("code", "flag") or column is MATERIAL or column is SIZE


def choices_of(column: Column, basis: Basis) -> tuple[str, ...]:
    if column is MATERIAL:
        return tuple(basis.constants.table("steels")["material"])
    if column is SIZE:
        return ("a nominal pipe size such as 6", "1 1/2", "DN150")
    return ("yes", "no") if column.kind == "flag" else column.codes(basis.constants)


def _allows(column: Column, target: str, basis: Basis) -> bool:
    if target == "" or (column is COMPONENTS.column("component_type") and is_plain_pipe(target)):
        return True
    if column is SIZE:
        return pipe_sizes(pl.Series([target]), "", None, ".")[0] is not None
    parsed = parse_cells(pl.Series([target.strip()]), column, Notation(), basis.constants)
    return parsed.values[0] is not None and bool(target.strip(". "))


def _translated(cells: pl.Series, codes: Mapping[str, str]) -> pl.Series:
    """A key with no `*` wins, else the first that matches. A blank is no word, and `*` never stands for a mark."""
    words = cells.drop_nulls().unique().to_frame("word")
    word = pl.col("word")
    in_order = sorted(codes, key=lambda pattern: "*" in pattern)
    is_word = ~word.str.to_lowercase().is_in(MARKS)
    tests = {key: matches_pattern(shown_cells(word), key) & (is_word if "*" in key else True) for key in in_order}
    targets = (pl.when(test).then(pl.lit(codes[key].strip())) for key, test in tests.items())
    new = words.select(pl.coalesce(*targets, word).replace("", None)).to_series()
    return cells.replace(words["word"], new)
