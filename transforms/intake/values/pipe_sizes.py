"""Nominal pipe sizes: how they are written, and the API 581 type and outside diameter of each."""

import re

import polars as pl

from transforms.intake.text import fold
from transforms.intake.values.numbers import BadCell, DecimalMark, parse_number
from transforms.registry.units import INCH, MILLIMETRE, Unit

PLAIN_PIPE = "pipe"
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


def is_plain_pipe(component_type: str) -> bool:
    """Whether it says only that this is a pipe, and leaves the type to the size."""
    return fold(component_type) in PIPE_WORDS


def pipe_sizes(cells: pl.Series, header: str, header_unit: Unit | None, mark: DecimalMark | None) -> pl.Series:
    """The NPS that each cell gives, or null."""
    is_metric = header_unit is MILLIMETRE or bool(re.search(r"(?i)\bdn\b|nennweite", header))
    nps_of = {cell: nps for cell in cells.drop_nulls().unique() if (nps := _nps(cell, is_metric, mark))}
    return cells.replace_strict(list(nps_of), list(map(float, nps_of.values())), default=None, return_dtype=pl.Float64)


def pipe_types(sizes: pl.Series) -> pl.Series:
    types = {nps: _type(nps) for nps in sizes.drop_nulls().unique()}
    return sizes.replace_strict(types, default=None, return_dtype=pl.String)


def outside_diameters_mm(sizes: pl.Series) -> pl.Series:
    diameters_mm = {float(nps): outside_mm for nps, outside_mm in _OUTSIDE_MM.items()}
    return sizes.replace_strict(diameters_mm, default=None, return_dtype=pl.Float64)


def _nps(cell: str, is_metric: bool, mark: DecimalMark | None) -> float | None:
    # 6/8 is a line of two sizes. Nobody writes three quarters so.
    if re.search(r"(?<![0-9])[0-9]*[02468] ?/", cell):
        return None
    prefixed = re.search(r"(?i)dn|nps", cell)
    try:
        size, unit, _ = parse_number(re.sub(r"(?i)(dn|nps)-?", "", cell).strip(), mark)
    except BadCell:
        return None
    if unit not in (None, INCH, MILLIMETRE):
        return None
    if prefixed[0].lower() == "dn" if prefixed else unit is MILLIMETRE if unit else is_metric and size in _NPS_OF_DN:
        return _NPS_OF_DN.get(size)
    # 4,3 is a line of two sizes too.
    is_plain_size = size in _OUTSIDE_MM or (size.is_integer() and (not is_metric or prefixed or unit))
    return size if 0 < size <= LARGEST_NPS and is_plain_size else None


def _type(nps: float) -> str:
    return next((f"PIPE-{size}" for size in TYPE_SIZES if size >= nps), "PIPEGT16")
