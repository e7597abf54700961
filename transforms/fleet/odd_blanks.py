"""A blank cell in a column that nearly all its peers fill is more likely forgotten than meant.

A component's peers are those of its type in its file.
"""

import polars as pl

from rbi_core.doubts import ASSUMED, as_text, is_blank
from transforms.fleet.filling import REGISTER_DOUBT_SCHEMA
from transforms.registry.inputs.components import COMPONENTS
from transforms.settings.model import AssessmentSettings

LEAST_FILLED_PCT = 90
PEERS = ["source_file", "component_type"]
OPTIONAL = [column.name for column in COMPONENTS.columns if not column.required]


def blank_cells(rows: pl.DataFrame) -> pl.DataFrame:
    """Whether each cell is blank, for the optional columns that some rows fill and some do not."""
    names = [name for name in OPTIONAL if 0 < rows[name].null_count() < rows.height]
    return rows.select("match", *(is_blank(name).alias(name) for name in names))


def count_blanks(blanks: pl.DataFrame, peers: pl.DataFrame) -> pl.DataFrame:
    """For each file, type and `column`: the number of `components`, and of `blanks`. `peers` has the rows' PEERS."""
    names = [name for name in blanks.columns if name != "match"]
    counts = [
        peers.lazy()
        .with_columns(blanks=blanks[name])
        .group_by(PEERS)
        .agg(pl.col("blanks").sum().cast(pl.Int64), components=pl.len().cast(pl.Int64), column=pl.lit(name))
        for name in names
    ]
    schema = {**peers.schema, "blanks": pl.Int64(), "components": pl.Int64(), "column": pl.String()}
    return pl.concat([pl.LazyFrame(schema=schema), *counts]).collect(engine="in-memory")


def odd_blanks(blanks: pl.DataFrame, peers: pl.DataFrame, counts: pl.DataFrame) -> pl.DataFrame:
    """A doubt for each blank cell whose column, by the `counts`, nearly all its peers fill."""
    usual = counts.with_columns(filled=pl.col("components") - pl.col("blanks")).filter(
        pl.col("blanks") > 0, 100 * pl.col("filled") >= LEAST_FILLED_PCT * pl.col("components")
    )
    doubts = [
        _doubts(
            name, peers.with_columns(blanks["match"]).filter(blanks[name]).join(groups, PEERS, maintain_order="left")
        )
        for (name,), groups in usual.sort("column").group_by("column", maintain_order=True)
    ]
    return pl.concat([REGISTER_DOUBT_SCHEMA.to_frame(), *doubts])


def _doubts(name: str, cells: pl.DataFrame) -> pl.DataFrame:
    column = COMPONENTS.column(name)
    default = as_text(pl.Series([column.default])).item()
    stand_in = "the site's setting, if it has one" if name in AssessmentSettings.model_fields else column.when_blank
    effect = f" When it is blank: {default or stand_in}." if default or stand_in else ""
    message = pl.format(
        "{} is blank, but {} of the {} components of type {} in this file have it.{} Fill it in, if it was forgotten.",
        "column",
        "filled",
        "components",
        "component_type",
        pl.lit(effect.replace("`", "").replace(", with a warning", "")),
    )
    return cells.select(
        "match", pl.lit(ASSUMED).alias("code"), "column", message=message, value=pl.lit(default, pl.String)
    )
