"""The options that are worth considering, as arrays."""

from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indexes = NDArray[np.int64]

# Forgives the rounding of a sum of prices, such as 0.1 + 0.2, and nothing more.
ROUNDING = 1e-13


@dataclass(frozen=True)
class Menu:
    """Options in order of equipment, component and cost. Each component's first option is to do nothing.

    A plan, called `picks`, is the index of one option for each component.
    """

    # For each option.
    row: Indexes
    component: Indexes
    cost: Floats
    reduction: Floats
    # For each component.
    nothing: Indexes
    equipment: Indexes
    risk: Floats
    # For each equipment.
    access_cost: Floats

    def opened(self, picks: Indexes) -> NDArray[np.bool_]:
        """Whether each equipment has a component that is inspected."""
        return np.bincount(self.equipment[picks != self.nothing], minlength=len(self.access_cost)) > 0

    def cost_of(self, picks: Indexes) -> float:
        return float(self.cost[picks].sum() + self.access_cost[self.opened(picks)].sum())

    def reduction_of(self, picks: Indexes) -> float:
        return float(self.reduction[picks].sum())

    def fits(self, picks: Indexes, budget: float) -> bool:
        return self.cost_of(picks) <= budget * (1 + ROUNDING)

    def rows_of(self, picks: Indexes) -> Indexes:
        """The places of the chosen options in the frame that the menu was built from."""
        return self.row.take(np.compress(picks != self.nothing, picks))


def build_menu(options: pl.DataFrame) -> Menu:
    """`options` has `component`, `equipment`, `cost`, `reduction`, `access_cost` and the component's `risk`.

    An option is dropped if one that costs no more does as much good. Of equal ones, the first stays.
    """
    reduction = pl.col("reduction")
    worthwhile = (
        options.with_row_index("row")
        .filter(reduction > 0)
        .sort("equipment", "component", "cost", -reduction, "row")
        .with_columns(pl.col("equipment", "component").rle_id())
        .filter(reduction > reduction.cum_max().shift(fill_value=0).over("component"))
    )
    components = worthwhile.unique("component", keep="first", maintain_order=True)
    menu = pl.concat([components.with_columns(cost=0.0, reduction=0.0), worthwhile]).sort(
        "component", maintain_order=True
    )
    return Menu(
        row=menu["row"].cast(pl.Int64).to_numpy(),
        component=menu["component"].cast(pl.Int64).to_numpy(),
        cost=menu["cost"].to_numpy(),
        reduction=menu["reduction"].to_numpy(),
        nothing=menu["component"].is_first_distinct().arg_true().cast(pl.Int64).to_numpy(),
        equipment=components["equipment"].cast(pl.Int64).to_numpy(),
        risk=components["risk"].to_numpy(),
        access_cost=components.unique("equipment", keep="first", maintain_order=True)["access_cost"].to_numpy(),
    )
