"""The inspections that buy the most risk reduction for a budget."""

from rbi_core.planning.budget.menu import Menu, build_menu
from rbi_core.planning.budget.ranking import down_the_ranking
from rbi_core.planning.budget.solve import Selection, best_selection

__all__ = ["Menu", "Selection", "best_selection", "build_menu", "down_the_ranking"]
