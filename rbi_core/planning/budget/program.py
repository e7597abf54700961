"""The mixed-integer program for the options that are still in doubt.

Units: the owner's currency, and m² a year of risk.
Source: our own formulation, checked against brute force.
Manual: docs/decisions.md#method-and-limits
"""

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import block_array, csr_array

from rbi_core.planning.budget.menu import ROUNDING, Indexes, Menu

# HiGHS's tolerances are absolute, about 1e-6, and real risks can be smaller. So the largest is scaled to this.
LARGEST_OBJECTIVE = 1e7
SOLVER_TOLERANCE = 1e-6
# The solver stops when it is this close to its bound, as a share of the reduction at stake.
RELATIVE_GAP = 1e-10


def solve_program(
    menu: Menu, start: Indexes, candidates: NDArray[np.bool_], budget: float, seconds: float
) -> tuple[Indexes, float]:
    """The best plan found among the candidates, which include `start`, and an upper bound for any such plan."""
    in_doubt = np.bincount(menu.component[candidates]) > 1
    settled = np.where(in_doubt, menu.nothing, start)
    options = np.flatnonzero(candidates & in_doubt[menu.component] & (menu.reduction > 0))
    if not len(options):
        return start, menu.reduction_of(start)

    left = budget * (1 + ROUNDING) - menu.cost_of(settled)
    picks, bound = _solve(menu, settled, options, left, seconds)
    if not menu.fits(picks, budget):
        # The solver takes 0.999999 for 1, which can overspend. Leave room for that.
        margin = 2 * SOLVER_TOLERANCE * (left + 1)
        picks, _ = _solve(menu, settled, options, max(0, left - margin), seconds)
    return picks if menu.fits(picks, budget) else start, bound


def _solve(menu: Menu, settled: Indexes, options: Indexes, left: float, seconds: float) -> tuple[Indexes, float]:
    """One binary for each option, and one for each equipment whose access is still to be paid."""
    components, component_of = np.unique(menu.component[options], return_inverse=True)
    equipment = menu.equipment[components]
    needs_access = (menu.access_cost[equipment] > 0) & ~menu.opened(settled)[equipment]
    shut, shut_of = np.unique(equipment[needs_access], return_inverse=True)

    # A component takes at most one option, and none while its equipment is shut.
    takes = _ones_at(component_of, np.arange(len(options)), (len(components), len(options)))
    opens = _ones_at(np.flatnonzero(needs_access), shut_of, (len(components), len(shut)))
    costs = np.concatenate([menu.cost[options], menu.access_cost[shut]])
    affordable = costs <= left
    reductions = np.concatenate([menu.reduction[options], np.zeros(len(shut))]) * affordable
    if not reductions.any():
        return settled, menu.reduction_of(settled)
    scale = LARGEST_OBJECTIVE / reductions.max()
    result = milp(
        -scale * reductions,
        integrality=np.ones(len(costs), dtype=np.int64),
        bounds=Bounds(0, affordable.astype(np.float64)),
        constraints=[
            LinearConstraint(block_array([[takes, -opens]]), ub=np.where(needs_access, 0.0, 1.0)),
            LinearConstraint((costs * affordable)[np.newaxis], ub=left),
        ],
        options={"time_limit": seconds, "mip_rel_gap": RELATIVE_GAP},
    )
    if result.x is None or result.mip_dual_bound is None:
        return settled, np.inf
    chosen = options[result.x[: len(options)] > 0.5]
    picks = settled.copy()
    picks[menu.component[chosen]] = chosen
    return picks, menu.reduction_of(settled) - result.mip_dual_bound / scale


def _ones_at(rows: Indexes, columns: Indexes, shape: tuple[int, int]) -> csr_array:
    return csr_array((np.ones(len(rows)), (rows, columns)), shape=shape)
