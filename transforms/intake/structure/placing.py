"""Give columns the meanings that a [[files]] block names by letter, by `join` and by `other_columns`."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import polars as pl

from transforms.intake.structure.fields import READING, Field, Stack
from transforms.intake.structure.vocabulary import IGNORE, SETTINGS, Name, Vocabulary, header_unit, unit_in
from transforms.intake.text import column_letter, fold, without_zero_decimals
from transforms.registry.units import fits
from transforms.settings.files import FileRule, lettered_position


@dataclass(frozen=True)
class Join:
    """A column made of others. Its field stands past the sheet's last column."""

    field: Field
    sources: tuple[int, ...]

    @property
    def cells(self) -> pl.Expr:
        whole = without_zero_decimals if self.field.is_cml else _whole
        joined = pl.concat_str([whole(pl.col(str(at))) for at in self.sources], separator="-", ignore_nulls=True)
        return joined.replace("", None).alias(self.field.key)


def _whole(cells: pl.Expr) -> pl.Expr:
    """A script that holds numbers as decimals writes every 6 as 6.0, which would make another id."""
    return pl.when(cells.str.contains(r"^[0-9]+\.0$").all()).then(cells.str.strip_suffix(".0")).otherwise(cells)


def positions_of(key: str, stacks: Sequence[Stack]) -> list[int]:
    """The columns that a key names: by letter, by the whole header, or else by a part of it with or without a unit."""
    if (at := lettered_position(key)) is not None:
        return [at] if at < len(stacks) else []

    def is_named(*texts: str) -> bool:
        return any((fold(text) or text) == (fold(key) or key.strip()) for text in texts)

    whole = [at for at, stack in enumerate(stacks) if stack and is_named(" ".join(stack))]
    return whole or [
        at for at, stack in enumerate(stacks) if any(is_named(cell, unit_in(cell)[0]) for cell in stack[-2:])
    ]


def place_columns(
    fields: Sequence[Field], stacks: Sequence[Stack], words: Vocabulary, rule: FileRule
) -> tuple[list[Field], list[Join]]:
    """`fields` have the meanings of their headers. What rbi.toml says beats those."""
    placed = list(fields)
    for key, meaning in rule.columns.items():
        for at in positions_of(key, stacks) if lettered_position(key) is not None else ():
            placed[at] = _named(placed[at], stacks[at], words.contract_name(meaning))
    joins: list[Join] = []
    for meaning, keys in rule.join.items():
        sources = tuple(at for key in keys for at in positions_of(key, stacks))
        if sources and (name := words.contract_name(meaning)):
            header = " + ".join(placed[at].title for at in sources)
            joins.append(Join(Field(len(placed) + len(joins), header, name.column, SETTINGS, name.unit), sources))
    joined = {at for join in joins for at in join.sources}
    made = {join.field.meaning for join in joins}
    for at, field in enumerate(placed):
        if field.origin != SETTINGS and (rule.other_columns or at in joined or field.meaning in made):
            placed[at] = _named(field, stacks[at], None)
    return placed, joins


def _named(field: Field, stack: Stack, name: Name | None) -> Field:
    if name is None:
        return Field(field.position, field.header, IGNORE, SETTINGS)
    units = (unit_in(cell)[1] or header_unit(cell) for cell in reversed(stack))
    unit = name.unit or next((each for each in units if each and fits(each, name.column)), None)
    unit_origin = SETTINGS if name.unit else "the header"
    if name.column is READING and field.day:
        return replace(field, origin=SETTINGS, unit=unit, unit_origin=unit_origin)
    named = Field(field.position, field.header, name.column, SETTINGS, unit, unit_origin)
    point = unit_in(field.header)[0] or column_letter(field.position)
    return replace(named, point=point) if named.is_reading else named
