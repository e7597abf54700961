"""One module of a tree as a decision diagram, in one order of its variables."""

from collections import defaultdict
from collections.abc import Callable, Iterable

from rbi_core.fire.trees.diagram import FALSE, TRUE, Diagram, OutOfSteps, room_to_recurse
from rbi_core.fire.trees.structure import Basic, Gate, Tree


class Attempt:
    """`module` lists each event after its inputs, and so ends with its top.

    A probability event is one node. A frequency event maps each basic frequency below it to the node for "the event
    follows if this one happens and the others do not", so frequencies are never variables of the diagram.
    """

    def __init__(self, module: Tree, order: list[str]) -> None:
        basics = {name: event for name in order if isinstance(event := module[name], Basic)}
        self._chances = {name: event.value for name, event in basics.items() if not event.is_frequency}
        self._rates = {name: event.value for name, event in basics.items() if event.is_frequency}
        self._gates = [(name, event) for name, event in module.items() if isinstance(event, Gate)]
        self._diagram = Diagram(len(self._chances))
        self._nodes = {name: self._diagram.node(level, FALSE, TRUE) for level, name in enumerate(self._chances)}
        self._conditions = {name: {name: TRUE} for name in self._rates}
        self._gates_built = 0
        self._inputs_taken = 0
        self._steps_to_last_input = 0

    @property
    def steps(self) -> int:
        return self._diagram.steps

    @property
    def standing(self) -> tuple[int, int, int]:
        """Higher for the attempt that has got further, or as far for less."""
        return self._gates_built, self._inputs_taken, -self._steps_to_last_input

    def advance(self, steps: int) -> bool:
        """Go on for about this many more steps. True once every gate is built."""
        self._diagram.step_limit = self.steps + steps
        try:
            with room_to_recurse(self._diagram.variables):
                for name, gate in self._gates[self._gates_built :]:
                    self._inputs_taken = 0
                    self._build(name, gate)
                    self._gates_built += 1
        except OutOfSteps:
            return False
        return True

    def results(self) -> tuple[dict[str, float], dict[str, float]]:
        """The value of each gate, and the derivative of the top's by that of each basic event."""
        chances = list(self._chances.values())
        chance_of = self._diagram.probabilities(chances)
        values = {
            name: min(1.0, chance_of[self._nodes[name]])
            if name in self._nodes
            else sum(self._rates[rate] * chance_of[node] for rate, node in self._conditions[name].items())
            for name, _ in self._gates
        }
        top = self._gates[-1][0]
        weights = defaultdict(float, {self._nodes[top]: 1.0} if top in self._nodes else {})
        slopes = {}
        for rate, node in self._conditions.get(top, {}).items():
            weights[node] += self._rates[rate]
            slopes[rate] = chance_of[node]
        return values, slopes | dict(zip(self._chances, self._diagram.slopes(weights, chances, chance_of), strict=True))

    def discard(self) -> None:
        self._diagram.clear()

    def _build(self, name: str, gate: Gate) -> None:
        diagram = self._diagram
        nodes = [self._nodes[fed] for fed in gate.inputs if fed in self._nodes]
        rates = [self._conditions[fed] for fed in gate.inputs if fed in self._conditions]
        diagram.spend(sum(map(len, rates)))
        if gate.kind == "vote":
            self._nodes[name] = self._at_least(gate.votes, nodes)
        elif not rates:
            self._nodes[name] = self._fold(diagram.both if gate.kind == "and" else diagram.either, nodes)
        elif gate.kind == "and":
            enabled = self._fold(diagram.both, [TRUE, *nodes])
            self._conditions[name] = {rate: diagram.both(node, enabled) for rate, node in rates[0].items()}
        else:
            routes = defaultdict(list)
            for conditions in rates:
                for rate, node in conditions.items():
                    routes[rate].append(node)
            self._conditions[name] = {
                rate: ways[0] if len(ways) == 1 else self._fold(diagram.either, ways) for rate, ways in routes.items()
            }

    def _fold(self, combine: Callable[[int, int], int], nodes: Iterable[int]) -> int:
        result, *rest = self._diagram.deepest_first(nodes)
        for node in rest:
            result = combine(node, result)
            self._note_input()
        return result

    def _at_least(self, votes: int, nodes: list[int]) -> int:
        diagram = self._diagram
        reached = [TRUE] + [FALSE] * votes
        for taken, node in enumerate(diagram.deepest_first(nodes), 1):
            # Only the counts that the inputs to come can still raise to `votes` matter.
            counts = range(min(votes, taken), max(0, votes - (len(nodes) - taken) - 1), -1)
            diagram.spend(len(counts))
            for count in counts:
                reached[count] = diagram.either(diagram.both(node, reached[count - 1]), reached[count])
            self._note_input()
        return reached[votes]

    def _note_input(self) -> None:
        self._inputs_taken += 1
        self._steps_to_last_input = self.steps
