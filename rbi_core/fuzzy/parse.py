"""A fuzzy model from its TOML, or an error that names the fault."""

import math
import tomllib
from collections.abc import Callable, Collection, Mapping, Sequence
from itertools import product
from typing import Any

import numpy as np

from rbi_core.fuzzy.model import Constant, Gaussian, Mamdani, Model, Rules, Shape, Sugeno, Term, Trapezoid, Variable

# A mistake in a model must not stall the run.
MAX_TERMS = 50
MAX_RULES = 100_000
MAX_POINTS = 100_001
MAX_MAGNITUDE = 1e100

SHAPE_SIZES = {"triangle": 3, "trapezoid": 4, "gaussian": 2}


class ModelError(ValueError):
    """The model is malformed. The message names the key and what it should be."""


def parse_model(text: str) -> Model:
    try:
        keys = tomllib.loads(text.removeprefix("\ufeff"))
    except tomllib.TOMLDecodeError as error:
        raise ModelError(f"it is not valid TOML: {error}") from None
    _check_keys(keys, "the model", ("kind", "and", "inputs", "output"), ("rules", "rule_sum", "points"))
    _check_choice(keys["kind"], "kind", ("mamdani", "sugeno"))
    _check_choice(keys["and"], "and", ("min", "product"))
    points = _whole_number(keys["points"], "points", 2, MAX_POINTS) if "points" in keys else None
    inputs = tuple(
        _variable(name, entry, f"inputs.{name}", _shape) for name, entry in _table(keys["inputs"], "inputs").items()
    )
    name = str(_table(keys["output"], "output").get("name", "output"))
    if keys["kind"] == "sugeno":
        constants = _variable(name, keys["output"], "output", _constant)
        return Sugeno(inputs, constants, _rules(keys, inputs, list(constants.terms)))
    shapes = _variable(name, keys["output"], "output", _shape)
    for term, shape in shapes.terms.items():
        start, end = shape.support
        if points is None and min(end, shapes.high) <= max(start, shapes.low):
            raise ModelError(f"output.terms.{term} has no area within the range, so its rules would count for nothing")
    return Mamdani(inputs, shapes, _rules(keys, inputs, list(shapes.terms)), points)


def _variable(name: str, entry: Any, where: str, read_term: Callable[[Any, str], Term]) -> Variable[Term]:
    _check_keys(_table(entry, where), where, ("range", "terms"), ("name",))
    low, high = _numbers(entry["range"], f"{where}.range", 2)
    if low >= high:
        raise ModelError(f"{where}.range should rise, but is {entry['range']}")
    terms = _table(entry["terms"], f"{where}.terms")
    if len(terms) > MAX_TERMS:
        raise ModelError(f"{where} has {len(terms)} terms; the limit is {MAX_TERMS}")
    return Variable(name, low, high, {term: read_term(shape, f"{where}.terms.{term}") for term, shape in terms.items()})


def _shape(entry: Any, where: str) -> Shape:
    kind, given = _only_entry(entry, where, SHAPE_SIZES)
    numbers = _numbers(given, f"{where}.{kind}", SHAPE_SIZES[kind])
    if kind == "gaussian":
        if numbers[1] <= 0:
            raise ModelError(f"{where}.gaussian is [centre, sigma], and sigma should be above 0")
        return Gaussian(*numbers)
    if numbers != sorted(numbers):
        raise ModelError(f"{where}.{kind} should list its corners from left to right, but is {given}")
    return Trapezoid(numbers[0], numbers[1], numbers[-2], numbers[-1])


def _constant(entry: Any, where: str) -> Constant:
    _, given = _only_entry(entry, f"{where}, a Sugeno output,", ("constant",))
    if not _is_number(given):
        raise ModelError(f"{where}.constant should be a finite number, not {given!r}")
    return Constant(float(given))


def _rules(keys: Mapping[str, Any], inputs: Sequence[Variable[Shape]], output_terms: list[str]) -> Rules:
    listed = keys.get("rules", [])
    if not isinstance(listed, list) or len(listed) > MAX_RULES:
        raise ModelError(f"rules should be a list of at most {MAX_RULES:,} rules")
    vocabulary = [*((variable.name, list(variable.terms)) for variable in inputs), ("the output", output_terms)]
    rules = [_rule(rule, f"rule {number}", vocabulary) for number, rule in enumerate(listed, start=1)]
    if "rule_sum" in keys:
        term_counts = [len(variable.terms) for variable in inputs]
        rules += _summed_rules(keys["rule_sum"], term_counts, len(output_terms), {rule[:-1] for rule in rules})
    if not rules:
        raise ModelError("it has no rules. Give rules or rule_sum, above the first [section]")
    numbered = np.array(rules, dtype=np.intp)
    return Rules(numbered[:, :-1], numbered[:, -1], keys["and"])


def _rule(rule: Any, where: str, vocabulary: Sequence[tuple[str, list[str]]]) -> tuple[int, ...]:
    if not isinstance(rule, list) or len(rule) != len(vocabulary):
        raise ModelError(f"{where} should list {len(vocabulary)} terms, one for each input and the output: {rule!r}")
    for term, (name, terms) in zip(rule, vocabulary, strict=True):
        if term not in terms:
            raise ModelError(f"{where} names {term!r}, which is no term of {name}. Its terms are {', '.join(terms)}")
    return tuple(terms.index(term) for term, (_, terms) in zip(rule, vocabulary, strict=True))


def _summed_rules(
    entry: Any, term_counts: Sequence[int], output_count: int, listed: Collection[tuple[int, ...]]
) -> list[tuple[int, ...]]:
    _check_keys(_table(entry, "rule_sum"), "rule_sum", (), ("offset", "at_least_worst"))
    offset = _whole_number(entry.get("offset", 0), "rule_sum.offset", -MAX_RULES, MAX_RULES)
    at_least_worst = entry.get("at_least_worst", False)
    if not isinstance(at_least_worst, bool):
        raise ModelError(f"rule_sum.at_least_worst should be true or false, not {at_least_worst!r}")
    if math.prod(term_counts) > MAX_RULES:
        raise ModelError(f"rule_sum would make {math.prod(term_counts):,} rules; the limit is {MAX_RULES:,}")
    return [
        (*premise, min(max(sum(premise) + offset, max(premise) if at_least_worst else 0), output_count - 1))
        for premise in product(*map(range, term_counts))
        if premise not in listed
    ]


def _table(entry: Any, where: str) -> dict[str, Any]:
    if not isinstance(entry, dict) or not entry:
        raise ModelError(f"{where} should be a table with at least one key, not {entry!r}")
    return entry


def _only_entry(entry: Any, where: str, kinds: Collection[str]) -> tuple[str, Any]:
    if not isinstance(entry, dict) or len(entry) != 1 or next(iter(entry)) not in kinds:
        raise ModelError(f"{where} should have one key, {' or '.join(kinds)}, but is {entry!r}")
    return next(iter(entry.items()))


def _check_keys(entry: Mapping[str, Any], where: str, required: Sequence[str], optional: Sequence[str]) -> None:
    known = [*required, *optional]
    if unknown := [key for key in entry if key not in known]:
        raise ModelError(f"{where} has the unknown key {unknown[0]!r}. Its keys are {', '.join(known)}")
    if missing := [key for key in required if key not in entry]:
        raise ModelError(f"{where} lacks the key {missing[0]!r}")


def _check_choice(given: Any, where: str, choices: Sequence[str]) -> None:
    if given not in choices:
        raise ModelError(f"{where} should be {' or '.join(choices)}, not {given!r}")


def _is_number(given: Any) -> bool:
    return type(given) in (int, float) and abs(given) <= MAX_MAGNITUDE


def _numbers(given: Any, where: str, count: int) -> list[float]:
    if not isinstance(given, list) or len(given) != count or not all(map(_is_number, given)):
        raise ModelError(f"{where} should be a list of {count} finite numbers, not {given!r}")
    return [float(number) for number in given]


def _whole_number(given: Any, where: str, lowest: int, highest: int) -> int:
    if not _is_number(given) or given != int(given) or not lowest <= given <= highest:
        raise ModelError(f"{where} should be a whole number from {lowest:,} to {highest:,}, not {given!r}")
    return int(given)
