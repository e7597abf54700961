"""The centroid of a Mamdani output: the maximum of its terms, each cut at a level.

Units: those of the model's variables.
Source: Mamdani and Sugeno inference, checked against scikit-fuzzy where it has them.
Manual: docs/method/fuzzy-models.md#how-a-result-is-found
"""

from collections.abc import Sequence
from itertools import combinations, product

import numpy as np

from rbi_core.fuzzy.model import Floats, Gaussian, Shape, Variable

# Two-point Gauss-Legendre nodes, as shares of a piece. They are exact on a straight piece, and never on an edge.
NODES = (0.5 - 0.5 / 3**0.5, 0.5 + 0.5 / 3**0.5)
CURVED_GRID_POINTS = 65


class SummedCentroid:
    """sum(z mu) / sum(mu) on even points, ends included."""

    def __init__(self, output: Variable[Shape], points: int) -> None:
        self.shapes = list(output.terms.values())
        self.width = points
        # Not linspace, whose steps can pass a vertical edge by one bit.
        self.z = (output.low * np.arange(points)[::-1] + output.high * np.arange(points)) / (points - 1)
        self.z[[0, -1]] = output.low, output.high

    def __call__(self, levels: Floats) -> Floats:
        return weighted_mean(self.z, _envelope(self.shapes, levels, self.z))


class AreaCentroid:
    """Integrates piece by piece between the envelope's corners: exact for triangles and trapezoids."""

    def __init__(self, output: Variable[Shape]) -> None:
        self.output = output
        self.shapes = list(output.terms.values())
        self.knots = _fixed_knots(output)
        # An edge makes a corner where it meets its own cut, or that of a term which it overlaps.
        self.meetings = [
            (shape, term)
            for shape, (term, other) in product(self.shapes, enumerate(self.shapes))
            if max(shape.support[0], other.support[0]) < min(shape.support[1], other.support[1])
        ]
        self.width = len(NODES) * (len(self.knots) + 2 * len(self.meetings))

    def __call__(self, levels: Floats) -> Floats:
        cuts = [corner for shape, term in self.meetings for corner in shape.reaches(levels[:, term])]
        corners = np.column_stack([np.broadcast_to(self.knots, (len(levels), len(self.knots))), *cuts])
        corners = np.sort(corners.clip(self.output.low, self.output.high), axis=1)
        lengths = np.diff(corners, axis=1)
        z = np.hstack([corners[:, :-1] + node * lengths for node in NODES])
        return weighted_mean(z, _envelope(self.shapes, levels, z) * np.tile(lengths, len(NODES)))


def weighted_mean(values: Floats, weights: Floats) -> Floats:
    """Of each row; NaN where nothing has weight."""
    # Sums along a row are added in the same order whatever the number of rows, but only in C order.
    weights = np.ascontiguousarray(weights)
    total = weights.sum(axis=1)
    mean: Floats = (values * weights).sum(axis=1) / np.where(total > 0, total, np.nan)
    return mean


def _envelope(shapes: Sequence[Shape], levels: Floats, z: Floats) -> Floats:
    envelope = np.zeros((len(levels), z.shape[-1]))
    for term, shape in enumerate(shapes):
        np.maximum(envelope, np.minimum(shape.membership(z), levels[:, term, None]), out=envelope)
    return envelope


def _fixed_knots(output: Variable[Shape]) -> Floats:
    """The corners that no level moves: the range's ends, each term's own, and where two terms cross."""
    shapes = list(output.terms.values())
    is_curved = any(isinstance(shape, Gaussian) for shape in shapes)
    grid = np.linspace(output.low, output.high, CURVED_GRID_POINTS if is_curved else 2)
    knots = np.unique(np.concatenate([grid, *(shape.knots() for shape in shapes)]).clip(output.low, output.high))
    near, far = (knots[:-1] + node * np.diff(knots) for node in NODES)
    crossings = []
    for first, second in combinations(shapes, 2):
        near_gap, far_gap = (first.membership(z) - second.membership(z) for z in (near, far))
        crossing = near + (far - near) * near_gap / np.where(near_gap != far_gap, near_gap - far_gap, np.nan)
        crossings.append(crossing[(knots[:-1] < crossing) & (crossing < knots[1:])])
    return np.unique(np.concatenate([knots, *crossings]))
