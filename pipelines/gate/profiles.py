"""Reduce a stored table's parts to the cells that decide its bounds, codes and keys."""

import math
from collections.abc import Iterator

import polars as pl

from pipelines.gate.rules import coded
from pipelines.gate.samples import SUSPECTS, Sample, as_output, commonest, stacked, suspects
from transforms.registry.model import ANY_NUMBER, Field, Output
from transforms.registry.outputs import OUTPUTS

# A sum of probabilities may pass 1, or a difference 0, in its last bits.
ROUNDING = 1e-9
# What names a row of a table that has no key.
NAMING = ("component_id", "cml_key", "source_file", "source_row")


def profiled_columns(output: Output) -> list[str]:
    naming = _naming(output)
    return [field.name for field in output.fields if field.is_numeric or field.choices or field.name in naming]


def profile(name: str, parts: list[pl.DataFrame], owners: pl.DataFrame | None) -> dict[str, pl.DataFrame]:
    """`owners` has the ids of the shard's components, or for readings the names of its CMLs."""
    output, rows = OUTPUTS[name], stacked(parts)
    cml_names = owners if owners is not None and "cml_key" in owners else None
    cells = [(field, *cell) for field in output.fields if field.name in rows for cell in _deciding(field, rows)]
    picked = rows.select(_naming(output))[pl.Series([row for _, row, _ in cells], dtype=pl.UInt32)]
    if cml_names is not None:
        picked = picked.join(cml_names.unique("cml_key", keep="first"), "cml_key", "left", maintain_order="left")
        picked = picked.select("component_id", "cml_id", "source_row")
    samples = [_sample(name, field, row, value) for (field, _, value), row in zip(cells, _named(picked), strict=True)]
    if output.key:
        samples += _keys(output, rows)
    if owners is not None and cml_names is None:
        samples += _owners(name, rows, owners)
    return as_output(samples)


def _naming(output: Output) -> list[str]:
    names = [field.name for field in output.fields]
    shown = ["component_id"] if output.name == "cml_names" else []
    return [*shown, *output.key] or [name for name in NAMING if name in names] or names[:1]


def _named(rows: pl.DataFrame) -> list[str]:
    return [" ".join(str(cell) for cell in row if cell is not None) or "a row" for row in rows.iter_rows()]


def _deciding(field: Field, rows: pl.DataFrame) -> Iterator[tuple[int, float | str]]:
    """The row and value of a column's extremes and first numbers that are not finite, or of each of its codes."""
    values, owning_rows = rows[field.name], None
    if values.dtype == pl.List:
        owning_rows, values = values.to_frame().with_row_index().explode(field.name)
    if values.null_count() == values.len():
        return
    places: list[int | None] = []
    if field.choices:
        # Among more codes than there are choices, one must be unknown.
        places += values.arg_unique().head(len(field.choices) + SUSPECTS).to_list()
    elif field.is_numeric:
        places += [values.arg_min(), values.arg_max()]
        places += (~values.is_finite()).arg_true().head(SUSPECTS).to_list() if values.dtype.is_float() else []
    for place in dict.fromkeys(places):
        if place is not None and (value := values[place]) is not None:
            yield place if owning_rows is None else owning_rows[place], value


def _sample(table: str, field: Field, row: str, value: float | str) -> Sample:
    if isinstance(value, str):
        return Sample("codes", f"{row} ({coded(table, field.name, value)})", coded(table, field.name, value))
    bounds = field.bounds or ANY_NUMBER
    least = -math.inf if bounds.at_least is None else bounds.at_least - ROUNDING
    least = least if bounds.above is None else math.nextafter(bounds.above, math.inf)
    most = math.inf if bounds.at_most is None else bounds.at_most + ROUNDING
    return Sample("numbers", f"{row} ({table}.{field.name} = {value:.10g})", None, float(value), least, most)


def _keys(output: Output, rows: pl.DataFrame) -> Iterator[Sample]:
    # A safety study's row that lacks its id is shown, as incomplete, with none.
    keys = commonest(rows.select(output.key).drop_nulls(), output.key)
    for key, row in zip(keys.iter_rows(), _named(keys), strict=True):
        yield Sample("keys", f"{row} ({output.name}.{'+'.join(output.key)})", repr((output.name, *key)))


def _owners(table: str, rows: pl.DataFrame, components: pl.DataFrame) -> Iterator[Sample]:
    """Each id, with the one that it finds in component_risk."""
    ids = rows.select(pl.col("component_id").unique(maintain_order=True).cast(pl.String))
    found = ids.join(components, "component_id", "left", coalesce=False, maintain_order="left")
    for own, owner in suspects(found, pl.col("component_id_right").is_null()).iter_rows():
        yield Sample("owners", f"{own} ({table}.component_id)", owner)
