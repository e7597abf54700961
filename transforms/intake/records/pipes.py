"""`Pipe` with a nominal size, as an API 581 component type and an outside diameter."""

import polars as pl

from transforms.intake.records.draft import Draft
from transforms.intake.structure.vocabulary import SIZE
from transforms.intake.values.cells import Notation
from transforms.intake.values.pipe_sizes import is_plain_pipe, outside_diameters_mm, pipe_sizes, pipe_types

_UNSIZED = "A pipe needs its size, such as 6 or DN150, in a column headed Size. Or give the type, such as PIPE-6."
_ODD_SIZE = 'Its size, "{}", is not one nominal pipe size. Write one, such as 6, 1 1/2 or DN150, or use [codes.size].'
# Found in both messages. The word `pipe` is known, and translating it would give every pipe one size.
SIZE_FAULT = "A pipe needs its size|is not one nominal pipe size"


def with_pipe_sizes(
    draft: Draft, shared: pl.DataFrame, notes: pl.DataFrame, notation: Notation
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Also adds `pipe_size`, for a row whose type comes from another sheet or a default."""
    size = next(iter(draft.fields_for(SIZE.name)), None)
    sizes = pl.Series(dtype=pl.Float64).clear(shared.height)
    if size:
        sizes = pipe_sizes(shared[SIZE.name], size.header, size.unit, notation.decimal_mark)
        shared = shared.with_columns(pipe_size=sizes)
    if "component_type" not in shared.columns or (size is None and notes.is_empty()):
        return shared, notes
    types = draft.text(draft.fields_for("component_type")[0])
    is_plain = types.is_in(list(filter(is_plain_pipe, types.drop_nulls().unique()))).fill_null(False)
    is_sized = is_plain & sizes.is_not_null()
    at, is_type = pl.col("at"), pl.col("column") == "component_type"
    notes = notes.filter(~(is_type & at.is_in(is_sized.arg_true().implode())))
    is_unsized = is_type & at.is_in(is_plain.arg_true().implode())
    typed = pl.lit((shared[SIZE.name] if size else types.clear(types.len())).gather(notes["at"]))
    why = pl.format(_ODD_SIZE, typed.str.replace_all(r"\s+", " ")).fill_null(_UNSIZED)
    notes = notes.with_columns(message=pl.when(is_unsized).then(why).otherwise("message"))
    shared = shared.with_columns(component_type=pipe_types(sizes).zip_with(is_sized, shared["component_type"]))
    given = pl.col("outside_diameter_mm") if "outside_diameter_mm" in shared.columns else pl.lit(None, pl.Float64)
    faulty = notes.filter("is_bad", pl.col("column") == "outside_diameter_mm")["at"]
    follows = pl.col("component_type").str.starts_with("PIPE") & ~pl.row_index().is_in(faulty.implode())
    outside_mm = pl.coalesce(given, pl.when(follows).then(outside_diameters_mm(sizes)))
    return shared.with_columns(outside_diameter_mm=outside_mm), notes
