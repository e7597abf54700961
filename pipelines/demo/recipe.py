"""What a synthetic fleet is to be like, and the chance and tables that it is drawn from."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import numpy as np
import polars as pl

from rbi_core.dates import add_years

PLANT_FOLDER = Path(__file__).parent / "plant"


@dataclass(frozen=True)
class Recipe:
    """The same recipe always gives the same files. Every record is dated before 1 January of `year`."""

    year: int
    components: int = 2000
    cmls_per_component: int = 5
    campaigns: int = 4
    # False leaves out the optional damage and consequence columns, the prices and the tank bottoms.
    all_columns: bool = True
    # Typos, missed visits, and one site that reports in inches. Without them every CML is read every campaign.
    field_faults: bool = True
    seed: int = 581

    @property
    def new_year(self) -> date:
        return date(self.year, 1, 1)

    def years_before(self, years: pl.Expr) -> pl.Expr:
        return add_years(pl.lit(self.new_year), -years)


class Dice:
    """Seeded draws, as columns for a frame of `rows` rows."""

    def __init__(self, recipe: Recipe, purpose: str, rows: int) -> None:
        # Each purpose has a stream of its own, so that a change to one table leaves the others as they were.
        self.generator = np.random.default_rng([recipe.seed, *purpose.encode()])
        self.rows = rows

    def uniform(self, low: float, high: float) -> pl.Expr:
        return pl.lit(pl.Series(self.generator.uniform(low, high, self.rows)))

    def normal(self, deviation: float) -> pl.Expr:
        return pl.lit(pl.Series(self.generator.normal(0, deviation, self.rows)))

    def scatter(self, spread: float) -> pl.Expr:
        """A log-normal factor around 1."""
        return self.normal(spread).exp()

    def chance(self, probability: float) -> pl.Expr:
        return self.uniform(0, 1) < probability

    def places(self, weights: Sequence[float] | pl.Series) -> pl.Series:
        """Positions in `weights`, each as often as its weight says."""
        shares = np.asarray(weights, dtype=float)
        return pl.Series(self.generator.choice(len(shares), self.rows, p=shares / shares.sum()))

    def pick(self, **weights: float) -> pl.Expr:
        return pl.lit(pl.Series(list(weights)).gather(self.places(list(weights.values()))))


def plant_table(name: str) -> pl.DataFrame:
    return pl.read_csv(PLANT_FOLDER / f"{name}.csv", infer_schema_length=None)
