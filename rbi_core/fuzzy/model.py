"""What a fuzzy model is made of: terms, variables and rules."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Generic, Literal, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

# Beyond this many sigmas a Gaussian is below 2e-14.
GAUSSIAN_REACH = 8
KNOTS_PER_SIGMA = 4


@dataclass(frozen=True)
class Trapezoid:
    """A triangle is one whose plateau has no width."""

    start: float
    plateau_start: float
    plateau_end: float
    end: float

    @property
    def peak(self) -> float:
        return (self.plateau_start + self.plateau_end) / 2

    @property
    def support(self) -> tuple[float, float]:
        return self.start, self.end

    def membership(self, x: Floats) -> Floats:
        rising = _edge(x - self.start, self.plateau_start - self.start)
        falling = _edge(self.end - x, self.end - self.plateau_end)
        return np.clip(np.minimum(rising, falling), 0, 1)

    def knots(self) -> Floats:
        """Points between which the membership is straight."""
        return np.array([self.start, self.plateau_start, self.plateau_end, self.end])

    def reaches(self, level: Floats) -> tuple[Floats, Floats]:
        """Where the membership rises to a level, and where it falls from it."""
        return self.start + level * (self.plateau_start - self.start), self.end - level * (self.end - self.plateau_end)


def _edge(inside_by: Floats, width: float) -> Floats:
    return inside_by / width if width > 0 else (inside_by >= 0).astype(np.float64)


@dataclass(frozen=True)
class Gaussian:
    peak: float
    sigma: float

    @property
    def support(self) -> tuple[float, float]:
        return -np.inf, np.inf

    def membership(self, x: Floats) -> Floats:
        return np.exp(-0.5 * ((x - self.peak) / self.sigma) ** 2)

    def knots(self) -> Floats:
        """Points between which the membership is nearly straight."""
        steps = GAUSSIAN_REACH * KNOTS_PER_SIGMA
        return self.peak + self.sigma * np.arange(-steps, steps + 1, dtype=np.float64) / KNOTS_PER_SIGMA

    def reaches(self, level: Floats) -> tuple[Floats, Floats]:
        half_width = self.sigma * np.sqrt(-2 * np.log(np.maximum(level, np.finfo(np.float64).tiny)))
        return self.peak - half_width, self.peak + half_width


@dataclass(frozen=True)
class Constant:
    """A Sugeno output term."""

    peak: float


Shape = Trapezoid | Gaussian
Term = TypeVar("Term", Shape, Constant)


@dataclass(frozen=True)
class Variable(Generic[Term]):
    name: str
    low: float
    high: float
    terms: Mapping[str, Term]


@dataclass(frozen=True, eq=False)
class Rules:
    """One row per rule: the number of a term of each input, and of the output."""

    premises: NDArray[np.intp]
    conclusions: NDArray[np.intp]
    conjunction: Literal["min", "product"]


@dataclass(frozen=True)
class Mamdani:
    inputs: tuple[Variable[Shape], ...]
    output: Variable[Shape]
    rules: Rules
    # Even points on which to sum the centroid, in place of integrating it.
    points: int | None


@dataclass(frozen=True)
class Sugeno:
    inputs: tuple[Variable[Shape], ...]
    output: Variable[Constant]
    rules: Rules


Model = Mamdani | Sugeno
