"""`Pipe` with a nominal size, as an API 581 component type and an outside diameter."""

import re

import polars as pl

from transforms.intake.records.draft import Draft
from transforms.intake.structure.vocabulary import SIZE
from transforms.intake.text import fold
from transforms.intake.values.cells import Notation
from transforms.intake.values.numbers import BadCell, DecimalMark, parse_number
from transforms.registry.units import INCH, MILLIMETRE, Unit

PIPE_WORDS = ("pipe", "piping", "pipa", "tuberia", "tubulacao", "rohr")
TYPE_SIZES = (1, 2, 4, 6, 8, 10, 12, 16)
LARGEST_NPS = 80
# NPS, DN and outside diameter in inches, of ASME B36.10. From NPS 14 the diameter is the NPS, and DN is 25 times it.
_SMALL_SIZES = (
    (0.125, 6, 0.405),
    (0.25, 8, 0.540),
    (0.375, 10, 0.675),
    (0.5, 15, 0.840),
    (0.75, 20, 1.050),
    (1, 25, 1.315),
    (1.25, 32, 1.660),
    (1.5, 40, 1.900),
    (2, 50, 2.375),
    (2.5, 65, 2.875),
    (3, 80, 3.500),
    (3.5, 90, 4.000),
    (4, 100, 4.500),
    (5, 125, 5.563),
    (6, 150, 6.625),
    (8, 200, 8.625),
    (10, 250, 10.750),
    (12, 300, 12.750),
)
_SIZES = (*_SMALL_SIZES, *((nps, 25 * nps, nps) for nps in range(14, LARGEST_NPS + 1, 2)))
_NPS_OF_DN: dict[float, float] = {dn: nps for nps, dn, _ in _SIZES}
_OUTSIDE_MM: dict[float, float] = {nps: round(inches * INCH.scale, 4) for nps, _, inches in _SIZES}


def with_pipe_sizes(
    draft: Draft, shared: pl.DataFrame, notes: pl.DataFrame, notation: Notation
) -> tuple[pl.DataFrame, pl.DataFrame]:
    if "component_type" not in shared.columns:
        return shared, notes
    types = draft.text(draft.fields_for("component_type")[0])
    size = next(iter(draft.fields_for(SIZE.name)), None)
    if size is None and notes.is_empty():
        return shared, notes
    sizes = shared[SIZE.name] if size else types.clear(types.len())
    pipes = sized_pipes(types, sizes, size.header if size else "", size.unit if size else None, notation.decimal_mark)
    is_plain, is_sized = pipes["is_plain_pipe"], pipes["is_plain_pipe"] & pipes["sized_type"].is_not_null()
    at, is_type = pl.col("at"), pl.col("column") == "component_type"
    unsized = "A pipe needs its size, such as 6 or DN150, in a column headed Size. Or give the type, such as PIPE-6."
    notes = notes.filter(~(is_type & at.is_in(is_sized.arg_true().implode()))).with_columns(
        message=pl.when(is_type & at.is_in(is_plain.arg_true().implode())).then(pl.lit(unsized)).otherwise("message")
    )
    shared = shared.with_columns(component_type=pipes["sized_type"].zip_with(is_sized, shared["component_type"]))
    given = pl.col("outside_diameter_mm") if "outside_diameter_mm" in shared.columns else pl.lit(None, pl.Float64)
    faulty = notes.filter("is_bad", pl.col("column") == "outside_diameter_mm")["at"]
    follows = pl.col("component_type").str.starts_with("PIPE") & ~pl.row_index().is_in(faulty.implode())
    return shared.with_columns(
        outside_diameter_mm=pl.coalesce(given, pl.when(follows).then(pipes["outside_mm"]))
    ), notes


def sized_pipes(
    types: pl.Series, sizes: pl.Series, header: str, header_unit: Unit | None, mark: DecimalMark | None
) -> pl.DataFrame:
    """For each row: `is_plain_pipe`, and the `sized_type` and `outside_mm` that its size gives."""
    plain = [cell for cell in types.drop_nulls().unique() if fold(cell) in PIPE_WORDS]
    is_metric = header_unit is MILLIMETRE or bool(re.search(r"(?i)\bdn\b|nennweite", header))
    nps_of = {cell: _nps(cell, is_metric, mark) for cell in sizes.drop_nulls().unique()}
    type_of = {cell: _type(nps) for cell, nps in nps_of.items() if nps}
    outside_of = {cell: _OUTSIDE_MM[nps] for cell, nps in nps_of.items() if nps in _OUTSIDE_MM}
    return pl.DataFrame(
        {
            "is_plain_pipe": types.is_in(plain).fill_null(False),
            "sized_type": sizes.replace_strict(type_of, default=None, return_dtype=pl.String),
            "outside_mm": sizes.replace_strict(outside_of, default=None, return_dtype=pl.Float64),
        }
    )


def _nps(cell: str, is_metric: bool, mark: DecimalMark | None) -> float | None:
    prefixed = re.search(r"(?i)dn|nps", cell)
    try:
        size, unit, _ = parse_number(re.sub(r"(?i)(dn|nps)-?", "", cell).strip(), mark)
    except BadCell:
        return None
    if unit not in (None, INCH, MILLIMETRE):
        return None
    if prefixed[0].lower() == "dn" if prefixed else unit is MILLIMETRE if unit else is_metric and size in _NPS_OF_DN:
        return _NPS_OF_DN.get(size)
    is_plain_size = not is_metric or prefixed or unit or size in _OUTSIDE_MM
    return size if 0 < size <= LARGEST_NPS and is_plain_size else None


def _type(nps: float) -> str:
    return next((f"PIPE-{size}" for size in TYPE_SIZES if size >= nps), "PIPEGT16")
