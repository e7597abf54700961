"""Time synthetic fault trees of 300 basic events with repeats, importances included: `python -m benchmarks.fault_tree`.

A tree with few repeated events is also worked out another way: gate by gate, in every state of those events. The exit
status is 1 if a tree is over the limit, or the two ways disagree.
"""

import random
import sys
import time
from collections import Counter

import numpy as np
from numpy.typing import NDArray

from rbi_core.fire.trees import Basic, Event, Gate, Solution, Tree, solve

BASIC_EVENTS = 300
LIMIT_S = 5
TOLERANCE = 1e-9
MOST_CONDITIONED = 12


def scattered(shared: int, repeats: int) -> Tree:
    """Random gates in layers. `shared` of the events are used again, `repeats` times in all, anywhere in the tree."""
    rng = random.Random(0)
    tree: dict[str, Event] = {f"e{n}": Basic(rng.uniform(0.01, 0.2)) for n in range(BASIC_EVENTS)}
    layer = [*tree, *(f"e{n % shared}" for n in range(repeats))]
    rng.shuffle(layer)
    while len(layer) > 1:
        inputs, layer = layer, []
        while inputs:
            width = rng.randint(2, 4)
            fed, inputs = tuple(dict.fromkeys(inputs[:width])), inputs[width:]
            layer.append(f"g{len(tree)}")
            tree[layer[-1]] = Gate(rng.choice(("and", "or", "or", "vote")), fed, votes=min(2, len(fed)))
    return tree


def neighbours() -> Tree:
    """Two of any five neighbours fail, so nearly every event feeds five gates. The top lists them in no order."""
    rng = random.Random(0)
    tree: dict[str, Event] = {f"e{n}": Basic(rng.uniform(0.001, 0.02)) for n in range(BASIC_EVENTS)}
    gates = {f"g{n}": Gate("vote", tuple(f"e{n + k}" for k in range(5)), votes=2) for n in range(BASIC_EVENTS - 4)}
    return {**tree, **gates, "top": Gate("or", tuple(rng.sample(list(gates), len(gates))))}


def conditioned_top(tree: Tree, repeated: list[str]) -> float:
    """With the repeated events fixed, every gate's inputs are independent. `tree` lists inputs first."""
    states = np.arange(2 ** len(repeated))
    weight = np.ones(states.size)
    chance: dict[str, NDArray[np.float64]] = {}
    for name, event in tree.items():
        if isinstance(event, Gate):
            exactly = np.zeros((len(event.inputs) + 1, states.size))
            exactly[0] = 1
            for fed in event.inputs:
                exactly = exactly * (1 - chance[fed]) + np.roll(exactly, 1, axis=0) * chance[fed]
            chance[name] = exactly[{"or": 1, "and": len(event.inputs), "vote": event.votes}[event.kind] :].sum(axis=0)
        elif name in repeated:
            chance[name] = ((states >> repeated.index(name)) & 1).astype(np.float64)
            weight *= np.where(chance[name], event.value, 1 - event.value)
        else:
            chance[name] = np.full(states.size, event.value)
    return float(weight @ chance[list(tree)[-1]])


def largest_difference(tree: Tree, repeated: list[str], solution: Solution) -> float:
    """In the top, relatively, and in the importance of the ten events that matter most."""
    top = conditioned_top(tree, repeated)
    leading = sorted(solution.importance, key=solution.importance.__getitem__)[-10:]
    importance = {name: 1 - conditioned_top({**tree, name: Basic(0.0)}, repeated) / top for name in leading}
    misses = (abs(solution.importance[name] - value) for name, value in importance.items())
    return max(abs(solution.values[solution.top] / top - 1), *misses)


def main() -> int:
    holds = True
    trees = {"shared supports": scattered(12, 96), "scattered repeats": scattered(40, 40), "neighbours": neighbours()}
    for title, tree in trees.items():
        uses = Counter(name for event in tree.values() for name in event.inputs)
        repeated = [name for name, count in uses.items() if count > 1]
        started = time.perf_counter()
        solution = solve(tree)
        seconds = time.perf_counter() - started
        holds &= seconds < LIMIT_S
        print(
            f"{title}: {BASIC_EVENTS} basic events ({len(repeated)} repeated) and {len(tree) - BASIC_EVENTS} gates, "
            f"top {solution.values[solution.top]:.6g}, in {seconds:.2f} s (limit {LIMIT_S} s)"
        )
        if len(repeated) <= MOST_CONDITIONED:
            difference = largest_difference(tree, repeated, solution)
            holds &= difference < TOLERANCE
            print(f"  largest difference from conditioning on the repeated events: {difference:.1e}")
    return 0 if holds else 1


if __name__ == "__main__":
    sys.exit(main())
