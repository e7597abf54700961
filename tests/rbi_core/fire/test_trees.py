"""Fault trees against enumeration of every state, and against closed forms where they are too large for that."""

import random
import sys
from math import comb, prod

import numpy as np
import pytest

from rbi_core.fire.trees import MAX_EVENTS, Basic, Gate, TooLarge, find_cycle, kind_faults, solve, tops
from rbi_core.fire.trees.attempt import Attempt
from rbi_core.fire.trees.ordering import candidate_orders
from rbi_core.fire.trees.structure import bottom_up, modules


def random_tree(seed, with_frequencies):
    """Each event comes after its inputs."""
    rng = random.Random(seed)
    values = [0.0, 1.0, 1e-7, *(rng.random() for _ in range(12))]
    tree = {f"p{n}": Basic(rng.choice(values)) for n in range(rng.randint(2, 9))}
    for n in range(rng.randint(1, 9)):
        inputs = tuple(rng.sample(list(tree), rng.randint(1, min(4, len(tree)))))
        tree[f"g{n}"] = Gate(rng.choice(["and", "or", "vote"]), inputs, rng.randint(1, len(inputs)))
    if not with_frequencies:
        return tree | {"top": Gate(rng.choice(["and", "or"]), tuple(tops(tree)))}
    chances = list(tree)
    rates = [f"f{n}" for n in range(rng.randint(1, 4))]
    tree |= {name: Basic(rng.uniform(0, 3), is_frequency=True) for name in rates}
    for n in range(rng.randint(1, 7)):
        enabled = Gate("and", (rng.choice(rates), *rng.sample(chances, 2)))
        tree[f"h{n}"] = rng.choice([enabled, Gate("or", tuple(rng.sample(rates, min(2, len(rates)))))])
        rates.append(f"h{n}")
    loose = tops(tree)
    tree["any"] = Gate("or", tuple(name for name in loose if name in rates))
    return tree | {"top": Gate("and", ("any", *(name for name in loose if name not in rates)))}


def enumerated(tree):
    """Every event's value, by weighing each state of the probability events."""
    chances = [name for name, event in tree.items() if isinstance(event, Basic) and not event.is_frequency]
    rates = [name for name, event in tree.items() if isinstance(event, Basic) and event.is_frequency]
    states = {name: (np.arange(2 ** len(chances)) >> bit) & 1 for bit, name in enumerate(chances)}
    weight = prod(np.where(states[name], tree[name].value, 1 - tree[name].value) for name in chances)

    def given(happening):
        state = states | {name: np.full(weight.size, int(name == happening)) for name in rates}
        for name, event in tree.items():
            if isinstance(event, Gate):
                needed = {"or": 1, "and": len(event.inputs), "vote": event.votes}[event.kind]
                state[name] = (sum(state[fed] for fed in event.inputs) >= needed).astype(int)
        return {name: float(weight @ state[name]) for name in tree}

    values, after = given(None), {rate: given(rate) for rate in rates}
    for name, event in tree.items():
        if name in rates or any(fed in rates for fed in event.inputs):
            values[name] = sum(tree[rate].value * chance[name] for rate, chance in after.items())
            rates = [*rates, name]
    return values


@pytest.mark.parametrize("with_frequencies", [False, True])
def test_values_and_importances_agree_with_enumeration(with_frequencies):
    for seed in range(120):
        tree = random_tree(seed, with_frequencies)
        solution, expected = solve(tree), enumerated(tree)
        assert solution.values == pytest.approx(expected, rel=1e-10, abs=0), seed
        assert ("top" in solution.frequencies) == with_frequencies
        importance = {
            name: 1 - enumerated(tree | {name: Basic(0.0, event.is_frequency)})["top"] / expected["top"]
            for name, event in tree.items()
            if isinstance(event, Basic) and expected["top"] > 0
        }
        assert solution.importance == pytest.approx(importance, abs=1e-9), seed


def test_every_order_gives_the_same_answer_however_often_it_is_paused():
    for seed in range(40):
        tree = random_tree(seed, with_frequencies=seed % 2)
        module = {name: tree[name] for name in bottom_up(tree, "top")}
        for order in candidate_orders(module, "top"):
            attempt = Attempt(module, order)
            assert any(attempt.advance(steps) for steps in range(1, 200))
            assert attempt.results()[0]["top"] == pytest.approx(enumerated(tree)["top"], rel=1e-10, abs=0)


def with_basics(gates, chance):
    return {fed: Basic(chance) for gate in gates.values() for fed in gate.inputs} | gates


def test_a_wide_vote_is_the_binomial_tail():
    tree = with_basics({"top": Gate("vote", tuple(f"e{n}" for n in range(300)), 150)}, 0.4)
    tail = sum(comb(300, k) * 0.4**k * 0.6 ** (300 - k) for k in range(150, 301))
    assert solve(tree).values["top"] == pytest.approx(tail, rel=1e-10)


def test_a_chain_far_deeper_than_the_recursion_limit():
    depth, limit = 3000, sys.getrecursionlimit()
    chain = {f"g{n}": Gate("or", (f"g{n + 1}", f"e{n}")) for n in range(depth)}
    # The same events again under another gate leave no module, so one diagram is as deep as the chain.
    again = {"again": Gate("or", (*(f"e{n}" for n in range(depth)), "other")), "top": Gate("and", ("g0", "again"))}
    any_shared = 1 - (1 - 1e-4) ** depth
    top = solve(with_basics(chain | again, 1e-4)).values["top"]
    assert top == pytest.approx(any_shared + (1 - any_shared) * 1e-8, rel=1e-10)
    assert sys.getrecursionlimit() == limit


def test_parallel_branches_that_are_exponential_in_the_order_written():
    gates = {f"{side}{n}": Gate("and", (f"shared{n}", f"own_{side}{n}")) for side in "ab" for n in range(60)}
    gates |= {side: Gate("or", tuple(f"{side}{n}" for n in range(60))) for side in "ab"}
    top = solve(with_basics(gates | {"top": Gate("and", ("a", "b"))}, 0.1)).values["top"]
    not_one, neither = (1 - 0.01) ** 60, (1 - 0.1 * (1 - 0.9**2)) ** 60
    assert top == pytest.approx(1 - 2 * not_one + neither, rel=1e-10)


def test_adjacent_pairs_listed_in_any_order():
    pairs = [f"pair{n}" for n in range(299)]
    gates = {name: Gate("and", (f"e{n}", f"e{n + 1}")) for n, name in enumerate(pairs)}
    random.Random(1).shuffle(pairs)
    # No two neighbours have failed: by the state of the last event.
    no_pair = np.array([0.95, 0.05]) @ np.linalg.matrix_power(np.array([[0.95, 0.05], [0.95, 0]]), 299)
    top = solve(with_basics(gates | {"top": Gate("or", tuple(pairs))}, 0.05)).values["top"]
    assert top == pytest.approx(1 - no_pair.sum(), rel=1e-10)


def test_a_tree_past_a_limit_is_refused():
    rng = random.Random(0)
    gates = {f"g{n}": Gate("and", tuple(f"e{k}" for k in rng.sample(range(200), 4))) for n in range(400)}
    with pytest.raises(TooLarge, match="200,000 steps"):
        solve(with_basics(gates | {"top": Gate("or", tuple(gates))}, 0.1), max_steps=200_000)
    with pytest.raises(TooLarge, match="20,001 events"):
        solve(with_basics({"top": Gate("or", tuple(map(str, range(MAX_EVENTS))))}, 0.1))


def test_modules_are_the_gates_that_share_nothing_below_them():
    gates = {
        "alone": Gate("or", ("a", "b")),
        "left": Gate("or", ("alone", "shared")),
        "right": Gate("or", ("alone", "shared", "c")),
        "top": Gate("and", ("left", "right")),
    }
    assert modules(with_basics(gates, 0.1), "top") == ["alone", "top"]


def test_a_cycle_is_listed_in_feeding_order():
    loop = find_cycle({"top": ["a"], "a": ["b"], "b": ["c"], "c": ["a", "leaf"]})
    assert "".join(loop) in ("acba", "cbac", "bacb")
    assert find_cycle({"top": ["a", "b"], "a": ["b"]}) is None


@pytest.mark.parametrize(
    ("kind", "inputs", "is_faulty"),
    [("or", "fp", True), ("or", "fg", False), ("and", "fg", True), ("and", "fp", False), ("vote", "fp", True)],
)
def test_the_kinds_that_a_gate_takes(kind, inputs, is_faulty):
    tree = {"f": Basic(1.0, True), "g": Gate("or", ("f",)), "p": Basic(0.1), "top": Gate(kind, tuple(inputs))}
    assert ("top" in kind_faults(tree)) == is_faulty
