"""A reduced, ordered binary decision diagram, with a budget so that a hard tree stops instead of hanging."""

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager

FALSE, TRUE = 0, 1


class OutOfSteps(Exception):
    """The work so far is kept: raise `step_limit` and repeat the call."""


@contextmanager
def room_to_recurse(variables: int) -> Iterator[None]:
    """Combining diagrams goes one call deeper per variable. Such calls use the heap, so the limit can safely rise."""
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(limit + variables)
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)


class Diagram:
    """A node is an int. It tests the variable `level[node]`, and comes after both of its branches."""

    def __init__(self, variables: int) -> None:
        self.variables = variables
        self.level = [variables, variables]
        self.low = [FALSE, TRUE]
        self.high = [FALSE, TRUE]
        self.steps = 0
        self.step_limit = 0
        self._unique: list[dict[int, int]] = [{} for _ in range(variables)]
        self._known: dict[int, dict[int, int]] = {TRUE: {}, FALSE: {}}
        self.both = self._operator(neutral=TRUE)
        self.either = self._operator(neutral=FALSE)

    def clear(self) -> None:
        """Free the memory now. The operators refer to themselves, so it would wait for the garbage collector."""
        for store in (self.level, self.low, self.high, self._unique):
            store.clear()
        for known in self._known.values():
            known.clear()

    def node(self, level: int, low: int, high: int) -> int:
        if low == high:
            return low
        node = self._unique[level].setdefault(low << 32 | high, len(self.level))
        if node == len(self.level):
            self.level.append(level)
            self.low.append(low)
            self.high.append(high)
        return node

    def spend(self, steps: int) -> None:
        if steps and self.steps >= self.step_limit:
            raise OutOfSteps
        self.steps += steps

    def deepest_first(self, nodes: Iterable[int]) -> list[int]:
        """Combining in this order adds each node above the result so far, instead of rebuilding that result."""
        return sorted(nodes, key=self.level.__getitem__, reverse=True)

    def probabilities(self, chances: Sequence[float]) -> list[float]:
        """The probability of every node, from that of each variable. Only sums and products: nothing cancels."""
        values = [0.0, 1.0]
        for level, low, high in zip(self.level[2:], self.low[2:], self.high[2:], strict=True):
            values.append(chances[level] * values[high] + (1 - chances[level]) * values[low])
        return values

    def slopes(self, weights: Mapping[int, float], chances: Sequence[float], values: Sequence[float]) -> list[float]:
        """The derivative of a weighted sum of nodes' probabilities by each variable's, all in one pass."""
        reach = [0.0] * len(self.level)
        for node, weight in weights.items():
            reach[node] = weight
        slopes = [0.0] * self.variables
        for node in range(max(weights), TRUE, -1):
            if weight := reach[node]:
                level, low, high = self.level[node], self.low[node], self.high[node]
                slopes[level] += weight * (values[high] - values[low])
                reach[high] += weight * chances[level]
                reach[low] += weight * (1 - chances[level])
        return slopes

    def _operator(self, neutral: int) -> Callable[[int, int], int]:
        """`and` or `or`, by the constant that leaves the other side as it is. A closure, as this is the hot loop."""
        level, low, high, node = self.level, self.low, self.high, self.node
        known = self._known[neutral]

        def combine(one: int, other: int) -> int:
            if one > other:
                one, other = other, one
            if one <= TRUE:
                return other if one == neutral else one
            if one == other:
                return one
            key = one << 32 | other
            result = known.get(key)
            if result is None:
                if self.steps >= self.step_limit:
                    raise OutOfSteps
                upper, lower = level[one], level[other]
                if upper == lower:
                    result = node(upper, combine(low[one], low[other]), combine(high[one], high[other]))
                elif upper < lower:
                    result = node(upper, combine(low[one], other), combine(high[one], other))
                else:
                    result = node(lower, combine(one, low[other]), combine(one, high[other]))
                self.steps += 1
                known[key] = result
            return result

        return combine
