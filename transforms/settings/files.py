"""The [[files]] blocks of rbi.toml: facts that a file keeps outside its table, or nowhere."""

import re
from datetime import date
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, field_validator, model_validator

from transforms.registry.inputs import INPUT_TABLES
from transforms.registry.units import find_unit
from transforms.settings.base import Section

IGNORED = "ignore"
# What a draft or a refusal prints where the owner has to give a value.
PLACEHOLDER = "..."
_TABLE_OF_LAYOUT = {"matrix": "thickness", "matrix_by_column": "thickness", "datasheet": "components"}


def lettered_position(key: str) -> int | None:
    """The column that a key such as `@C` names, counted from 0. None if the key is a header."""
    if not re.fullmatch("@[A-Za-z]{1,3}", key):
        return None
    return int(sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(key[:0:-1].upper()))) - 1


def _known_table(name: str) -> str:
    if name != IGNORED and name not in INPUT_TABLES:
        raise ValueError(f"it should be one of {', '.join(INPUT_TABLES)}, or {IGNORED}")
    return name


def _length_unit(spelling: str) -> str:
    unit = find_unit(spelling)
    if unit is None or unit.quantity != "length":
        raise ValueError("it should be a unit of length, such as mm, in or mils")
    return spelling


def _column_key(key: str) -> str:
    if re.fullmatch(r"@\s*[A-Za-z]{0,3}[0-9]*", key) and lettered_position(key) is None:
        raise ValueError('after @ comes only the letter of a column, as in "@C"')
    return key


def _filled_in(value: object) -> object:
    if isinstance(value, str) and value.strip() in (PLACEHOLDER, "…"):
        raise ValueError("the dots only mark the place for a value. Put in the real one, or remove the entry")
    return value


ColumnKey = Annotated[str, AfterValidator(_column_key)]
DateOrder = Literal["dmy", "mdy"]
ThicknessUnit = Annotated[str, AfterValidator(_length_unit)]


class FileRule(Section):
    match: str = Field(description="The files: a path within the folder, or a file's name. `*` stands for anything")
    table: Annotated[str, AfterValidator(_known_table)] | None = Field(
        default=None, description="The input table that they hold, or `ignore` to pass them over"
    )
    sheet: str | None = Field(
        default=None, description="The one sheet that the block is for. It is read even if hidden"
    )
    date_order: DateOrder | None = Field(default=None, description="`dmy` or `mdy`, whatever the file's dates show")
    thickness_unit: ThicknessUnit | None = Field(default=None, description="For thicknesses that name no unit")
    values: dict[str, Annotated[str | date | float | int | bool, AfterValidator(_filled_in)]] = Field(
        default={}, description="One value for all rows, for each column that the file lacks"
    )
    columns: dict[ColumnKey, str] = Field(
        default={},
        description='What a header, or a column such as `"@C"`, means: a name, with its unit if needed, or `ignore`',
    )
    other_columns: Literal["ignore"] | None = Field(
        default=None, description="With `ignore`, a column has a meaning only if `columns` or `join` gives it one"
    )
    header_row: Annotated[int, Field(ge=0)] | None = Field(
        default=None, description="The number of the row that is the header, or 0 if there is no header"
    )
    first_row: Annotated[int, Field(ge=1)] | None = Field(default=None, description="The row of the first record")
    last_row: Annotated[int, Field(ge=1)] | None = Field(default=None, description="The row of the last record")
    join: dict[str, Annotated[list[ColumnKey], Field(min_length=1)]] = Field(
        default={}, description="For a column, the headers or letters whose cells make it up, with `-` between them"
    )
    skip: dict[ColumnKey, Annotated[list[str], Field(min_length=1)]] = Field(
        default={}, description="For a header or letter, the patterns of the cells whose rows are left out"
    )
    also_register: bool = Field(default=False, description="Whether a table of readings is the register as well")
    layout: Literal["matrix", "matrix_by_column", "datasheet"] | None = Field(
        default=None, description="`matrix`, `matrix_by_column` or `datasheet`, for a sheet that is no plain table"
    )

    @field_validator("layout", "other_columns", mode="before")
    @classmethod
    def _in_lower_case(cls, code: object) -> object:
        return code.strip().lower() if isinstance(code, str) else code

    @model_validator(mode="after")
    def _agrees_with_itself(self) -> Self:
        if fault := self.contradiction:
            raise ValueError(fault)
        return self

    @property
    def contradiction(self) -> str | None:
        rows = [(key, getattr(self, key)) for key in ("header_row", "first_row", "last_row")]
        for (upper, above), (lower, below) in pairwise(pair for pair in rows if pair[1] is not None):
            if below < above + (upper == "header_row"):
                return f"{lower} = {below} should come after {upper} = {above}"
        table = _TABLE_OF_LAYOUT.get(self.layout or "")
        if table and self.table not in (None, IGNORED, table):
            return f"the layout {self.layout} holds {table}, and not {self.table}. Remove `table`"
        if self.also_register and (self.layout or self.table not in (None, IGNORED, "thickness")):
            return "also_register is only for a thickness table with no `layout`. Remove it"
        has_letters = any(lettered_position(key) is not None for key in self.column_keys)
        if self.layout == "datasheet" and (has_letters or self.header_row is not None):
            return "a datasheet is read by its labels, so it takes no header_row and no letters of columns"
        return None

    @property
    def column_keys(self) -> list[str]:
        """The letters in `columns`, and the letters and headers in `join` and `skip`."""
        letters = [key for key in self.columns if lettered_position(key) is not None]
        return list(dict.fromkeys([*letters, *(key for keys in self.join.values() for key in keys), *self.skip]))

    def overlaid_by(self, other: Self) -> Self:
        """Both blocks as one. The other wins key by key, and entry by entry within a table of entries."""
        keys = {key: getattr(other, key) for key in other.model_fields_set}
        tables = {key: getattr(self, key) | entries for key, entries in keys.items() if isinstance(entries, dict)}
        return self.model_copy(update=keys | tables)
