"""The shape of a fault tree, and the rules that it must keep. Nothing here recurses, so depth is no limit."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from typing import ClassVar, Literal


@dataclass(frozen=True)
class Basic:
    """An independent event: a probability, or a frequency per year."""

    value: float
    is_frequency: bool = False
    inputs: ClassVar[tuple[str, ...]] = ()


@dataclass(frozen=True)
class Gate:
    """`inputs` are distinct. A `vote` happens if at least `votes` of them do."""

    kind: Literal["and", "or", "vote"]
    inputs: tuple[str, ...]
    votes: int = 1


Event = Basic | Gate
Tree = Mapping[str, Event]


def tops(tree: Tree) -> list[str]:
    """The events that feed no gate. A sound tree has one."""
    feeding = {name for event in tree.values() for name in event.inputs}
    return [name for name in tree if name not in feeding]


def find_cycle(inputs: Mapping[str, Iterable[str]]) -> list[str] | None:
    """One loop, in which each event feeds the next and the last is the first again."""
    try:
        TopologicalSorter(inputs).prepare()
    except CycleError as error:
        return list(error.args[1])
    return None


def walk(top: str, inputs_of: Callable[[str], Iterable[str]]) -> Iterator[tuple[str, bool]]:
    """Depth first: (event, False) each time that it is met, and (event, True) once, when all below it is done."""
    seen = {top}
    path = [(top, iter(inputs_of(top)))]
    yield top, False
    while path:
        name = next(path[-1][1], None)
        if name is None:
            yield path.pop()[0], True
            continue
        yield name, False
        if name not in seen:
            seen.add(name)
            path.append((name, iter(inputs_of(name))))


def bottom_up(tree: Tree, top: str) -> list[str]:
    """Each event after its inputs."""
    return [name for name, is_done in walk(top, lambda name: tree[name].inputs) if is_done]


def frequency_events(tree: Tree) -> set[str]:
    """The events that have a frequency, or have one anywhere below them."""
    found: set[str] = set()
    for name in TopologicalSorter({name: event.inputs for name, event in tree.items()}).static_order():
        event = tree[name]
        if event.is_frequency if isinstance(event, Basic) else not found.isdisjoint(event.inputs):
            found.add(name)
    return found


def kind_faults(tree: Tree) -> dict[str, list[str]]:
    """The gates that cannot take their mix of inputs, each with those of its inputs that are frequencies."""
    frequencies = frequency_events(tree)
    faults = {}
    for name, event in tree.items():
        if isinstance(event, Gate):
            rates = [fed for fed in event.inputs if fed in frequencies]
            allowed = {"or": (0, len(event.inputs)), "and": (0, 1), "vote": (0,)}[event.kind]
            if len(rates) not in allowed:
                faults[name] = rates
    return faults


def modules(tree: Tree, top: str) -> list[str]:
    """The gates below which no event feeds anything outside, lowest first. Each can be solved alone.

    Dutuit and Rauzy's test: in a depth-first walk, all below a module is met only between entering and leaving it.
    """
    first: dict[str, int] = {}
    last: dict[str, int] = {}
    span: dict[str, tuple[int, int]] = {}
    left: dict[str, int] = {}
    for moment, (name, is_done) in enumerate(walk(top, lambda name: tree[name].inputs)):
        first.setdefault(name, moment)
        last[name] = moment
        if is_done:
            left[name] = moment
    found = []
    for name in left:
        span[name] = first[name], last[name]
        if inputs := tree[name].inputs:
            earliest, latest = min(span[fed][0] for fed in inputs), max(span[fed][1] for fed in inputs)
            if first[name] < earliest and latest < left[name]:
                found.append(name)
            span[name] = min(earliest, first[name]), max(latest, last[name])
    return found
