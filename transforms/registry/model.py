"""The shapes of a declaration: input columns and tables, output fields and views."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import polars as pl

from rbi_core.constants import Constants

Kind = Literal["id", "text", "code", "number", "numbers", "integer", "date", "flag"]

DTYPES: Mapping[Kind, pl.DataType] = {
    "id": pl.String(),
    "text": pl.String(),
    "code": pl.String(),
    "number": pl.Float64(),
    "numbers": pl.List(pl.Float64),
    "integer": pl.Int64(),
    "date": pl.Date(),
    "flag": pl.Boolean(),
}


@dataclass(frozen=True)
class Bounds:
    """The limits of a lawful number. Every number must also be finite."""

    at_least: float | None = None
    at_most: float | None = None
    above: float | None = None

    @property
    def in_words(self) -> str:
        limits = {"above": self.above, "at least": self.at_least, "at most": self.at_most}
        return " and ".join(f"{word} {limit:,.10g}" for word, limit in limits.items() if limit is not None)


ANY_NUMBER = Bounds()
NOT_NEGATIVE = Bounds(0)
FRACTION = Bounds(0, 1)
# An owner's fuzzy model may have any range.
FUZZY_SCALE = ANY_NUMBER


@dataclass(frozen=True)
class Column:
    """One input column. Its name carries the SI unit, to which a header with another is converted."""

    name: str
    kind: Kind
    meaning: str
    required: bool = False
    # Fills a blank cell without a warning.
    default: str | float | bool | None = None
    # What a blank cell means, in words, where a calculation decides that.
    when_blank: str = ""
    above: float | None = None
    at_least: float | None = None
    at_most: float | None = None
    choices: tuple[str, ...] = ()
    # A constant table and its column, for choices that an owner can extend.
    choices_from: tuple[str, str] | None = None
    # Other spellings of a code. The assumed ones bring an `assumed_value` warning.
    spellings: Mapping[str, str] = field(default_factory=dict)
    assumed_spellings: Mapping[str, str] = field(default_factory=dict)
    # The name's ending takes no other unit: a temperature difference, or money per something.
    fixed_unit: bool = False
    # Other headers that mean this column in this table.
    aliases: tuple[str, ...] = ()
    # It serves only to fill other blank cells, so a fault in it counts only where it would have done so.
    only_derives: bool = False

    def in_bounds(self, value: pl.Expr) -> pl.Expr:
        holds = value.is_finite()
        holds = holds if self.above is None else holds & (value > self.above)
        holds = holds if self.at_least is None else holds & (value >= self.at_least)
        return holds if self.at_most is None else holds & (value <= self.at_most)

    @property
    def bounds(self) -> Bounds:
        return Bounds(self.at_least, self.at_most, self.above)

    @property
    def bounds_in_words(self) -> str:
        return self.bounds.in_words

    def codes(self, constants: Constants) -> tuple[str, ...]:
        if self.choices_from is None:
            return self.choices
        table, column = self.choices_from
        listed = constants.table(table)[column].drop_nulls().cast(pl.String)
        return tuple(dict.fromkeys([*self.choices, *listed]))


@dataclass(frozen=True)
class Table:
    """One input table. A file, sheet or folder whose name starts with `name` holds it."""

    name: str
    description: str
    columns: tuple[Column, ...]
    # A header that identifies the table when its name does not, tried in the registry's order.
    known_by: str | None = None
    # The column shown as `findings.record_id`.
    record_id: str | None = None
    # A faulty row stays in the table, with null in the faulty cells, instead of being set aside.
    keeps_faulty_rows: bool = False
    # Millions of rows are usual, so text is held as integers (Categorical).
    bulk: bool = False
    # Blank cells may yet be filled from other rows, so they are judged, and take their defaults, only after that.
    is_completed_later: bool = False
    # What the reader notes about each row, for completing it.
    carried: Mapping[str, pl.DataType] = field(default_factory=dict)

    def column(self, name: str) -> Column:
        return next(column for column in self.columns if column.name == name)

    @cached_property
    def schema(self) -> pl.Schema:
        """The declared columns, then the unknown ones as JSON, the faulty cells (null if none) and the source."""
        schema: dict[str, pl.DataType] = {column.name: DTYPES[column.kind] for column in self.columns}
        schema |= {**self.carried, "extra": pl.String(), "faulty": pl.List(pl.String)}
        schema |= {"source_file": pl.String(), "source_sheet": pl.String(), "source_row": pl.Int32()}
        if self.bulk:
            schema |= {name: pl.Categorical() for name, dtype in schema.items() if dtype == pl.String}
        return pl.Schema(schema)


SqlType = Literal["VARCHAR", "DOUBLE", "INTEGER", "BIGINT", "BOOLEAN", "DATE", "TIMESTAMP", "DOUBLE[]", "VARCHAR[]"]
POLARS_TYPES: Mapping[SqlType, pl.DataType] = {
    "VARCHAR": pl.String(),
    "DOUBLE": pl.Float64(),
    "INTEGER": pl.Int32(),
    "BIGINT": pl.Int64(),
    "BOOLEAN": pl.Boolean(),
    "DATE": pl.Date(),
    "TIMESTAMP": pl.Datetime("us"),
    "DOUBLE[]": pl.List(pl.Float64),
    "VARCHAR[]": pl.List(pl.String),
}


@dataclass(frozen=True)
class Field:
    """One output column. `meaning` becomes its COMMENT and its line in the data dictionary."""

    name: str
    type: SqlType
    meaning: str
    # The gate publishes no run that breaks these, so they must hold for any valid input, settings and constants.
    # Every stored number declares its bounds; ANY_NUMBER says that it has none.
    bounds: Bounds | None = None
    choices: tuple[str, ...] = ()

    @property
    def is_numeric(self) -> bool:
        return self.type in ("DOUBLE", "INTEGER", "BIGINT", "DOUBLE[]")


@dataclass(frozen=True)
class Output:
    """A table that a run stores in the `latest` schema, a view in `main`, or both.

    A view is `sql/views/NAME.sql` if there is such a file, and otherwise shows the stored table as it is.
    """

    name: str
    description: str
    fields: tuple[Field, ...]
    key: tuple[str, ...] = ()
    stored: bool = True
    public: bool = True

    @property
    def is_sharded(self) -> bool:
        """It is made shard by shard, and has one part for each."""
        return self.key[:1] == ("component_id",) or self.fields[0].name in ("cml_key", "source_key")

    @property
    def schema(self) -> pl.Schema:
        return pl.Schema({field.name: POLARS_TYPES[field.type] for field in self.fields})

    def conformed(self, rows: pl.DataFrame) -> pl.DataFrame:
        """Exactly its fields. Coded text stays as integers: as strings, a bulk table takes four times the memory."""
        is_coded = {name for name, dtype in rows.schema.items() if dtype in (pl.Categorical, pl.Enum)}
        return rows.select(name if name in is_coded else pl.col(name).cast(kind) for name, kind in self.schema.items())


SOURCE_FIELDS = (
    Field("source_file", "VARCHAR", "The input file, relative to the folder"),
    Field("source_sheet", "VARCHAR", "The sheet, for a workbook"),
    Field("source_row", "INTEGER", "The row, as an editor numbers it", NOT_NEGATIVE),
)
COMPONENT_ID = Field("component_id", "VARCHAR", "The component, as the register spells it")
STATUSES = ("assessed", "incomplete")
