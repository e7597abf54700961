"""A fuzzy model run one row at a time by scikit-fuzzy, to check and to time our engine against.

It reads the TOML itself, and shares no code with the engine. scikit-fuzzy gives the memberships and the area
centroid. It has no Sugeno inference and no summed centroid, so those are weighted means here.
"""

import math
import tomllib
from itertools import product
from typing import Any

import numpy as np
import skfuzzy


class ReferenceModel:
    def __init__(self, text: str, grid_points: int = 1001) -> None:
        self.keys = tomllib.loads(text)
        self.inputs = list(self.keys["inputs"].values())
        self.terms = self.keys["output"]["terms"]
        self.rules = self.keys.get("rules", []) + (self._summed_rules() if "rule_sum" in self.keys else [])
        low, high = self.keys["output"]["range"]
        self.grid = np.linspace(low, high, self.keys.get("points", grid_points))
        if self.keys["kind"] == "mamdani":
            self.curves = {name: _membership(term, self.grid) for name, term in self.terms.items()}

    def __call__(self, *values: float) -> float:
        degrees = [
            {name: _membership(term, np.clip([value], *entry["range"]))[0] for name, term in entry["terms"].items()}
            for value, entry in zip(values, self.inputs, strict=True)
        ]
        conjoin: Any = min if self.keys["and"] == "min" else math.prod
        strengths = [(conjoin(map(dict.get, degrees, rule)), rule[-1]) for rule in self.rules]
        fired = [(strength, term) for strength, term in strengths if strength > 0]
        if not fired:
            return math.nan
        if self.keys["kind"] == "sugeno":
            constants = [self.terms[term]["constant"] for _, term in fired]
            return float(np.average(constants, weights=[strength for strength, _ in fired]))
        envelope = np.max([np.fmin(strength, self.curves[term]) for strength, term in fired], axis=0)
        if "points" in self.keys:
            return float(np.average(self.grid, weights=envelope))
        return float(skfuzzy.defuzz(self.grid, envelope, "centroid"))

    def _summed_rules(self) -> list[list[str]]:
        listed = [rule[:-1] for rule in self.keys.get("rules", [])]
        rule_sum, outputs, rules = self.keys["rule_sum"], list(self.terms), []
        for combination in product(*(enumerate(entry["terms"]) for entry in self.inputs)):
            numbers, names = zip(*combination, strict=True)
            number = sum(numbers) + rule_sum["offset"]
            if rule_sum["at_least_worst"]:
                number = max(number, *numbers)
            if list(names) not in listed:
                rules.append([*names, outputs[np.clip(number, 0, len(outputs) - 1)]])
        return rules


def _membership(term: dict[str, list[float]], x: Any) -> Any:
    if "gaussian" in term:
        return skfuzzy.gaussmf(x, *term["gaussian"])
    return skfuzzy.trimf(x, term["triangle"]) if "triangle" in term else skfuzzy.trapmf(x, term["trapezoid"])
