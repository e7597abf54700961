"""Keep readings with their own CML where a sheet names it once, or not at all."""

import polars as pl

from transforms.intake.records.draft import Draft
from transforms.intake.structure.fields import Field
from transforms.intake.structure.rows import BLOCK
from transforms.intake.values.cells import as_names
from transforms.registry.ids import match_key

UNNAMED_CML = "unnamed"


def cml_field(draft: Draft) -> Field:
    return (draft.fields_for("cml_id") or draft.fields_for("location"))[0]


def with_cmls_filled(draft: Draft, shared: pl.DataFrame) -> pl.DataFrame:
    """A blank takes the CML above it. With none to take it is kept apart, as CML 1 may be another place."""
    if "cml_id" not in shared.columns or shared["cml_id"].null_count() in (0, shared.height):
        return shared
    field, locations = cml_field(draft), _locations(draft)
    cml, is_blank = pl.col("cml_id"), pl.lit(draft.text(field).is_null())
    run = pl.struct(match_key(pl.col("component_id")), pl.lit(draft.cells[BLOCK])).rle_id()
    # A mark, such as a dash, says that the row has no CML, and so ends the one above.
    typed = pl.when(cml.is_not_null() | ~is_blank).then(cml.fill_null(UNNAMED_CML))
    rows = shared.select("component_id", cml_id=typed, run=run)
    rows = rows.with_columns(above=cml.forward_fill().over("run").fill_null(UNNAMED_CML))
    has_reading = pl.any_horizontal(draft.text(each).is_not_null() for each in draft.layout.readings)
    taken = pl.when(has_reading, pl.col("component_id").is_not_null()).then(
        rows["above"] if locations is None else _kept_apart(rows, locations)
    )
    rows = shared.with_columns(cml_id=pl.coalesce(cml, taken))
    message = (
        pl.when(cml.str.starts_with(UNNAMED_CML))
        .then(pl.format('The row names no CML, so it was put in one called "{}". Give its CML.', cml))
        .otherwise(pl.lit("It is blank, and was taken from the row above. Fill it in, if that is wrong."))
    )
    filled = rows.filter(shared["cml_id"].is_null(), cml.is_not_null())
    draft.log.report(filled, "warning", "assumed_value", message, source_column=field.title, value=cml)
    return rows


def _locations(draft: Draft) -> pl.Series | None:
    """The cells of a Location column that stands beside the CML's own, and so has no other use."""
    field = next((field for field in draft.found.fields if field.meaning == "location"), None)
    return None if field is None or draft.fields_for("location") else as_names(draft.text(field), "location")


def _kept_apart(rows: pl.DataFrame, locations: pl.Series) -> pl.Series:
    """The CML `above` each row, unless the row is at another location: then an unnamed CML for that location."""
    location, above, component = pl.col("location"), pl.col("above"), match_key(pl.col("component_id"))
    rows = rows.with_columns(location=locations, typed_count=pl.col("cml_id").is_not_null().cum_sum())
    rows = rows.with_columns(location.forward_fill().over("run", "typed_count"))
    place = match_key(location)
    is_same = (above != UNNAMED_CML) & (place == place.first().over("run", "typed_count")).fill_null(False)
    rows = rows.with_columns(has_moved=location.is_not_null() & ~is_same, place=place, component=component)
    # A location such as North may recur under every CML.
    recurs = above.filter("has_moved").n_unique().over("component", "place") > 1
    name = pl.format(f"{UNNAMED_CML} at {{}}", location) + pl.when(recurs).then(", after " + above).otherwise(
        pl.lit("")
    )
    return rows.select(pl.when("has_moved").then(name).otherwise(above)).to_series()
