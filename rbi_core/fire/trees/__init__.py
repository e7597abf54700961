"""Exact fault trees, in which an event may feed many gates."""

from rbi_core.fire.trees.solver import MAX_EVENTS, MAX_STEPS, Solution, TooLarge, solve
from rbi_core.fire.trees.structure import Basic, Event, Gate, Tree, find_cycle, kind_faults, tops

__all__ = [
    "MAX_EVENTS",
    "MAX_STEPS",
    "Basic",
    "Event",
    "Gate",
    "Solution",
    "TooLarge",
    "Tree",
    "find_cycle",
    "kind_faults",
    "solve",
    "tops",
]
