"""The usual practice, as a yardstick for the optimiser."""

from bisect import bisect_right

import numpy as np

from rbi_core.planning.budget.menu import ROUNDING, Indexes, Menu


def down_the_ranking(menu: Menu, budget: float) -> Indexes:
    """Take the components in falling order of risk, and give each the most effective option that still fits."""
    picks = menu.nothing.copy()
    costs, unpaid_access = menu.cost.tolist(), menu.access_cost.tolist()
    starts, equipment = [*menu.nothing.tolist(), len(costs)], menu.equipment.tolist()
    left = budget * (1 + ROUNDING)
    # What one component can have depends on all before it, so this cannot be done by columns.
    for component in np.argsort(-menu.risk, kind="stable").tolist():
        nothing, access = starts[component], unpaid_access[equipment[component]]
        option = bisect_right(costs, left - access, nothing + 1, starts[component + 1]) - 1
        if option > nothing:
            picks[component] = option
            left -= costs[option] + access
            unpaid_access[equipment[component]] = 0.0
    return picks
