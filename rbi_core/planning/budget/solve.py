"""At most one option per component, for the greatest risk reduction within a budget."""

from dataclasses import dataclass

import numpy as np

from rbi_core.dates import TOLERANCE
from rbi_core.planning.budget.menu import Indexes, Menu
from rbi_core.planning.budget.program import solve_program
from rbi_core.planning.budget.ranking import down_the_ranking
from rbi_core.planning.budget.relaxation import best_at, relax

# The solver first gets the few closest calls. Its answer then rules out most of the rest.
CANDIDATE_LIMITS = (200, 3000)


@dataclass(frozen=True)
class Selection:
    """No plan within the budget reduces the risk by more than `bound`."""

    picks: Indexes
    cost: float
    reduction: float
    bound: float

    @property
    def gap(self) -> float:
        """The most that the plan can fall short of the best one, as a share of the bound."""
        gap = 1 - self.reduction / self.bound if self.bound > 0 else 0.0
        return gap if gap > TOLERANCE else 0.0


def best_selection(menu: Menu, budget: float, seconds: float) -> Selection:
    """`seconds` limits the solver's search. If it runs out, the best plan so far is given, with its gap."""
    everything = best_at(menu, price=0.0) if len(menu.nothing) else menu.nothing
    if menu.fits(everything, budget):
        return _selection(menu, everything, menu.reduction_of(everything))

    relaxed = relax(menu, budget)
    # A plan with an option can do no better than that option's ceiling.
    ceilings = relaxed.bound - relaxed.regret
    promising_first = np.argsort(relaxed.regret, kind="stable")
    picks = max(relaxed.picks, down_the_ranking(menu, budget), key=menu.reduction_of)
    bound = relaxed.bound
    for limit in CANDIDATE_LIMITS:
        candidates = np.zeros(len(menu.cost), dtype=np.bool_)
        candidates[picks] = candidates[relaxed.picks] = True
        could_win = ceilings >= menu.reduction_of(picks) - TOLERANCE * relaxed.bound
        rivals = promising_first[(could_win & ~candidates)[promising_first]]
        candidates[rivals[:limit]] = True
        found, found_bound = solve_program(menu, picks, candidates, budget, seconds / len(CANDIDATE_LIMITS))
        picks = max(picks, found, key=menu.reduction_of)
        bound = min(bound, max(found_bound, ceilings[rivals[limit:]].max(initial=0.0)))
        if len(rivals) <= limit and _selection(menu, picks, bound).gap == 0:
            break
    return _selection(menu, picks, bound)


def _selection(menu: Menu, picks: Indexes, bound: float) -> Selection:
    reduction = menu.reduction_of(picks)
    return Selection(picks, menu.cost_of(picks), reduction, max(bound, reduction))
