"""Solve a sound tree: split it into independent modules, and race several orders of variables on each.

Units: probabilities, and events a year.
Source: exact probability, by a binary decision diagram.
Manual: docs/method/fire.md#fault-trees
"""

from collections import Counter
from dataclasses import dataclass

from rbi_core.fire.trees.attempt import Attempt
from rbi_core.fire.trees.ordering import candidate_orders
from rbi_core.fire.trees.structure import Basic, Event, Gate, Tree, frequency_events, modules, tops, walk

MAX_EVENTS = 20_000
# Counted in steps and not in seconds, so that a tree is solved or refused alike on every machine.
MAX_STEPS = 4_000_000
# Every order gets a first try. Then this many of the leaders go on, each for this many more steps.
FIRST_TRY_STEPS = 20_000
HEATS = ((7, 80_000), (3, 400_000), (1, MAX_STEPS))


class TooLarge(Exception):
    """The message says which limit the tree is past."""


@dataclass(frozen=True)
class Solution:
    """`values` has each event's probability, or its frequency if it is among `frequencies`.

    `importance` has each basic event's 1 - (the top without it) / the top, and is empty if the top is 0.
    """

    top: str
    values: dict[str, float]
    frequencies: set[str]
    importance: dict[str, float]


def solve(tree: Tree, max_steps: int = MAX_STEPS) -> Solution:
    """The tree must have one top, no cycle and no `kind_faults`.

    Calculated independently. One transmitter defeats both an alarm and a trip: 0.1 + 0.9 x 0.2 x 0.3.

    >>> tree = {"transmitter": Basic(0.1), "operator": Basic(0.2), "valve": Basic(0.3)}
    >>> tree |= {"alarm": Gate("or", ("transmitter", "operator")), "trip": Gate("or", ("transmitter", "valve"))}
    >>> round(solve(tree | {"both": Gate("and", ("alarm", "trip"))}).values["both"], 6)
    0.154
    """
    if len(tree) > MAX_EVENTS:
        raise TooLarge(f"it has {len(tree):,} events, and the limit is {MAX_EVENTS:,}")
    (top,) = tops(tree)
    grouped = _with_private_inputs_grouped(tree, top)
    frequencies = frequency_events(grouped)
    values = {name: event.value for name, event in grouped.items() if isinstance(event, Basic)}

    solved: dict[str, dict[str, float]] = {}
    steps_left = max_steps
    for root in modules(grouped, top):
        module: dict[str, Event] = {}
        for name, is_done in walk(root, lambda name: () if name in solved else grouped[name].inputs):
            if is_done:
                module[name] = Basic(values[name], name in frequencies) if name in solved else grouped[name]
        winner, steps = _race(module, root, steps_left)
        if winner is None:
            raise TooLarge(f"its repeated events take its decision diagram past the limit of {max_steps:,} steps")
        steps_left -= steps
        gate_values, solved[root] = winner.results()
        values |= gate_values
        winner.discard()

    # The top is linear in each event, so what it loses without one is that event's value times the slope.
    slope = {top: 1.0}
    for root, slopes in reversed(solved.items()):
        slope |= {name: slope[root] * local for name, local in slopes.items()}
    basics = [name for name, event in tree.items() if not event.inputs and values[top] > 0]
    importance = {name: min(1.0, max(0.0, values[name] * slope[name] / values[top])) for name in basics}
    return Solution(top, {name: values[name] for name in tree}, frequencies & tree.keys(), importance)


def _with_private_inputs_grouped(tree: Tree, top: str) -> Tree:
    """Gather the inputs that nothing else shares under a gate of their own: a module, and so one variable."""
    uses = Counter(name for event in tree.values() for name in event.inputs)
    independent = {*modules(tree, top), *(name for name, event in tree.items() if not event.inputs)}
    grouped = dict(tree)
    for name, event in tree.items():
        if isinstance(event, Gate) and event.kind != "vote":
            private = dict.fromkeys(fed for fed in event.inputs if fed in independent and uses[fed] == 1)
            if 1 < len(private) < len(event.inputs):
                group = f"{name};"
                while group in grouped:
                    group += ";"
                grouped[group] = Gate(event.kind, tuple(private))
                grouped[name] = Gate(event.kind, (group, *(fed for fed in event.inputs if fed not in private)))
    return grouped


def _race(module: Tree, root: str, steps_allowed: int) -> tuple[Attempt | None, int]:
    """The first attempt to finish, if any does, and the steps that all of them took."""
    field: list[Attempt] = []
    spent = 0

    def finishes(attempt: Attempt, steps: int) -> bool:
        nonlocal spent
        before = attempt.steps
        is_done = attempt.advance(min(steps, steps_allowed - spent))
        spent += attempt.steps - before
        return is_done

    winner = None
    for order in candidate_orders(module, root):
        field.append(Attempt(module, order))
        if finishes(field[-1], FIRST_TRY_STEPS):
            winner = field[-1]
            break
    for leaders, steps in HEATS:
        if winner is None:
            field.sort(key=lambda attempt: attempt.standing, reverse=True)
            while len(field) > leaders:
                field.pop().discard()
            winner = next((attempt for attempt in field if finishes(attempt, steps)), None)
    for attempt in field:
        if attempt is not winner:
            attempt.discard()
    return winner, spent
