"""scikit-fuzzy integrates on a grid, so the tolerance of an area centroid is its error, not ours."""

import numpy as np
import polars as pl
import pytest
import skfuzzy
from skfuzzy import control

from benchmarks.fuzzy_reference import ReferenceModel
from rbi_core.constants import BUILT_IN, built_in_names
from rbi_core.fuzzy import infer, parse_model


def assert_agrees(text, rows, rng, share_of_range, grid_points=2001):
    model, reference = parse_model(text), ReferenceModel(text, grid_points)
    columns = [v.low + (v.high - v.low) * rng.uniform(-0.1, 1.1, rows) for v in model.inputs]
    expected = [reference(*row) for row in zip(*columns, strict=True)]
    actual = infer(model, *map(pl.Series, columns))["value"].to_numpy()
    assert not np.isnan(actual).all()
    np.testing.assert_allclose(actual, expected, rtol=0, atol=share_of_range * (model.output.high - model.output.low))


@pytest.mark.parametrize("name", built_in_names(".toml"))
def test_every_built_in_model(name):
    assert_agrees(BUILT_IN.model_text(name), 60, np.random.default_rng(0), share_of_range=1e-5)


def random_term(rng, shapes):
    shape = rng.choice(shapes)
    if shape == "gaussian":
        return f"{{ gaussian = [{rng.uniform(0, 10)}, {rng.uniform(0.3, 4)}] }}"
    corners = [rng.uniform(-2, 4), *sorted(rng.uniform(4, 6, 1 if shape == "triangle" else 2)), rng.uniform(6, 12)]
    return f"{{ {shape} = {(np.array(corners) + rng.uniform(-3, 3)).tolist()} }}"


@pytest.mark.parametrize("seed", range(12))
def test_random_mamdani_models_whose_terms_overlap_anyhow(seed):
    rng = np.random.default_rng(seed)
    shapes = [["triangle", "trapezoid"], ["gaussian"], ["triangle", "trapezoid", "gaussian"]][seed % 3]
    rules = [[f"t{x}", f"t{y}", f"t{rng.integers(4)}"] for x in range(4) for y in range(4)]
    text = f'kind = "mamdani"\nand = "{["min", "product"][seed % 2]}"\nrules = {rules}\n'
    for section in ("inputs.x", "inputs.y", "output"):
        text += f"[{section}]\nrange = [0, 10]\n" + "".join(
            f"terms.t{n} = {random_term(rng, shapes)}\n" for n in range(4)
        )
    assert_agrees(text, 10, rng, share_of_range=1e-4, grid_points=10_001)


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_the_sil_stage_against_a_whole_scikit_fuzzy_control_system():
    model = parse_model(BUILT_IN.model_text("safety/flopa_sil"))

    def variable(kind, ours):
        corners = np.concatenate([[ours.low, ours.high], *(shape.knots() for shape in ours.terms.values())])
        grid = np.union1d(np.linspace(ours.low, ours.high, 2001), corners.clip(ours.low, ours.high))
        theirs = kind(grid, ours.name)
        for name, shape in ours.terms.items():
            theirs[name] = skfuzzy.trapmf(grid, shape.knots())
        return theirs

    risk, likelihood = (variable(control.Antecedent, ours) for ours in model.inputs)
    index = variable(control.Consequent, model.output)
    listed = ReferenceModel(BUILT_IN.model_text("safety/flopa_sil")).rules
    system = control.ControlSystem([control.Rule(risk[a] & likelihood[b], index[c]) for a, b, c in listed])
    simulation, rng = control.ControlSystemSimulation(system), np.random.default_rng(5)
    inputs = {"severity_risk": rng.uniform(0, 1, 100), "likelihood": rng.uniform(0, 5, 100)}
    simulation.inputs(inputs)
    simulation.compute()
    ours = infer(model, *map(pl.Series, inputs.values()))["value"]
    np.testing.assert_allclose(ours, simulation.output["sil_index"], rtol=0, atol=1e-5)
