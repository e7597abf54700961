"""The risk matrices, whose class governs, and the two fuzzy stages that give a second opinion.

Units: US dollars, days, and fires a year.
Source: one source for the matrices, and one published paper for the fuzzy stages.
Manual: docs/method/fire.md#risk
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import log10

import polars as pl

from rbi_core.arithmetic import largest
from rbi_core.constants import Constants
from rbi_core.fire import NEGLIGIBLE_PER_YR
from rbi_core.fire.steps import through_points
from rbi_core.fuzzy import infer, parse_model
from rbi_core.safety.limits import rounded

AXES = ("mppd_usd", "outage_days", "frequency_per_yr")
SCORES = (10, 20, 30, 40)


@dataclass(frozen=True)
class Matrix:
    """`anchors` has, for each axis, the upper edges of levels 1 to 3 and then the top of its scale."""

    name: str
    anchors: Mapping[str, Sequence[float]]


def matrix_of(name: str, own_anchors: Mapping[str, Sequence[float] | None], constants: Constants) -> Matrix:
    rows = constants.table("fire/matrix_anchors").filter(pl.col("matrix") == name)
    listed = {axis: anchors for axis, *anchors in rows.select("axis", "edge_1", "edge_2", "edge_3", "top").rows()}
    return Matrix(name, {axis: own_anchors.get(axis) or listed[axis] for axis in AXES})


def level(value: pl.Expr, anchors: Sequence[float]) -> pl.Expr:
    """1 to 4. An edge belongs to the lower level."""
    passed = ((rounded(value) > rounded(pl.lit(edge, pl.Float64))).cast(pl.Int32) for edge in anchors[:3])
    return sum(passed, pl.lit(1))


def score(value: pl.Expr, anchors: Sequence[float]) -> pl.Expr:
    return through_points(value, (0, 0), *zip(anchors, SCORES, strict=True))


def frequency_score(per_yr: pl.Expr, anchors: Sequence[float]) -> pl.Expr:
    decades = (per_yr / NEGLIGIBLE_PER_YR).clip(1).log10()
    return score(decades, [log10(anchor / NEGLIGIBLE_PER_YR) for anchor in anchors])


def with_severity(units: pl.DataFrame, matrix: Matrix, constants: Constants) -> pl.DataFrame:
    """From `actual_mppd_usd` and `outage_days`."""
    damage = pl.col("actual_mppd_usd"), matrix.anchors["mppd_usd"]
    outage = pl.col("outage_days"), matrix.anchors["outage_days"]
    units = units.with_columns(
        severity_level=largest(level(*damage), level(*outage)), mppd_score=score(*damage), outage_score=score(*outage)
    )
    model = parse_model(constants.model_text("fire/consequence"))
    return units.with_columns(fuzzy_consequence=infer(model, units["mppd_score"], units["outage_score"])["value"])


def with_risk(rows: pl.DataFrame, per_yr: pl.Expr, matrix: Matrix, constants: Constants) -> pl.DataFrame:
    """Class and score rows that are `with_severity`: a whole unit, or one outcome on its own frequency."""
    anchors, is_this_matrix = matrix.anchors["frequency_per_yr"], pl.col("matrix") == matrix.name
    levels = ["severity_level", "likelihood_level"]
    cells = (
        constants.table("fire/matrix_cells")
        .filter(is_this_matrix)
        .select(pl.col(levels).cast(pl.Int32), "matrix_class")
    )
    rows = rows.with_columns(likelihood_level=level(per_yr, anchors), frequency_score=frequency_score(per_yr, anchors))
    rows = rows.join(cells, on=levels, how="left", maintain_order="left")

    model = parse_model(constants.model_text(f"fire/risk_{matrix.name}"))
    rows = rows.with_columns(fuzzy_risk=infer(model, rows["fuzzy_consequence"], rows["frequency_score"])["value"])
    limits = constants.table("fire/fuzzy_limits").row(by_predicate=is_this_matrix, named=True)
    return rows.with_columns(fuzzy_class=fuzzy_class(pl.col("fuzzy_risk"), limits["acceptable_to"], limits["alarp_to"]))


def fuzzy_class(risk: pl.Expr, acceptable_to: float, alarp_to: float) -> pl.Expr:
    return (
        pl.when(rounded(risk) <= acceptable_to)
        .then(pl.lit("acceptable"))
        .when(rounded(risk) <= alarp_to)
        .then(pl.lit("alarp"))
        .when(risk.is_not_null())
        .then(pl.lit("unacceptable"))
    )
