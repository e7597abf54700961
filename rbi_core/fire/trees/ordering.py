"""Orders for a diagram's variables. Its size can be linear in one and exponential in another, so several are tried."""

from collections.abc import Callable, Iterable, Iterator

import numpy as np

from rbi_core.fire.trees.structure import Tree, bottom_up, walk

# The greedy order takes time as the square of a gate's inputs, and the spectral one up to the cube of the events.
MOST_GREEDY_CHOICES = 500
MOST_SPECTRAL_EVENTS = 3000
SPECTRAL_ITERATIONS = 200


def candidate_orders(tree: Tree, top: str) -> Iterator[list[str]]:
    """Distinct orders of the basic events, each worked out only when it is asked for."""
    tried = []
    for order in _orders(tree, top):
        if order not in tried:
            tried.append(order)
            yield order


def _orders(tree: Tree, top: str) -> Iterator[list[str]]:
    below = _basic_events_below(tree, top)
    size = {name: events.bit_count() for name, events in below.items()}

    def inputs_by(rank: Callable[[str], float]) -> Callable[[str], list[str]]:
        return lambda name: sorted(tree[name].inputs, key=rank)

    yield _depth_first(tree, top, inputs_by(lambda name: size[name]))
    yield _depth_first(tree, top, lambda name: tree[name].inputs)
    yield _depth_first(tree, top, inputs_by(lambda name: -size[name]))
    yield _most_shared_next(tree, top, below)
    yield _interleaved(tree, top, size)
    if len(tree) <= MOST_SPECTRAL_EVENTS:
        place = _spectral_places(tree)
        yield sorted((name for name in tree if not tree[name].inputs), key=place.__getitem__)
        yield _depth_first(tree, top, inputs_by(place.__getitem__))


def _basic_events_below(tree: Tree, top: str) -> dict[str, int]:
    """As bit sets."""
    below: dict[str, int] = {}
    for place, name in enumerate(bottom_up(tree, top)):
        below[name] = 0 if tree[name].inputs else 1 << place
        for fed in tree[name].inputs:
            below[name] |= below[fed]
    return below


def _depth_first(tree: Tree, top: str, inputs_of: Callable[[str], Iterable[str]]) -> list[str]:
    return [name for name, is_done in walk(top, inputs_of) if is_done and not tree[name].inputs]


def _most_shared_next(tree: Tree, top: str, below: dict[str, int]) -> list[str]:
    """Go next into the input that shares most with what is placed, so that gates with events in common stay close."""
    placed = 0

    def share_placed(name: str) -> float:
        return (below[name] & placed).bit_count() / below[name].bit_count()

    def inputs_of(name: str) -> Iterator[str]:
        nonlocal placed
        waiting = list(tree[name].inputs)
        if not waiting:
            placed |= below[name]
        while waiting:
            best = max(waiting, key=share_placed) if len(waiting) <= MOST_GREEDY_CHOICES else waiting[0]
            waiting.remove(best)
            yield best

    return _depth_first(tree, top, inputs_of)


def _interleaved(tree: Tree, top: str, size: dict[str, int]) -> list[str]:
    """Put each new event just after the last one met, wherever that stands, so that parallel branches are merged."""
    following: dict[str | None, str | None] = {None: None}
    last = None

    def inputs_of(name: str) -> list[str]:
        return sorted(tree[name].inputs, key=lambda fed: (fed not in following, -size[fed]))

    for name, _ in walk(top, inputs_of):
        if not tree[name].inputs:
            if name not in following:
                following[name], following[last] = following[last], name
            last = name
    order = []
    current = following[None]
    while current is not None:
        order.append(current)
        current = following[current]
    return order


def _spectral_places(tree: Tree) -> dict[str, float]:
    """Places on a line that keep each gate near its inputs: the Fiedler vector, by inverse iteration."""
    from scipy import sparse
    from scipy.sparse.linalg import splu

    index = {name: number for number, name in enumerate(tree)}
    links = [(index[name], index[fed], len(event.inputs)) for name, event in tree.items() for fed in event.inputs]
    gates, inputs, widths = np.array(links).T
    # A wide gate pulls each of its inputs less.
    one_way = sparse.csc_array((1 / widths, (gates, inputs)), shape=(len(tree), len(tree)))
    pull = one_way + one_way.T
    inverse = splu((sparse.diags_array(pull.sum(axis=1) + 1e-9) - pull).tocsc())
    places = np.arange(len(tree), dtype=np.float64)
    for _ in range(SPECTRAL_ITERATIONS):
        places = inverse.solve(places - places.mean())
        places /= np.abs(places).max()
    return dict(zip(tree, places.tolist(), strict=True))
