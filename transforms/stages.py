"""What the stages of a run hand to one another."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

import polars as pl

from rbi_core.constants import Constants
from transforms.findings import FINDING_SCHEMA
from transforms.settings import Settings

SOURCE_SCHEMA = pl.Schema(
    {
        "source_file": pl.String,
        "source_sheet": pl.String,
        "table_name": pl.String,
        "rows_read": pl.Int64,
        "rows_without_reading": pl.Int64,
    }
)
HEADER_SCHEMA = pl.Schema(
    {"source_file": pl.String, "source_sheet": pl.String, "column": pl.String, "header": pl.String}
)


@dataclass(frozen=True)
class Study:
    """All that a result depends on, besides the input tables."""

    as_of: date
    settings: Settings
    constants: Constants


@dataclass(frozen=True)
class Intake:
    """The folder's tables, parsed and in SI, but not yet validated.

    `tables` has every input table, empty or not, in its `Table.schema`. A cell that could not be read is null, is
    listed in its row's `faulty`, and has a `bad_value` finding. `sources` counts each sheet's records before they
    are parsed; each is then a row of its table, or one of `rows_without_reading`. `headers` gives the header that
    each column came from.
    """

    tables: Mapping[str, pl.DataFrame]
    findings: pl.DataFrame
    sources: pl.DataFrame
    headers: pl.DataFrame


@dataclass(frozen=True)
class Validated:
    """Each table's rows, split in two. A missing required cell or an impossible one is null and in `faulty`.

    Blank cells hold their column's `default`, except in the register, whose blanks are filled and judged later.
    Only a table with `keeps_faulty_rows` has faulty rows in `accepted`.
    `findings` includes those of the intake, but for `size_faults`: whether those are errors is not yet known.
    """

    accepted: Mapping[str, pl.DataFrame]
    set_aside: Mapping[str, pl.DataFrame]
    findings: pl.DataFrame
    sources: pl.DataFrame
    headers: pl.DataFrame
    size_faults: pl.DataFrame = field(default_factory=FINDING_SCHEMA.to_frame)


@dataclass(frozen=True)
class Results:
    """Frames named as in `registry.outputs`, and the findings that came of making them."""

    tables: Mapping[str, pl.DataFrame]
    findings: pl.DataFrame
