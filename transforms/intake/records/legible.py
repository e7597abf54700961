"""What a thickness cell that cannot be read seems to say. It is never used as a reading, only to warn."""

import polars as pl

from rbi_core.units import MM_PER_IN
from transforms.intake.values.cells import Parsed

_NUMBER = r"(\d*[.,]?\d+)"
_START = rf"^[^\w.,]*(?:(?:about|approx|ca|min|pit\w*)\.?[^\w.,]*)?{_NUMBER}"
_RANGE_END = rf"^[\d.,]+\s*(?:[-–/]|to)\s*{_NUMBER}(?:[^\d/.,-]|$)"
_HOLE = r"\b(?:holed?|pinhole|perforat\w*|leak\w*|through.?wall)\b"


def legible_mm(parsed: Parsed) -> dict[str, pl.Series]:
    """The column of that name, if any cell is bad: its first number, the low end of its range, or 0 for a hole."""
    bad = parsed.remarks.filter("is_bad").unique("at").sort("at")
    if bad.is_empty():
        return {}
    text = pl.col("value").str.to_lowercase()
    first, range_end = (
        text.str.extract(each).str.replace(",", ".").cast(pl.Float64, strict=False) for each in (_START, _RANGE_END)
    )
    scale = (
        pl.when(text.str.contains(r"\d\s*mm\b"))
        .then(1.0)
        .when(text.str.contains(r'\d\s*(?:"|inch)'))
        .then(MM_PER_IN)
        .otherwise(parsed.scale.gather(bad["at"]) if isinstance(parsed.scale, pl.Series) else parsed.scale)
    )
    is_holed = text.str.contains(_HOLE) & ~text.str.contains(r"\b(?:no|not)\b")
    seen = bad.select(pl.when(is_holed).then(0.0).otherwise(pl.min_horizontal(first, range_end) * scale)).to_series()
    return {"legible_mm": pl.repeat(None, len(parsed.values), dtype=pl.Float64, eager=True).scatter(bad["at"], seen)}
