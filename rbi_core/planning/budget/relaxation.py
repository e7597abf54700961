"""Put a price on money, and the budget problem falls apart into one easy choice for each equipment.

This is the Lagrangian relaxation of the budget. At any price it gives an upper bound on the risk reduction, and at
the price where the budget is just spent it also gives a nearly optimal plan.

Units: the owner's currency, and m² a year of risk.
Source: our own formulation, checked against brute force.
Manual: docs/decisions.md#method-and-limits
"""

from dataclasses import dataclass
from math import sqrt

import numpy as np

from rbi_core.planning.budget.menu import Floats, Indexes, Menu

# The price is bisected on a logarithmic scale, from this share of its ceiling, to about 11 digits.
LOWEST_PRICE_SHARE = 1e-40
BISECTIONS = 44


@dataclass(frozen=True)
class Relaxation:
    """`picks` fits the budget. No plan that has an option reduces the risk by more than `bound` less its `regret`."""

    picks: Indexes
    bound: float
    regret: Floats


@dataclass(frozen=True)
class _Profits:
    """Risk reduction less price x cost: of each option, each component's best, and each equipment if opened."""

    option: Floats
    component: Floats
    equipment: Floats


def relax(menu: Menu, budget: float) -> Relaxation:
    """The budget must be too small for everything."""
    prices = np.concatenate([menu.cost, menu.access_cost])
    high = 2 * float(menu.reduction.sum() / prices[prices > 0].min())
    low = high * LOWEST_PRICE_SHARE
    for _ in range(BISECTIONS):
        price = sqrt(low) * sqrt(high)
        low, high = (low, price) if menu.fits(best_at(menu, price), budget) else (price, high)

    profits = _profits(menu, high)
    earned = np.maximum(profits.equipment, 0)
    regret = (earned - profits.equipment)[menu.equipment][menu.component]
    regret += profits.component[menu.component] - profits.option
    # A component can also be left alone by leaving its whole equipment shut.
    regret[menu.nothing] = np.minimum(regret[menu.nothing], earned[menu.equipment])
    picks = _between(menu, best_at(menu, high), best_at(menu, low), budget)
    return Relaxation(picks, high * budget + float(earned.sum()), regret)


def best_at(menu: Menu, price: float) -> Indexes:
    """The most profitable plan at this price; the cheaper one on a tie."""
    profits = _profits(menu, price)
    best = np.flatnonzero(profits.option == profits.component[menu.component])
    first_best = best[np.diff(menu.component[best], prepend=-1) > 0]
    return np.where(profits.equipment[menu.equipment] > 0, first_best, menu.nothing)


def _profits(menu: Menu, price: float) -> _Profits:
    option = menu.reduction - price * menu.cost
    component = np.maximum.reduceat(option, menu.nothing)
    return _Profits(option, component, np.bincount(menu.equipment, component) - price * menu.access_cost)


def _between(menu: Menu, within: Indexes, over: Indexes, budget: float) -> Indexes:
    """Move as many components as fit from one plan to the other. Identical components all tie at one price."""
    differing = np.flatnonzero(within != over)
    fitting, most = 0, len(differing)
    picks = within
    while fitting < most:
        count = (fitting + most + 1) // 2
        trial = within.copy()
        trial[differing[:count]] = over[differing[:count]]
        if menu.fits(trial, budget):
            fitting, picks = count, trial
        else:
            most = count - 1
    return picks
